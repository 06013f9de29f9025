//! What a query needs of whoever searches for it: null-window tests. A [`Search`](super::Search) runs
//! them on the calling thread. `c4-engine` has a tester of its own, with threads.

use super::{SearchError, Tables, meter::Meter, shape::CellFacts, tables::Plies};
use crate::{
    Bitboard, Bounds, PositionOf, ProbeError, Values,
    rules::{Geometry, RawPosition, Settled},
};

/// The least [scratch](Tester::scratch) of a tester that has any. A level keeps the tree of its playouts
/// in so many words, which hold its first two plies on 7x6, and its first on the widest board.
pub(crate) const SCRATCH_WORDS: usize = 256;

/// The tables of a query, without their types, so that the search is compiled once.
#[derive(Clone, Copy)]
pub struct Oracle<'q> {
    tables: &'q dyn Tables,
    pub(super) plies: Plies,
    /// What the query is after.
    pub wanted: Values,
}

impl<'q> Oracle<'q> {
    /// Asks `tables` for the `wanted` values.
    pub fn new(tables: &'q dyn Tables, wanted: Values) -> Self {
        Self {
            tables,
            plies: tables.plies(),
            wanted,
        }
    }

    /// What the rules and the tables say of a position that holds no line.
    #[cfg_attr(target_os = "none", inline(always))]
    pub(crate) fn look_up<B: Bitboard>(
        &self,
        position: &RawPosition<B>,
    ) -> Result<Bounds, ProbeError> {
        if let Some(narrow) = position.fit() {
            return self
                .tables
                .consult(&PositionOf::from_raw(narrow), self.wanted);
        }
        Ok(match position.settle() {
            Settled::Decided(score) => score.into(),
            Settled::Forced(_) | Settled::Quiet => Bounds::ANY,
        })
    }
}

/// Runs the tests of queries, and keeps what they learn.
pub trait Tester<B: Bitboard> {
    /// Gets ready for `board`. Nothing that was learnt under another size or other rules is kept.
    fn turn_to(&mut self, board: Geometry<B>);

    /// The facts of that board.
    fn facts(&self) -> &CellFacts<B>;

    /// Tests a position whose mover cannot win at once. It gives a lower bound if the score reaches
    /// `target`, and else an upper bound below that.
    fn test(
        &mut self,
        position: &RawPosition<B>,
        target: i32,
        oracle: &Oracle,
        meter: &mut Meter,
    ) -> Result<i32, SearchError>;

    /// Words of the lent memory that hold nothing between tests, or none.
    fn scratch(&mut self) -> &mut [u64] {
        &mut []
    }

    /// Is told the nodes of a query, or of a part of one, that has ended.
    fn count(&mut self, nodes: u64);
}
