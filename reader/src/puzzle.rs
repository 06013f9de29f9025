//! Positions in which the choice of move matters, and how hard that choice is.
//!
//! A position is *decisive* if it is quiet, and some move changes its outcome. It is quiet if the side
//! to move can neither win at once, nor has to block; in misère, if it is not down to one move that
//! completes no line. A *puzzle* is a decisive position in which exactly one move keeps the outcome.
//!
//! Nothing here searches. The caller takes [candidates](Scope::candidate), and gives the value of each column.

use crate::{
    Bitboard, BoardOf, Outcome, PositionOf, Score,
    explain::threat_cells,
    level::pick,
    rules::{GameOf, List, Settled},
};
use core::{fmt, ops::RangeInclusive};
use rand_xoshiro::{
    SplitMix64,
    rand_core::{RngCore, SeedableRng},
};

/// The fewest and the most free cells that a candidate is aimed at by default. So few need no table.
const FREE_CELLS: (u8, u8) = (8, 26);

/// The plies that puzzles lie past their start by default.
const PLIES_PAST_START: u8 = 8;

/// The greatest depth of each difficulty but the last.
const DEPTHS: [u8; 4] = [3, 6, 10, 15];

/// The moves that a solver has to find in a puzzle that is not played to the end.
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
/// with at most 26 free cells is played to the end, and any other puzzle for three moves.
pub fn is_solved<B: Bitboard>(start: u8, outcome: Outcome, now: &PositionOf<B>) -> bool {
    let moves = now.raw().ply().saturating_sub(start).div_ceil(2);
    let is_early = now.board().geometry().cells().saturating_sub(start) > FREE_CELLS.1;
    now.is_over() || ((outcome == Outcome::Draw || is_early) && moves >= MOVES_TO_HOLD)
}

/// Where puzzles are sought.
#[derive(Clone, Debug)]
pub struct Scope<B: Bitboard> {
    start: GameOf<B>,
    /// A game stops at the first quiet position from one of these plies on.
    aims: RangeInclusive<u8>,
    last_ply: u8,
}

/// No puzzle can lie in a [`Scope`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct ScopeError {
    /// The plies that a game from the start can have before it is over, if it is not over yet.
    open_plies: Option<(u8, u8)>,
}

impl<B: Bitboard> Scope<B> {
    /// The puzzles of these `plies` that arise from a `start` on the board. By default they lie up to 8 plies
    /// past the start; with no start, they have at most 26 free cells.
    pub fn new(
        board: BoardOf<B>,
        start: Option<GameOf<B>>,
        plies: Option<RangeInclusive<u8>>,
    ) -> Result<Self, ScopeError> {
        let (game, cells) = (
            start.unwrap_or(GameOf::new(board)),
            board.geometry().cells(),
        );
        let (first, last) = (game.position().raw().ply(), cells - 1);
        let near = start.map(|_| first..=first.saturating_add(PLIES_PAST_START));
        let (aims, last_ply) = match plies.or(near) {
            Some(plies) => {
                let last = last.min(*plies.end());
                (first.max(*plies.start())..=last, last)
            }
            None => {
                let most = FREE_CELLS.1.min(last);
                (cells - most..=cells - FREE_CELLS.0.min(most / 2), last)
            }
        };
        let open_plies = (!game.position().is_over()).then_some((first, last));
        if aims.is_empty() || open_plies.is_none() {
            return Err(ScopeError { open_plies });
        }
        Ok(Self {
            start: game,
            aims,
            last_ply,
        })
    }

    /// A game of casual players that stops in a quiet position, unless it ends too early or no one could
    /// win it. It is game `number` of a `seed`, and depends on nothing else.
    ///
    /// Both players block, keep from under threats, like to make threats, and prefer the centre.
    pub fn candidate(&self, seed: u64, number: u64) -> Option<GameOf<B>> {
        let (mut game, board) = (self.start, self.start.position().board());
        if !board.has_room_for_a_line() {
            return None;
        }
        let seed = seed.wrapping_mul(0xd1b5_4a32_d192_ed03);
        let mut random = SplitMix64::seed_from_u64(seed.wrapping_add(number));
        let mut below = |limit: u32| (((random.next_u64() >> 32) * u64::from(limit)) >> 32) as u32;
        let aim = self.aims.end() - below(self.aims.len() as u32) as u8;
        while game.position().raw().ply() <= self.last_ply {
            let position = game.position();
            if position.raw().ply() >= aim && is_quiet(&position) {
                return Some(game);
            }
            let weights = (0..board.width()).map(|column| weight(&position, column));
            let weights = B::ColumnList::of(weights);
            let draw = below(weights.iter().sum());
            let weighted = (0..board.width()).zip(weights.iter().copied().map(u64::from));
            game.play(pick(weighted, draw.into())?).ok()?;
        }
        None
    }
}

impl fmt::Display for ScopeError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.open_plies {
            Some((first, last)) => write!(
                f,
                "no puzzle can have these plies; choose some from {first} to {last}"
            ),
            None => f.write_str("no puzzle arises from a finished game; start earlier in it"),
        }
    }
}

impl core::error::Error for ScopeError {}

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
