//! What to build, and with which means.

use crate::{block::ranked, count::Limits};
use c4_reader::{Board, Values};
use std::{
    num::NonZeroUsize,
    sync::{
        Arc,
        atomic::{AtomicBool, Ordering::Relaxed},
    },
    thread,
    time::Duration,
};

/// Which plies a table stores.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Layout {
    /// Every ply: a probe walks one block.
    #[default]
    Full,
    /// The opening and then the even plies, in half the bytes: on the others a probe looks one
    /// move ahead.
    Small,
}

impl Layout {
    pub(crate) fn stores(self, board: Board, ply: u8) -> bool {
        self == Self::Full || ply.is_multiple_of(2) || ranked::suits(board, ply)
    }
}

/// The settings of a build. Only `board`, `values` and `layout` affect the table's bytes.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Options {
    /// The board to solve.
    pub board: Board,
    /// What to store; outcomes by default.
    pub values: Values,
    /// Which plies to store.
    pub layout: Layout,
    /// The threads that solve; by default one for each core.
    pub threads: NonZeroUsize,
    /// The bytes of memory beyond which diagrams go to disk; by default three quarters of what is
    /// available.
    pub memory: Option<u64>,
    /// Whether to count the won, drawn and lost positions of each ply.
    pub census: bool,
    /// Whether to do without vector instructions.
    pub portable: bool,
    /// The time between checkpoints; 170 seconds by default.
    pub checkpoint_every: Duration,
    /// A flag that stops the build: once it is set, the profiles in hand are solved, a checkpoint is
    /// written, and the build ends in [`Error::Stopped`](crate::Error::Stopped).
    pub stop: Option<Arc<AtomicBool>>,
}

pub(crate) fn cores() -> NonZeroUsize {
    thread::available_parallelism().unwrap_or(NonZeroUsize::MIN)
}

impl Options {
    pub(crate) fn memory_limit(&self) -> u64 {
        self.memory.unwrap_or_else(|| Limits::default().memory)
    }

    pub(crate) fn is_stopped(&self) -> bool {
        self.stop.as_ref().is_some_and(|flag| flag.load(Relaxed))
    }

    /// The default settings for a board.
    pub fn new(board: Board) -> Self {
        Self {
            board,
            values: Values::Outcomes,
            layout: Layout::Full,
            threads: cores(),
            memory: None,
            census: false,
            portable: false,
            checkpoint_every: Duration::from_secs(170),
            stop: None,
        }
    }
}
