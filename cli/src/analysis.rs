//! A position with the value of every move, and the words for it. `probe` and `play` show these.

use crate::{notation::Notation, units::counted};
use anyhow::{Context, Result};
use c4_engine::{Outcome, Player, Position, Solver, Value, Values};
use std::io::{self, Write};

pub struct Analysis {
    pub position: Position,
    pub value: Value,
    /// `None` where no stone can be dropped, which is everywhere once the game is over.
    pub columns: Vec<Option<Value>>,
}

/// A side by its turn and by its stone in drawings.
pub fn side(player: Player) -> &'static str {
    match player {
        Player::First => "first player (X)",
        Player::Second => "second player (O)",
    }
}

/// The side that has won, or wins with perfect play, if `position` has this outcome.
pub fn winner(position: &Position, outcome: Outcome) -> Option<Player> {
    match outcome {
        Outcome::Win => Some(position.to_move()),
        Outcome::Draw => None,
        Outcome::Loss => Some(position.to_move().opponent()),
    }
}

/// The stones that are still to be dropped, if `position` or a move in it is worth `value`.
pub fn plies_to_end(position: &Position, value: Value) -> Option<u8> {
    if position.is_over() {
        return Some(0);
    }
    Some(value.score()?.plies_to_end(position))
}

impl Analysis {
    pub fn new(solver: &mut Solver, position: Position, values: Values) -> Result<Self> {
        let (value, columns) = match position.final_score() {
            Some(score) => (
                Value::Score(score),
                vec![None; position.board().width().into()],
            ),
            None => {
                let columns = solver.column_values(&position, values)?.to_vec();
                let best = columns.iter().flatten().max().copied();
                (best.context("an unfinished game has no move")?, columns)
            }
        };
        Ok(Self {
            position,
            value,
            columns,
        })
    }

    /// The columns, from 0, that keep the position's value.
    pub fn best(&self) -> impl Iterator<Item = u8> {
        let columns = (0..).zip(&self.columns);
        columns.filter_map(|(column, &value)| (value == Some(self.value)).then_some(column))
    }

    /// Writes the outcome, then each column and the best moves.
    pub fn write(&self, out: &mut impl Write, notation: Notation) -> io::Result<()> {
        if self.position.is_over() {
            return writeln!(out, "{}", ending(&self.position));
        }
        writeln!(out, "To move: {}", side(self.position.to_move()))?;
        writeln!(out, "Outcome: {}\n", self.verdict())?;
        let exact = self.value.score().is_some();
        let distances = if exact { "  score  plies to end" } else { "" };
        writeln!(out, "column  outcome{distances}")?;
        for (column, &value) in (0..).zip(&self.columns) {
            let mut row = format!("{:>6}  ", notation.label(column));
            match value {
                None => row += "full",
                Some(value) => row += &format!("{:7}", value.outcome()),
            }
            if let Some(value) = value
                && let Some(plies) = plies_to_end(&self.position, value)
            {
                row += &format!("  {:5}  {plies:12}", value.number());
            }
            if value == Some(self.value) {
                row += "  best";
            }
            writeln!(out, "{}", row.trim_end())?;
        }
        let best: Vec<_> = self
            .best()
            .map(|column| notation.label(column).to_string())
            .collect();
        writeln!(out, "\nBest:    {}", best.join(", "))
    }

    fn verdict(&self) -> String {
        let outcome = self.value.outcome();
        let end = match winner(&self.position, outcome) {
            Some(winner) => format!("the {} wins", side(winner)),
            None => "the board fills with no winner".to_owned(),
        };
        match plies_to_end(&self.position, self.value) {
            None => format!("{outcome}; {end}"),
            Some(plies) => format!(
                "{outcome} in {} (score {}); {end} on move {}",
                counted(plies, "ply", "plies"),
                self.value.number(),
                self.position.ply() + plies
            ),
        }
    }
}

/// How a finished game ended.
pub fn ending(position: &Position) -> String {
    let rules = position.board().rules();
    match position.winner() {
        Some(winner) if rules.is_misere() => format!(
            "Game over: the {} won, since the other completed {} in a row on move {}.",
            side(winner),
            rules.line_length(),
            position.ply()
        ),
        Some(winner) => format!(
            "Game over: the {} won on move {}.",
            side(winner),
            position.ply()
        ),
        None => "Game over: a draw, the board is full.".to_owned(),
    }
}
