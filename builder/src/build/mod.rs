//! A whole build: checks that it can fit, resumes it or starts it, and publishes the table.

mod checkpoint;
mod store;
mod sweep;
mod worker;

pub use checkpoint::Unusable;

use crate::{
    CensusRow, Error, Options, census, estimate, geometry::Geometry, workspace::Workspace,
};
use checkpoint::Checkpoint;
use serde::{Deserialize, Serialize};
use std::{
    collections::BTreeMap,
    fs::File,
    io::{BufWriter, Cursor, Write},
    path::Path,
    time::Duration,
};
use store::Budget;
use sweep::{Setting, Sweep};

/// News from a long job.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Progress {
    /// The job is at a ply.
    Working {
        /// The ply; a build counts down.
        ply: u8,
        /// The estimated share of the work that is done, from 0 to 1.
        done: f64,
    },
    /// A build with a census is finding the reachable positions, before it solves.
    Preparing {
        /// The ply, counting up.
        ply: u8,
    },
    /// A build goes on from a checkpoint.
    Resumed {
        /// The ply that it had reached.
        ply: u8,
    },
    /// A build starts afresh, though there was a checkpoint.
    Restarted(Unusable),
}

/// What a build adds up as it goes.
#[derive(Clone, Default, Serialize, Deserialize)]
struct Totals {
    nodes: u64,
    /// By ply, as in [`worker::Solved`].
    unfinished: BTreeMap<u8, [u64; 3]>,
    checkpoint_time: Duration,
}

/// The figures of a finished build, over all its runs.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Report {
    /// The length of the table.
    pub bytes: u64,
    /// The nodes of all diagrams before pruning.
    pub nodes_solved: u64,
    /// The time that went into checkpoints.
    pub checkpoint_time: Duration,
    /// A row for each ply, if [`Options::census`] was set.
    pub census: Vec<CensusRow>,
}

/// Solves a board and writes its table to `path`.
///
/// The work is kept in the folder `<path>.build`. If the build is stopped or fails, the same call
/// goes on from its last checkpoint; `path` itself changes only once the table is whole.
pub fn build(
    options: &Options,
    path: &Path,
    mut progress: impl FnMut(Progress),
) -> Result<Report, Error> {
    let budget = Budget(estimate::fit(options, path)?.1.into());
    let (geometry, workspace) = (Geometry::new(options.board), Workspace::lock(path)?);
    let setting = Setting {
        options,
        geometry: &geometry,
        budget: &budget,
        workspace: Some(&workspace),
    };
    let mut positions = Vec::new();
    if options.census {
        progress(Progress::Preparing { ply: 0 });
        positions = census::totals(options)?;
    }
    let partial = workspace.partial();
    let open = |len| {
        let file = File::options()
            .write(true)
            .create(true)
            .truncate(false)
            .open(&partial)?;
        file.set_len(len)
            .map(|()| BufWriter::with_capacity(1 << 20, file))
    };
    let resumed = match Checkpoint::load(&workspace, options, &geometry) {
        Ok(Some(checkpoint)) => {
            let out = open(checkpoint.written.len).map_err(Error::at(&partial))?;
            Sweep::resume(setting, out, checkpoint).map_err(|_| Some(Unusable::Damaged))
        }
        other => Err(other.err()),
    };
    let sweep = match resumed {
        Ok(sweep) => {
            progress(Progress::Resumed { ply: sweep.ply });
            sweep
        }
        Err(reason) => {
            reason
                .map(Progress::Restarted)
                .into_iter()
                .for_each(&mut progress);
            workspace.clear();
            Sweep::new(setting, open(0).map_err(Error::at(&partial))?)?
        }
    };
    let sync = |out: &mut BufWriter<File>| out.flush().and_then(|()| out.get_ref().sync_all());
    let (out, written, totals) = sweep.run(sync, &mut progress)?;
    workspace.publish(out.into_parts().0, &partial)?;
    workspace.clear();
    Ok(Report {
        bytes: written.len,
        nodes_solved: totals.nodes,
        checkpoint_time: totals.checkpoint_time,
        census: (totals.unfinished.into_iter().zip(positions))
            .map(|((ply, unfinished), total)| CensusRow::new(ply, total, unfinished))
            .collect(),
    })
}

/// The bytes that [`build`] would write, made without touching the disk.
///
/// ```
/// use c4_builder::{Options, build_in_memory};
/// use c4_reader::{Outcome, Position, Table};
/// let bytes = build_in_memory(&Options::new("4x4".parse()?))?;
/// let table = Table::new(&bytes)?;
/// assert_eq!(table.probe(&Position::new(table.board()))?, Outcome::Draw);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn build_in_memory(options: &Options) -> Result<Vec<u8>, Error> {
    let options = &Options {
        census: false,
        ..options.clone()
    };
    estimate::fit_in_memory(options, false)?;
    let (geometry, budget) = (Geometry::new(options.board), Budget((u64::MAX / 2).into()));
    let setting = Setting {
        options,
        geometry: &geometry,
        budget: &budget,
        workspace: None,
    };
    let (out, ..) = Sweep::new(setting, Cursor::new(Vec::new()))?.run(|_| Ok(()), &mut |_| {})?;
    Ok(out.into_inner())
}
