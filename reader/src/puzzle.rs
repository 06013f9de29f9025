//! Positions in which the choice of move matters, and how hard that choice is.
//!
//! A position is *decisive* if it is quiet, and some move changes its outcome. It is quiet if the side
//! to move can neither win at once, nor has to block; in misère, if it is not down to one move that
//! completes no line. A *puzzle* is a decisive position in which exactly one move keeps the outcome.
//!
//! Nothing here searches. The caller takes [`candidate`]s, and gives the value of each column.

use crate::{
    Bitboard, BoardOf, Outcome, PositionOf, Score,
    explain::threat_cells,
    rules::{GameOf, List, Settled},
};
use rand_xoshiro::{
    SplitMix64,
    rand_core::{RngCore, SeedableRng},
};

/// The fewest and the most free cells that a candidate is aimed at. With more, a search takes too long.
const FREE_CELLS: (u8, u8) = (8, 26);

/// The greatest depth of each difficulty but the last.
const DEPTHS: [u8; 4] = [3, 6, 10, 15];

/// The moves that a solver has to find in a puzzle whose outcome is a draw.
const MOVES_TO_HOLD: u8 = 3;

/// How hard it is to keep the outcome of a decisive position, from 1 to 5.
///
/// It is graded by the depth in plies at which a plain minimax, which sees nothing but the end of the
/// game, is first sure to keep the outcome. By then it sees a win, or it sees all bad moves lose.
///
/// | Difficulty | 1 | 2 | 3 | 4 | 5 |
/// |---|---|---|---|---|---|
/// | Depth | Up to 3 | 4 to 6 | 7 to 10 | 11 to 15 | 16 or more |
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Difficulty(u8);

impl Difficulty {
    /// The difficulty with this number, if it is from 1 to 5.
    pub const fn new(number: u8) -> Option<Self> {
        match number {
            1..=5 => Some(Self(number)),
            _ => None,
        }
    }

    /// The number, from 1 to 5.
    pub const fn get(self) -> u8 {
        self.0
    }

    /// The difficulty of a position with these [scores](crate::Search::column_scores), if it is decisive.
    pub fn of<B: Bitboard>(position: &PositionOf<B>, scores: &[Option<Score>]) -> Option<Self> {
        let scores = || scores.iter().flatten().copied();
        let best = scores().max().filter(|_| is_quiet(position))?;
        let best_bad = scores()
            .filter(|score| score.outcome() < best.outcome())
            .max()?;
        let end_of = |score: Score| (score.get() != 0).then(|| score.plies_to_end(position));
        let depth = end_of(best).into_iter().chain(end_of(best_bad)).min()?;
        Some(Self(
            1 + DEPTHS.iter().filter(|&&most| depth > most).count() as u8,
        ))
    }
}

/// Whether a position is unfinished and quiet.
pub fn is_quiet<B: Bitboard>(position: &PositionOf<B>) -> bool {
    !position.is_over() && position.raw().settle() == Settled::Quiet
}

/// Whether a position with these [outcomes](crate::Search::column_outcomes) is decisive.
pub fn is_decisive<B: Bitboard>(position: &PositionOf<B>, outcomes: &[Option<Outcome>]) -> bool {
    let outcomes = || outcomes.iter().flatten();
    outcomes().min() != outcomes().max() && is_quiet(position)
}

/// The one column that keeps the outcome, if a position with these outcomes is a puzzle.
pub fn only_move<B: Bitboard>(
    position: &PositionOf<B>,
    outcomes: &[Option<Outcome>],
) -> Option<u8> {
    let best = outcomes.iter().max()?;
    let mut keeping = (0..).zip(outcomes).filter(|&(_, outcome)| outcome == best);
    let (column, _) = keeping.next()?;
    (keeping.next().is_none() && is_decisive(position, outcomes)).then_some(column)
}

/// Whether a puzzle is solved in `now`, if every move since its `start`, which is a ply, has kept its `outcome`. A win
/// is played to the end, and a draw for three moves.
pub fn is_solved<B: Bitboard>(start: u8, outcome: Outcome, now: &PositionOf<B>) -> bool {
    let moves = now.raw().ply().saturating_sub(start).div_ceil(2);
    now.is_over() || (outcome == Outcome::Draw && moves >= MOVES_TO_HOLD)
}

/// A game of casual players that stops in a quiet position, unless it ends too early or no one could
/// win it. It is game `number` of a `seed`, and depends on nothing else.
///
/// Both players block, keep from under threats, like to make threats, and prefer the centre.
pub fn candidate<B: Bitboard>(board: BoardOf<B>, seed: u64, number: u64) -> Option<GameOf<B>> {
    if !board.has_room_for_a_line() {
        return None;
    }
    let seed = seed.wrapping_mul(0xd1b5_4a32_d192_ed03);
    let mut random = SplitMix64::seed_from_u64(seed.wrapping_add(number));
    let mut below = |limit: u32| (((random.next_u64() >> 32) * u64::from(limit)) >> 32) as u32;
    let most = FREE_CELLS.1.min(board.geometry().cells() - 1);
    let fewest = FREE_CELLS.0.min(most / 2);
    let free = i32::from(fewest) + below(u32::from(most - fewest) + 1) as i32;
    let mut game = GameOf::new(board);
    loop {
        let position = game.position();
        if position.raw().free() <= free && is_quiet(&position) {
            return Some(game);
        }
        let weights = B::ColumnList::of((0..board.width()).map(|column| weight(&position, column)));
        let mut draw = below(weights.iter().sum());
        let column = weights.iter().position(|&weight| {
            let is_drawn = draw < weight;
            draw = draw.wrapping_sub(weight);
            is_drawn
        })?;
        game.play(column as u8).ok()?;
    }
}

/// How much a casual player likes a column. It is 0 if the move loses at once, and for every move of a
/// game that is won at once.
fn weight<B: Bitboard>(position: &PositionOf<B>, column: u8) -> u32 {
    let Ok(after) = position.play(column) else {
        return 0;
    };
    let (board, mover) = (position.board(), position.raw().to_move());
    let can_win = |position: &PositionOf<B>, player| {
        !board.rules().is_misere()
            && (threat_cells(position, player) & position.raw().playable()).any()
    };
    if after.is_over() || can_win(position, mover) || can_win(&after, mover.opponent()) {
        return 0;
    }
    let from_edge = 1 + u32::from(column.min(board.width() - 1 - column));
    let makes_threat = (threat_cells(&after, mover) & !threat_cells(position, mover)).any();
    from_edge
        * from_edge
        * if makes_threat && !board.rules().is_misere() {
            3
        } else {
            1
        }
}
