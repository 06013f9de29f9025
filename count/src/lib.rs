//! Counts the unique positions of a board, finished games included.
//!
//! [`total`] and [`totals_by_ply`] are the fast way. [`by_ply`] is the published one, which also
//! gives BDD sizes. [`Positions`] gives those faster, and the one BDD of all positions. None
//! outgrows its [`Limits`]: the first two take more passes, and the others stop with an error.
//!
//! ```
//! let positions = c4_count::total("4x4".parse()?, c4_count::Limits::default(), |_| ())?;
//! assert_eq!(positions, 161_029);
//! # Ok::<(), c4_count::Error>(())
//! ```
//!
//! OxiDD maps 1 GiB of stack for each thread, unless the environment variable `OXIDD_STACK_SIZE` gives
//! another number of bytes. `c4-cli` sets it to 32 MiB, and under `ulimit -v` your program should too.

mod alternation;
mod bdd;
mod grid;
mod limits;
mod machine;
mod plies;
mod set;
mod space;
mod sweep;

pub use grid::{Grid, Order};
pub use limits::Limits;
pub use plies::by_ply;
pub use set::Positions;
pub use sweep::{total, totals_by_ply};

/// How a position is written in Boolean variables. One more variable gives the side to move.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Encoding {
    /// Two variables a cell: a stone of the first player, and a stone of the second.
    Standard,
    /// `height + 1` variables a column: the colours of its stones, then one true marker.
    Compressed,
}

/// A variant of the published method.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Variant {
    /// The meaning of the variables.
    pub encoding: Encoding,
    /// Their order.
    pub order: Order,
    /// Whether a four ends the game.
    pub termination: bool,
}

/// The positions with one number of stones, or those of any other [set](Positions).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Ply {
    /// How many there are.
    pub positions: u128,
    /// The nodes of their BDD, the two terminals included.
    pub nodes: usize,
}

/// A step that has just been finished.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Progress {
    /// The BDD of a ply is built.
    Ply {
        /// From 0 to the number of cells.
        ply: u8,
        /// The size of that BDD.
        nodes: usize,
    },
    /// The sweep has passed another cell.
    Cell {
        /// From 1 to the number of cells.
        cells: u8,
        /// The number of counters that it carries.
        counters: usize,
    },
    /// A sweep that takes several passes has ended one. The next goes over some cells again.
    Pass {
        /// The parts of the work that are done.
        done: u32,
        /// All parts.
        parts: u32,
    },
    /// [`Positions::reachable`] has passed another cell. It goes over them once for the unfinished
    /// positions, and once more for the moves in each column.
    Set {
        /// The columns whose moves it has begun on.
        columns: u8,
        /// From 1 to the number of cells.
        cells: u8,
        /// The states of its automaton after that cell.
        states: usize,
    },
}

/// Why there is no count.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A board is not written like `7x6`.
    #[error("write a board as WIDTHxHEIGHT, such as 7x6")]
    Syntax,
    /// The width or the height is out of range.
    #[error("the width and the height must each be from 1 to {}", Grid::MAX_SIDE)]
    Size,
    /// The count does not fit in [`Limits::memory`].
    #[error("the count needs more memory than its limit allows")]
    Memory,
    /// A count outgrew 128 bits, or the number of states 32 bits.
    #[error("the numbers grow too large to count with; choose a smaller board")]
    Overflow,
    /// The process may not map the stack of even one thread of the BDD library, OxiDD.
    #[error(
        "the limit on address space leaves no room for a thread; raise `ulimit -v` and `ulimit -d`, or set OXIDD_STACK_SIZE to 16000000"
    )]
    AddressSpace,
}

impl From<oxidd::util::OutOfMemory> for Error {
    fn from(_: oxidd::util::OutOfMemory) -> Self {
        Self::Memory
    }
}
