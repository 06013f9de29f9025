//! `build --mpi`: one rank's part. The first rank speaks for all, and any rank reports its own error.

use super::{Args, explain, notes};
use crate::{
    console::{Reported, complain},
    meter::Meter,
};
use anyhow::Result;
use c4_builder::Cluster;
use c4_reader::Board;
use std::time::Instant;

pub fn run(args: &Args, board: Board) -> Result<()> {
    let cluster = Cluster::join()?;
    if let Err(error) = build(args, board, &cluster) {
        complain(format_args!("rank {}: {error:#}", cluster.rank()));
        // Dropping the cluster ends every rank.
        return Err(Reported.into());
    }
    cluster.leave();
    Ok(())
}

fn build(args: &Args, board: Board, cluster: &Cluster) -> Result<()> {
    let options = &mut args.options(cluster.options(board))?;
    let out = &args.out(options);
    if cluster.rank() > 0 {
        if args.dry_run {
            // Its machine has a scratch folder, memory and a disk of its own.
            cluster.estimate(options, out).map_err(explain)?;
        } else {
            cluster.build(options, out, |_| {}).map_err(explain)?;
        }
        return Ok(());
    }
    let forecaster = |options: &_, out: &_| cluster.estimate(options, out);
    let Some(estimate) = args.prepare(options, &forecaster)? else {
        return Ok(());
    };
    notes::announce(options, &estimate, cluster.ranks());
    let began = Instant::now();
    let mut meter = Meter::new();
    let report = cluster.build(options, out, |progress| meter.report(progress))?;
    drop(meter);
    notes::conclude(options, out, &report, began.elapsed());
    Ok(())
}
