//! Moves within a budget of nodes, for a device that has no clock. What the budget cannot prove is
//! rated by playouts, whose number follows from the nodes and not from a time.

use super::{Goal, findings::Findings};
use crate::{
    Bitboard, Level, PositionOf, QueryOf, SearchError, Tables, Values,
    search::tester::SCRATCH_WORDS,
};

/// One playout is run for each so many nodes that were searched in vain. On a Cortex-M0 the playouts then
/// take about as long as the search. With only a hundred or two, they pick worse moves than a
/// strategy does unaided; see
/// `embed/firmware/off_path.py`.
const NODES_PER_PLAYOUT: u64 = 16;

/// The most playouts of a move, whatever its budget. More gain little in a small tree.
const MOST_PLAYOUTS: u64 = 1 << 14;

impl<T: Tables + ?Sized, B: Bitboard> QueryOf<'_, '_, T, B> {
    /// The move of a player of this `level`. `seed` is any number, such as a counter, and picks among
    /// the moves that the level might play.
    ///
    /// If the budget proves the score of every column, the chances are those of [`Level::choose`].
    /// Otherwise playouts stand in for the scores, so running out of budget is no error, but even
    /// level 5 may then err.
    ///
    /// ```
    /// use c4_reader::{Board, Level, Position, Search};
    ///
    /// let mut memory = [0; 4096];
    /// let mut search = Search::new(&mut memory);
    /// search.set_budget(Some(10_000));
    /// // Every level takes a win that is on the board.
    /// let position = Position::from_moves(Board::STANDARD, "121212")?;
    /// let level = Level::new(1).unwrap();
    /// assert_eq!(search.using(&()).move_at_level(&position, level, 7)?, 0);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn move_at_level(
        mut self,
        position: &PositionOf<B>,
        level: Level,
        seed: u64,
    ) -> Result<u8, SearchError> {
        let mut column = Err(SearchError::GameOver);
        Findings::with(position, Goal::Columns, Values::Scores, &mut |findings| {
            column = self.prove_and_count(findings).and_then(|nodes| {
                match self.tester.scratch().get_mut(..SCRATCH_WORDS) {
                    Some(tree) => findings.rate_after(nodes, tree),
                    None => {
                        in_its_own_frame(|| findings.rate_after(nodes, &mut [0; SCRATCH_WORDS]))
                    }
                }
                (findings.move_at(level, spread(seed))).ok_or(SearchError::GameOver)
            });
        });
        column
    }
}

impl<B: Bitboard> Findings<B> {
    /// Rates the columns, unless a search of so many `nodes` has reached the goal.
    pub(crate) fn rate_after(&mut self, nodes: u64, memory: &mut [u64]) {
        if !self.is_proven() {
            let most = (nodes / NODES_PER_PLAYOUT).min(MOST_PLAYOUTS);
            self.play_out(memory, &mut |playouts| u64::from(playouts) < most);
        }
    }
}

/// Keeps what `work` has on the stack out of the caller's frame.
#[inline(never)]
fn in_its_own_frame(work: impl FnOnce()) {
    work();
}

/// Turns any seed into 64 bits that look random, as SplitMix64 does. Without it, the small numbers of a
/// counter or of C's `rand` would always pick the leftmost column.
fn spread(seed: u64) -> u64 {
    let mut bits = seed.wrapping_add(0x9e37_79b9_7f4a_7c15);
    bits = (bits ^ bits >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    bits = (bits ^ bits >> 27).wrapping_mul(0x94d0_49bb_1331_11eb);
    bits ^ bits >> 31
}
