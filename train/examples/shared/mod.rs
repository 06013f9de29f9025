//! The reader's analysis on one thread, with any weights or none.

use anyhow::{Context, Result};
use c4_reader::{Analysis, AnyBoard, AnyPosition, AnySearch, Goal, Network, Values};
use std::{
    fs,
    path::PathBuf,
    time::{Duration, Instant},
};

#[derive(clap::Args)]
pub struct Options {
    pub board: AnyBoard,
    /// The time for a position
    seconds: f64,
    /// Other weights than the built-in ones
    #[arg(long)]
    weights: Option<PathBuf>,
    /// Use playouts in place of the network
    #[arg(long, conflicts_with = "weights")]
    playouts: bool,
}

pub struct Analyst {
    search: AnySearch<'static>,
    tree: Vec<u64>,
    network: Option<Network<'static>>,
    time: Duration,
}

impl Analyst {
    pub fn new(options: &Options) -> Result<Self> {
        let network = match &options.weights {
            Some(path) => Network::new(fs::read(path)?.leak()).context("those are no weights")?,
            None => Network::BUILT_IN,
        };
        Ok(Self {
            search: AnySearch::new(vec![0; 1 << 24].leak()),
            tree: vec![0; 1 << 21],
            network: (!options.playouts).then_some(network),
            time: Duration::try_from_secs_f64(options.seconds)?,
        })
    }

    pub fn analyse(
        &mut self,
        position: AnyPosition,
        goal: Goal,
        values: Values,
    ) -> Result<Analysis> {
        let (mut analysis, began) = (Analysis::new(position, goal, values), Instant::now());
        let query = self.search.using(&()).guided_by(self.network);
        query.analyse(
            &mut analysis,
            self.time,
            &|| began.elapsed(),
            &mut self.tree,
        )?;
        Ok(analysis)
    }
}
