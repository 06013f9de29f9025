//! Gives each thread of a test the reader's method, on a table that they share.

use super::memory::SharedWord;
use c4_reader::{
    Bitboard,
    internal::{ByPosition, ByReason, Cache, Chart, Fill, Method, Reasons, Recent, Shape},
};

/// The words of each thread's table of recent nodes: 512 KiB.
const RECENT_WORDS: usize = 1 << 16;

/// What the threads of a test share of their method.
pub trait Lender<B: Bitboard>: Sync {
    /// The method of one thread, which has its own memory for `recent` nodes.
    fn lend<'t>(&'t self, fill: Fill, recent: &'t mut Vec<u64>) -> impl Method<B>;
}

/// For a test by positions.
pub struct PositionLender<'a, B: Bitboard> {
    pub shape: Shape<'a, B>,
    pub words: &'a [SharedWord],
}

impl<B: Bitboard> Lender<B> for PositionLender<'_, B> {
    fn lend<'t>(&'t self, fill: Fill, recent: &'t mut Vec<u64>) -> impl Method<B> {
        if recent.is_empty() {
            *recent = vec![0; RECENT_WORDS];
        }
        let words = self.words;
        ByPosition::<_, _, true> {
            shape: self.shape,
            cache: Cache { words, fill },
            recent: Recent(recent),
        }
    }
}

/// For a test by reasons.
pub struct ReasonLender<'a, B: Bitboard> {
    pub chart: Chart<'a, B>,
    pub words: &'a [SharedWord],
}

impl<B: Bitboard> Lender<B> for ReasonLender<'_, B> {
    fn lend<'t>(&'t self, fill: Fill, _: &'t mut Vec<u64>) -> impl Method<B> {
        ByReason {
            chart: self.chart,
            table: Reasons::new(self.words, fill),
        }
    }
}
