//! The won, drawn and lost positions of each ply, counted from the solve's own diagrams.
//!
//! No counter can overflow: a board with a table has fewer than 2^64 positions, since each fits a
//! 64-bit word.

mod loops;
mod reached;
mod tally;
mod truth_table;

pub use reached::Reached;
pub use tally::Tally;

use crate::{Error, Options, count};

/// The positions of one ply. Mirror images count separately.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct CensusRow {
    /// The number of stones.
    pub ply: u8,
    /// The positions that the first player wins or has won.
    pub won: u64,
    /// The drawn ones, full boards among them.
    pub drawn: u64,
    /// Those that the first player loses or has lost.
    pub lost: u64,
    /// All three together.
    pub total: u64,
    /// Those among the won and lost that have four in a row.
    pub terminal: u64,
}

impl CensusRow {
    /// The row of a ply with `total` positions, of which those without a four are won, drawn and
    /// lost for the side to move as `unfinished` says.
    pub(crate) fn new(ply: u8, total: u64, [won, drawn, lost]: [u64; 3]) -> Self {
        let terminal = total
            .checked_sub(won + drawn + lost)
            .expect("two counts of a ply agree");
        let (won, lost) = if ply.is_multiple_of(2) {
            (won, lost + terminal)
        } else {
            (lost + terminal, won)
        };
        Self {
            ply,
            won,
            drawn,
            lost,
            total,
            terminal,
        }
    }
}

/// All positions of each ply. Their values play no part, so these are counted without the solve.
pub fn totals(options: &Options) -> Result<Vec<u64>, Error> {
    let limits = count::Limits {
        memory: options.memory_limit(),
        threads: options.threads,
    };
    let totals = count::Grid::new(options.board.width(), options.board.height())
        .and_then(|grid| count::totals_by_ply(grid, limits))
        .map_err(Error::Census)?;
    let narrow = |total| u64::try_from(total).map_err(|_| Error::Census(count::Error::Overflow));
    totals.into_iter().map(narrow).collect()
}
