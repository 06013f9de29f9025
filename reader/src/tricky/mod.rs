//! Tricky play: of the moves that keep the outcome, one after which a fallible opponent is likeliest to err.
//!
//! The opponent is taken to choose as level 4 does. For each move, this works out the opponent's *survival*:
//! the chance that it never gives its outcome away. Its next turns are worked out move by move, and the rest
//! of the game is guessed from the score and the moves that are left.
//!
//! The questions to the [`Evaluator`] depend on the position alone, so every language finds the same move.

mod notes;

pub use notes::Noted;

use crate::{
    Bitboard, Level, Outcome, PositionOf, SearchError,
    explain::{obvious_move, settle},
    level::pick,
    review::Evaluator,
    rules::Settled,
};

/// With this many free cells or fewer, searches are quick enough to work out three turns in place of two.
const LATE_FREE_CELLS: i32 = 24;

/// Only so many moves, which seem trickiest after one turn, are worked out further.
const BEAM: usize = 3;

/// What follows a reply with less than this chance is only guessed.
const LEAST_CHANCE: f32 = 0.15;

/// The guessed chance of an error on one turn, with a draw or the slowest of wins.
const ERROR_RATE: f32 = 0.1;
/// Each further point of score multiplies it by this.
const RATE_PER_POINT: f32 = 0.35;
/// Nobody errs on the last turns before a win.
const PLAIN_TURNS: i32 = 3;

/// The score that a losing reply is taken to have. Its true score would take far longer to prove.
const SOME_LOSS: i32 = -2;

/// How one of the tricky moves is picked.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Style {
    /// The trickiest, with chance deciding only among equals.
    Trickiest,
    /// Any, and the more often the less the opponent's survival is. It looks only one turn ahead.
    Varied,
}

#[derive(Clone, Copy)]
struct Candidate {
    column: u8,
    survival: f32,
}

/// No board has more columns.
type Columns<T> = heapless::Vec<T, 64>;

/// The column that 64 `random` bits pick. A side that wins has no error to wait for, and wins as soon as it can.
pub fn choose<B: Bitboard>(
    position: &PositionOf<B>,
    style: Style,
    random: u64,
    evaluator: &mut impl Evaluator<B>,
) -> Result<u8, SearchError> {
    let turns = match style {
        Style::Varied => 1,
        Style::Trickiest if position.raw().free() <= LATE_FREE_CELLS => 3,
        Style::Trickiest => 2,
    };
    let candidates = trickiest_first(position, turns, evaluator)?;
    let least = candidates.first().ok_or(SearchError::GameOver)?.survival;
    let weighted = candidates.iter().map(|own| {
        // In thousandths, since mirror images differ in the last bits.
        let weight = (1000.5 * least / own.survival) as u64;
        let is_left_out = style == Style::Trickiest && weight < 1000;
        (own.column, if is_left_out { 0 } else { weight })
    });
    pick(weighted, random).ok_or(SearchError::Inconsistent)
}

/// The moves that are worth playing, with the opponent's survival if so many `turns` are worked out.
fn trickiest_first<B: Bitboard>(
    position: &PositionOf<B>,
    turns: u8,
    evaluator: &mut impl Evaluator<B>,
) -> Result<Columns<Candidate>, SearchError> {
    let mut moves = sound_moves(position, evaluator)?;
    if turns > 1 && moves.len() > BEAM {
        let first = rank(position, &moves, 1, evaluator)?;
        moves.retain(|own| first.iter().take(BEAM).any(|kept| kept.column == own.0));
    }
    rank(position, &moves, turns, evaluator)
}

