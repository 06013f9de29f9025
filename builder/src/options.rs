//! The settings of a build: what to store, and which threads, memory and folders to use.

use crate::{Error, Order, block::ranked, count::Limits, geometry::Geometry};
use c4_reader::{Board, Values};
use std::{
    num::NonZeroUsize,
    path::PathBuf,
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
        self == Self::Full || ply.is_multiple_of(2) || ranked::is_used_for(board, ply)
    }
}

/// The settings of a build. Only `board`, `values`, `layout`, `max_ply` and `order` affect the
/// table's bytes.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Options {
    /// The board to solve.
    pub board: Board,
    /// What to store; outcomes by default.
    pub values: Values,
    /// Which plies to store.
    pub layout: Layout,
    /// The last ply to store. The whole board is still solved, and the table is what
    /// [`trim`](crate::trim) would make of the whole one.
    pub max_ply: Option<u8>,
    /// The order of the cells; by default [the board's own](Order::new).
    pub order: Option<Order>,
    /// Whether to go ahead though the forecast says that the memory or the disk is too small.
    pub force: bool,
    /// Whether the table and the census may replace files that hold anything which they will not. By
    /// default that is refused with [`Error::WouldLose`]. It is `--yes` on the command line.
    pub replace: bool,
    /// Whether a checkpoint that these settings cannot resume may be discarded. By default that is
    /// refused with [`Error::OtherCheckpoint`]. A checkpoint of these settings is resumed either way.
    pub restart: bool,
    /// The threads that solve; by default one for each core.
    pub threads: NonZeroUsize,
    /// The bytes of memory beyond which diagrams go to disk; by default three quarters of what is
    /// available.
    pub memory: Option<u64>,
    /// A folder for what is spilled, such as one on a fast local disk; by default the work folder.
    pub scratch: Option<PathBuf>,
    /// Whether to count the won, drawn and lost positions of each ply.
    pub census: bool,
    /// A file for those counts, as CSV. With one, they are made whatever `census` says.
    pub census_file: Option<PathBuf>,
    /// Whether to do without vector instructions.
    pub portable: bool,
    /// The exact time between checkpoints. By default it is [`USUAL_CHECKPOINT_EVERY`](Self::USUAL_CHECKPOINT_EVERY),
    /// stretched wherever they would take more than a thirtieth of the time, and cut short to spare
    /// the disk in a build that spills most of its diagrams.
    pub checkpoint_every: Option<Duration>,
    /// A flag that stops the build: once it is set, the profiles in hand are solved, a checkpoint is
    /// written, and the build ends in [`Error::Stopped`](crate::Error::Stopped).
    pub stop: Option<Arc<AtomicBool>>,
}

pub(crate) fn cores() -> NonZeroUsize {
    thread::available_parallelism().unwrap_or(NonZeroUsize::MIN)
}

impl Options {
    /// The time between checkpoints unless one is given, before it is adjusted to their cost.
    pub const USUAL_CHECKPOINT_EVERY: Duration = Duration::from_secs(170);

    pub(crate) fn memory_limit(&self) -> u64 {
        self.memory.unwrap_or_else(|| Limits::default().memory)
    }

    pub(crate) fn has_census(&self) -> bool {
        self.census || self.census_file.is_some()
    }

    pub(crate) fn stores(&self, ply: u8) -> bool {
        self.layout.stores(self.board, ply) && self.max_ply.is_none_or(|last| ply <= last)
    }

    pub(crate) fn geometry(&self) -> Result<Geometry, Error> {
        match &self.order {
            None => Ok(Geometry::new(self.board)),
            Some(order) if order.board() == self.board => Ok(Geometry::in_order(order)),
            Some(order) => Err(Error::Order {
                board: self.board,
                problem: format!("this one is for {}", order.board()),
            }),
        }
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
            max_ply: None,
            order: None,
            force: false,
            replace: false,
            restart: false,
            threads: cores(),
            memory: None,
            scratch: None,
            census: false,
            census_file: None,
            portable: false,
            checkpoint_every: None,
            stop: None,
        }
    }
}
