//! The flags that give a search its time and its threads.

use crate::units::parse_seconds;
use c4_engine::Options;
use c4_machine::Room;
use std::{num::NonZeroUsize, time::Duration};

#[derive(clap::Args)]
#[group(id = "limits")]
pub struct Args {
    /// The longest to search for a position, or in `review` for the game. Past it, the answer has what
    /// is proven, and a good move that is marked as unproven
    #[arg(long, value_name = "SECONDS", value_parser = parse_seconds)]
    pub time: Option<Duration>,
    /// The threads that work [default: one for each core]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=1024))]
    pub threads: Option<u16>,
}

impl Args {
    pub fn threads(&self) -> NonZeroUsize {
        threads(self.threads)
    }
}

/// The threads that are `given`, or else one for each core, as far as they fit the caps on memory.
pub fn threads(given: Option<u16>) -> NonZeroUsize {
    let given = given.and_then(|threads| NonZeroUsize::new(threads.into()));
    Room::now().threads(given.unwrap_or_else(|| Options::default().threads))
}