/// The columns that keep the outcome and give away at most one point, each with its score.
fn sound_moves<B: Bitboard>(
    position: &PositionOf<B>,
    evaluator: &mut impl Evaluator<B>,
) -> Result<Columns<(u8, i32)>, SearchError> {
    let (mut moves, mut best) = (Columns::new(), i32::MIN);
    if position.is_over() {
        return Ok(moves);
    }
    let obvious = obvious_move(position);
    evaluator.expect_moves(position)?;
    for (column, child) in position.children() {
        if obvious.is_none_or(|obvious| obvious == column) {
            let score = match score_by_the_rules(&child) {
                Some(score) => -score,
                None => {
                    let bounds = evaluator.value(&child)?;
                    -(bounds.score()).map_or(bounds.low().outcome() as i32, |own| own.get().into())
                }
            };
            best = best.max(score);
            let _ = moves.push((column, score));
        }
    }
    moves.retain(|&(column, score)| {
        let is_open = |child| score_by_the_rules(&child).is_none();
        score == best || (best < 0 && score == best - 1 && position.play(column).is_ok_and(is_open))
    });
    Ok(moves)
}

fn rank<B: Bitboard>(
    position: &PositionOf<B>,
    moves: &[(u8, i32)],
    turns: u8,
    evaluator: &mut impl Evaluator<B>,
) -> Result<Columns<Candidate>, SearchError> {
    let mut ranked = Columns::<Candidate>::new();
    for &(column, score) in moves {
        let child = position.play(column).or(Err(SearchError::Inconsistent))?;
        let survival = survival(&child, -score, turns, evaluator)?;
        let place = ranked.iter().filter(|own| own.survival <= survival).count();
        let _ = ranked.insert(place, Candidate { column, survival });
    }
    Ok(ranked)
}

/// The chance that the side to move, which has this `score`, never gives its outcome away.
fn survival<B: Bitboard>(
    position: &PositionOf<B>,
    score: i32,
    turns: u8,
    evaluator: &mut impl Evaluator<B>,
) -> Result<f32, SearchError> {
    if score < 0 || score_by_the_rules(position).is_some() {
        return Ok(1.0);
    }
    // A reply that holds is taken to be a best one, and has the weight 1.
    let (mut holding, mut total) = (Columns::new(), 0.0);
    evaluator.expect_moves(position)?;
    for (column, child) in position.children() {
        let own = match score_by_the_rules(&child) {
            Some(score) => -score,
            None => match evaluator.outcome(&child)? {
                Outcome::Win => SOME_LOSS,
                Outcome::Draw => 0,
                Outcome::Loss => score,
            },
        };
        if own.signum() == score.signum() {
            let _ = holding.push(column);
            total += 1.0;
        } else {
            total += power(Level::FALLIBLE.ratio(), score - own);
        }
    }
    let (chance, mut survival) = (1.0 / total, 0.0);
    for column in holding {
        let child = position.play(column).or(Err(SearchError::Inconsistent))?;
        let later = if turns > 1 && chance >= LEAST_CHANCE {
            let next = trickiest_first(&child, turns - 1, evaluator)?;
            next.first().map_or(1.0, |own| own.survival)
        } else {
            guessed_survival(position, score)
        };
        survival += chance * later;
    }
    Ok(survival)
}

/// A guess at the survival after this turn. The sooner a win, the more room there is for error.
fn guessed_survival<B: Bitboard>(position: &PositionOf<B>, score: i32) -> f32 {
    let turns = (position.raw().free() + 1) / 2 - score - PLAIN_TURNS;
    power(1.0 - ERROR_RATE * power(RATE_PER_POINT, score - 1), turns)
}

/// The score of a game that is over, or that the next stones end.
fn score_by_the_rules<B: Bitboard>(position: &PositionOf<B>) -> Option<i32> {
    match (position.final_score()).map_or_else(|| settle(position), Settled::Decided) {
        Settled::Decided(score) => Some(score.get().into()),
        Settled::Forced(_) | Settled::Quiet => None,
    }
}

/// It is 1 for an exponent below 1.
fn power(base: f32, exponent: i32) -> f32 {
    (0..exponent).fold(1.0, |product, _| product * base)
}
