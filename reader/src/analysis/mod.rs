//! The answer to a question that may run out of time: what is proven so far, and a good move.
//!
//! An [`Analysis`] holds bounds for a position and for each of its columns. `prove` narrows them, a test
//! at a time, and may stop anywhere. `playouts` then rates the columns that may still be the best.
//! Nothing that the playouts find ever changes a bound.

mod budget;
mod playouts;
mod prove;

use crate::{
    AnyPosition, Bounds, Choice, Level, Score, Values,
    rules::Settled,
    search::{order, shape::CellFacts},
};
use core::{cmp::Reverse, time::Duration};
use heapless::Vec;

/// The most columns of any board.
const COLUMNS: usize = 64;

/// To a [`Level`], a column that wins all its playouts looks like a win with this score. At level 3 that
/// makes one that wins a tenth less of them about a fifth as likely.
const SCORE_OF_CERTAINTY: f32 = 10.0;

/// What an [`Analysis`] is to prove. Each takes more search than the one before.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Goal {
    /// The value of the position.
    Value,
    /// The move that [`best_move`](crate::SearchOf::best_move) gives.
    BestMove,
    /// The value, and every move that has it.
    BestMoves,
    /// The value of each column.
    Columns,
}

/// A move, and what is known of it.
#[derive(Clone, Copy, Debug)]
struct Column {
    number: u8,
    /// For the side that drops there.
    bounds: Bounds,
    /// The nodes that have gone into its own bounds.
    spent: u64,
    rating: Rating,
}

/// What the playouts say of a column.
#[derive(Clone, Copy, Debug, Default)]
struct Rating {
    /// The greater, the better. It is mostly the number of playouts that the column drew to itself.
    merit: u32,
    /// The mean result, from -1 for a loss to 1 for a win.
    result: f32,
}

/// What is proven of a position and of each of its moves, and the move to play.
///
/// ```
/// use c4_reader::{Analysis, AnyPosition, AnySearch, Goal, Outcome, Values};
/// use std::time::{Duration, Instant};
///
/// let position = AnyPosition::from_moves("8x8".parse()?, "445")?;
/// let (mut memory, mut playouts) = (vec![0; 1 << 16], vec![0; 1 << 14]);
/// let mut analysis = Analysis::new(position, Goal::Columns, Values::Scores);
/// let began = Instant::now();
/// let (time, elapsed) = (Duration::from_millis(200), || began.elapsed());
/// AnySearch::new(&mut memory).using(&()).analyse(&mut analysis, time, &elapsed, &mut playouts)?;
///
/// assert!(!analysis.is_proven());
/// assert!(!analysis.choice().unwrap().proven);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Analysis {
    position: AnyPosition,
    goal: Goal,
    values: Values,
    bounds: Bounds,
    /// The moves that can be played. The candidates come first, in their order, and then the moves that
    /// the rules show to be no better.
    columns: Vec<Column, COLUMNS>,
    candidates: usize,
    /// The nodes that have gone into the value and the best move.
    spent: u64,
}

impl Analysis {
    /// What the rules alone say of a position, which may be finished. With [`Values::Outcomes`], the
    /// goal is reached once outcomes are proven, and a best move is one that keeps the outcome.
    pub fn new(position: impl Into<AnyPosition>, goal: Goal, values: Values) -> Self {
        let position = position.into();
        let mut analysis = Self {
            position,
            goal,
            values,
            bounds: by_the_rules(&position),
            columns: Vec::new(),
            candidates: 0,
            spent: 0,
        };
        let raw = position.raw();
        let mut facts = CellFacts::default();
        facts.describe(raw.board);
        if let Some(shape) = facts.shape(raw.board).filter(|_| !position.is_over()) {
            for bit in order::candidates(&shape, &raw).sorted(raw.board.width) {
                analysis.add_column(raw.board.column_at(bit));
            }
            analysis.candidates = analysis.columns.len();
            (0..raw.board.width).for_each(|number| analysis.add_column(number));
            analysis.tighten();
        }
        analysis
    }

    fn add_column(&mut self, number: u8) {
        if let (Ok(child), None) = (self.position.play(number), self.column(number)) {
            // No board is wider than the list is long.
            let _ = self.columns.push(Column {
                number,
                bounds: -by_the_rules(&child),
                spent: 0,
                rating: Rating::default(),
            });
        }
    }

    /// The position is worth as much as its best move, and no move is worth more.
    fn tighten(&mut self) {
        let all = self.columns.iter().map(|column| column.bounds);
        if let Some((low, high)) = (all.clone().map(|b| b.low).max()).zip(all.map(|b| b.high).max())
        {
            self.bounds = self.bounds.and(Bounds { low, high });
        }
        for column in &mut self.columns {
            column.bounds.high = column.bounds.high.min(self.bounds.high);
        }
    }

    /// The part of `time` that [`analyse`](crate::QueryOf::analyse) keeps for playouts. More of them
    /// gain less and less, so a long time goes nearly all to the proof.
    pub fn playout_time(time: Duration) -> Duration {
        let share = Duration::from_millis(300).saturating_add(time / 10);
        share.min(time / 5 * 2).min(Duration::from_secs(2))
    }

