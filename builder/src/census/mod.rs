//! The won, drawn and lost positions of each ply, counted from the solve's own diagrams.
//!
//! No counter can overflow: a board with a table has fewer than 2^64 positions, since each fits a
//! 64-bit word.

mod file;
mod lines;
mod loops;
mod reached;
mod tally;
mod totals;
mod truth_table;

pub use file::CensusFile;
pub use reached::Reached;
pub use tally::Tally;
pub use totals::{check_lines, totals};

use c4_reader::Rules;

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
    /// Those among the won and lost that hold a line.
    pub terminal: u64,
}

impl CensusRow {
    /// The row of a ply with `total` positions, of which those without a line are won, drawn and
    /// lost for the side to move as `unfinished` says.
    pub(crate) fn new(rules: Rules, ply: u8, total: u64, [won, drawn, lost]: [u64; 3]) -> Self {
        let terminal = total
            .checked_sub(won + drawn + lost)
            .expect("two counts of a ply agree");
        let (won, lost) = if rules.is_misere() {
            (won + terminal, lost)
        } else {
            (won, lost + terminal)
        };
        let (won, lost) = if ply.is_multiple_of(2) {
            (won, lost)
        } else {
            (lost, won)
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
