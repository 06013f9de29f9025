//! A position with its value, that of every move, and the best moves, as far as they are proven.

mod choice;
#[cfg(feature = "json")]
pub mod json;
mod reviewed;

pub use choice::Move;
pub use reviewed::{Reviewed, SideSummary, Summary, explain_within};

use crate::{
    Analysis, AnyPosition, AnySolver, Bounds, Error, Goal, Outcome, Player, Score, Value, Values,
};
use std::time::Duration;

/// The side that has won, or wins with perfect play, if `position` has this outcome.
pub fn winner(position: &AnyPosition, outcome: Outcome) -> Option<Player> {
    match outcome {
        Outcome::Win => Some(position.to_move()),
        Outcome::Draw => None,
        Outcome::Loss => Some(position.to_move().opponent()),
    }
}

/// What is proven of a position or of a move.
#[derive(Clone, Copy)]
pub struct Worth {
    pub value: Option<Value>,
    /// Only a search with a time gives them.
    pub bounds: Option<Bounds>,
}

impl Worth {
    fn within(bounds: Bounds, values: Values) -> Self {
        let score = bounds.score().filter(|_| values == Values::Scores);
        Self {
            value: score
                .map(Value::Score)
                .or(bounds.outcome().map(Value::Outcome)),
            bounds: Some(bounds),
        }
    }

    pub fn outcome(self) -> Option<Outcome> {
        self.value.map(Value::outcome)
    }

    pub fn score(self) -> Option<Score> {
        self.value?.score()
    }

    /// The score or the outcome as a number, if what `values` asks for is proven.
    pub fn number(self, values: Values) -> Option<i8> {
        match values {
            Values::Outcomes => self.outcome().map(|outcome| outcome as i8),
            _ => self.score().map(Score::get),
        }
    }

    /// The stones that are still to be dropped, if this is the worth of `position` or of a move in it.
    pub fn plies_to_end(self, position: &AnyPosition) -> Option<u8> {
        if position.is_over() {
            return Some(0);
        }
        Some(self.score()?.plies_to_end(position))
    }
}

impl From<Value> for Worth {
    fn from(value: Value) -> Self {
        Self {
            value: Some(value),
            bounds: None,
        }
    }
}

pub struct Answer {
    pub position: AnyPosition,
    /// What was asked for.
    pub values: Values,
    pub worth: Worth,
    /// `None` where no stone can be dropped, which is everywhere once the game is over. The list is
    /// empty if the columns were not asked for.
    pub columns: Vec<Option<Worth>>,
    /// The columns, from 0, that are proven to keep the position's value.
    pub best: Vec<u8>,
    /// The column to play, if none is proven best.
    pub guess: Option<u8>,
    /// Whether all that was asked for is proven. It is `None` if the search had no time limit.
    pub proven: Option<bool>,
}

impl Answer {
    /// Works on a goal other than [`Goal::BestMove`], for at most `time`.
    pub fn find(
        solver: &mut AnySolver,
        position: AnyPosition,
        (goal, values): (Goal, Values),
        time: Option<Duration>,
    ) -> Result<Self, Error> {
        if let Some(time) = time {
            return Ok(Self::timed(
                &solver.analyse(&position, goal, values, time)?,
                values,
            ));
        }
        if position.is_over() {
            let none = vec![None; position.board().width().into()];
            return Self::of_columns(position, values, &none);
        }
        // The best moves by score take less search than the score of every column.
        if goal == Goal::Columns || (goal, values) == (Goal::BestMoves, Values::Outcomes) {
            return Self::of_columns(position, values, &solver.column_values(&position, values)?);
        }
        let mut answer = Self::of_value(position, values, solver.value(&position, values)?);
        if goal == Goal::BestMoves {
            answer.best = solver.best_moves(&position)?;
        }
        Ok(answer)
    }

    pub fn of_value(position: AnyPosition, values: Values, value: Value) -> Self {
        Self {
            position,
            values,
            worth: value.into(),
            columns: Vec::new(),
            best: Vec::new(),
            guess: None,
            proven: None,
        }
    }

    pub fn of_columns(
        position: AnyPosition,
        values: Values,
        columns: &[Option<Value>],
    ) -> Result<Self, Error> {
        let best = columns.iter().flatten().max().copied();
        let value = best.or(position.final_score().map(Value::Score));
        let value = value.ok_or(Error::GameOver)?;
        let numbered = (0..).zip(columns);
        Ok(Self {
            columns: columns.iter().map(|value| value.map(Worth::from)).collect(),
            best: numbered
                .filter(|&(_, &own)| own == Some(value))
                .map(|(column, _)| column)
                .collect(),
            ..Self::of_value(position, values, value)
        })
    }

    /// An answer that had no time, in the form of one that had enough.
    #[must_use]
    pub fn with_bounds(mut self) -> Self {
        for worth in self.columns.iter_mut().flatten().chain([&mut self.worth]) {
            worth.bounds = worth.score().map(Bounds::from);
        }
        self.proven = Some(true);
        self
    }

    fn timed(analysis: &Analysis, values: Values) -> Self {
        let position = analysis.position();
        let columns = 0..position.board().width();
        let best: Vec<_> = columns.clone().filter(|&c| analysis.is_best(c)).collect();
        let worth = |bounds| Worth::within(bounds, values);
        let own_values = if position.is_over() {
            Values::Scores
        } else {
            values
        };
        Self {
            position,
            values,
            worth: Worth::within(analysis.bounds(), own_values),
            columns: columns
                .map(|column| analysis.column(column).map(worth))
                .collect(),
            guess: analysis
                .choice()
                .filter(|_| best.is_empty())
                .map(|choice| choice.column),
            best,
            proven: Some(analysis.is_proven()),
        }
    }
}