    /// The position.
    pub const fn position(&self) -> AnyPosition {
        self.position
    }

    /// What is proven of its score, for the side to move.
    pub const fn bounds(&self) -> Bounds {
        self.bounds
    }

    /// What is proven of a column's score, for the side that drops there; `None` if it cannot be played.
    pub fn column(&self, column: u8) -> Option<Bounds> {
        let found = self.columns.iter().find(|known| known.number == column);
        found.map(|column| column.bounds)
    }

    /// Whether the goal is reached.
    pub fn is_proven(&self) -> bool {
        let is_settled = |bounds: Bounds| self.as_asked(bounds).score().is_some();
        let best = self.as_asked(self.bounds).low;
        let is_sorted = |column: &Column| self.as_asked(column.bounds).decide(best).is_some();
        match self.goal {
            Goal::Value => is_settled(self.bounds),
            Goal::BestMove => self.columns.is_empty() || self.first_best().is_some(),
            Goal::BestMoves => is_settled(self.bounds) && self.columns.iter().all(is_sorted),
            Goal::Columns => self.columns.iter().all(|column| is_settled(column.bounds)),
        }
    }

    /// Whether it is proven that no move is better than this one.
    pub fn is_best(&self, column: u8) -> bool {
        let others = self.columns.iter().filter(|other| other.number != column);
        let rival = others.map(|other| self.as_asked(other.bounds).high).max();
        let holds_up = |own| rival.is_none_or(|rival| self.as_asked(own).low >= rival);
        self.column(column).is_some_and(holds_up) || self.first_best() == Some(column)
    }

    /// The move to play; `None` if the game is over. If it is proven, it depends on the position alone.
    /// Otherwise it is the best by the playouts, among the moves that are not proven to be worse.
    pub fn choice(&self) -> Option<Choice> {
        if let Some(column) = self.first_best() {
            let proven = true;
            return Some(Choice { column, proven });
        }
        // The first among equals, so that the order of the candidates decides if no playout has run.
        let best = self.contenders().min_by_key(|c| Reverse(c.rating.merit))?;
        Some(Choice {
            column: best.number,
            proven: false,
        })
    }

    /// The move of a player of this level, as [`Level::choose`] gives it. Where a column's score is
    /// not proven, its playouts stand in.
    pub fn move_at(&self, level: Level, random: u64) -> Option<u8> {
        let estimate = |column: &Column| {
            let score = (column.rating.result * SCORE_OF_CERTAINTY) as i32;
            score.max(column.bounds.low).min(column.bounds.high)
        };
        let choice = self.choice()?.column;
        let best = estimate(self.columns.iter().find(|c| c.number == choice)?);
        let mut scores = [None; COLUMNS];
        for column in &self.columns {
            let score = if column.number == choice || self.is_best(column.number) {
                best
            } else {
                estimate(column).min(best - 1)
            };
            *scores.get_mut(usize::from(column.number))? = Some(Score(score as i8));
        }
        level.choose(&self.position, &scores, random)
    }

    /// The bounds themselves, or only their signs if outcomes were asked for.
    fn as_asked(&self, bounds: Bounds) -> Bounds {
        match self.values {
            Values::Scores => bounds,
            Values::Outcomes => Bounds {
                low: bounds.low.signum(),
                high: bounds.high.signum(),
            },
        }
    }

    fn candidates(&self) -> &[Column] {
        self.columns.get(..self.candidates).unwrap_or_default()
    }

    /// The first of the candidates that are best, once it is proven which that is.
    fn first_best(&self) -> Option<u8> {
        let best = self.as_asked(self.bounds).low;
        let may_be_best = |column: &&Column| self.as_asked(column.bounds).high >= best;
        let mut left = self.candidates().iter().filter(may_be_best);
        let first = left.next()?;
        let own = self.as_asked(first.bounds).low;
        left.all(|other| self.as_asked(other.bounds).high <= own)
            .then_some(first.number)
    }

    /// The candidates that an unproven choice is made among. A proven win is never passed over for a
    /// guess, and neither is a move that may not lose for one that does.
    fn contenders(&self) -> impl Iterator<Item = &Column> {
        let all = self.candidates().iter();
        let surest = all.clone().map(|column| column.bounds.low).max();
        let surest = surest.unwrap_or_default();
        let Bounds { low, high } = self.bounds;
        all.filter(move |column| {
            let bounds = column.bounds;
            if surest > 0 || high < 0 {
                // The winner is known, and only the distance matters.
                return bounds.low == surest;
            }
            bounds.high >= low.max(0) && (bounds.low == surest || bounds.high > surest)
        })
    }
}

/// What the rules alone say of a position.
fn by_the_rules(position: &AnyPosition) -> Bounds {
    let raw = position.raw();
    match position
        .final_score()
        .map_or_else(|| raw.settle(), Settled::Decided)
    {
        Settled::Decided(score) => Bounds::exactly(score.get().into()),
        Settled::Forced(_) | Settled::Quiet => Bounds::of_rules(raw.board, raw.free()),
    }
}
