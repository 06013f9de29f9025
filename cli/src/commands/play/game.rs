//! A game against the machine, with hints, reasons, undo and a review.

use super::{
    Setting,
    input::{self, Command, Input},
    output,
};
use crate::{
    answer_text::{self, ending},
    console::note,
    notation, review_text, signals, units,
};
use anyhow::Result;
use c4_engine::{
    Goal, Notation, Opponent, Player, Position, Solver, Values, json,
    reader::{MoveError, notation::AnyReading},
};
use std::{
    io::{self, Write},
    sync::{Arc, Mutex, PoisonError},
    time::Duration,
};

struct Session {
    solver: Solver,
    /// For each move, hint and review.
    time: Option<Duration>,
    notation: Notation,
    human: Player,
    opponent: Opponent,
    start: AnyReading,
    /// The moves of a game that reaches the start, if any does.
    earlier: Option<Vec<u8>>,
    /// The moves since the start.
    moves: Vec<u8>,
    position: Position,
    /// The positions in which the human has moved.
    turns: Vec<Position>,
    /// What to say on Ctrl-C, which another thread takes.
    stop_message: Arc<Mutex<String>>,
}

pub fn run(
    setting: Setting,
    side: Option<Player>,
    opponent: Opponent,
    out: &mut impl Write,
) -> Result<()> {
    let start = setting.start;
    let mut session = Session {
        solver: setting.solver,
        time: setting.time,
        notation: setting.notation,
        human: side.unwrap_or(start.position().to_move()),
        opponent,
        earlier: start.find_game().map(|game| game.columns().to_vec()),
        position: start.position(),
        start,
        moves: Vec::new(),
        turns: Vec::new(),
        stop_message: Arc::default(),
    };
    session.update_stop_message();
    let stop_message = Arc::clone(&session.stop_message);
    signals::on_interrupt(move || {
        note(stop_message.lock().unwrap_or_else(PoisonError::into_inner))
    });
    session.play(out)
}

impl Session {
    fn play(&mut self, out: &mut impl Write) -> Result<()> {
        let mut input = Input::new(self.notation);
        output::introduce(out, self.human, self.notation)?;
        if let Some(time) = self.time {
            note(format_args!(
                "The machine thinks for at most {} a move; --time changes that.",
                units::time(time)
            ));
        }
        self.reply(out)?;
        loop {
            match input.next(&self.choices())? {
                Command::Drop(column) => match self.drop_stone(column) {
                    Ok(()) => self.reply(out)?,
                    Err(cause) => input::refuse(column, cause, self.notation),
                },
                Command::Hint => self.hint(out)?,
                Command::Why => self.why(out)?,
                Command::Undo => self.undo(out)?,
                Command::Review => self.review(out)?,
                Command::Quit => break,
                Command::Skip => note(format_args!("Type {}.", self.choices())),
            }
        }
        if let Some(game) = self.whole_game().filter(|game| !game.is_empty()) {
            writeln!(out, "Moves: {}", self.notation.write(&game))?;
        }
        Ok(())
    }

    /// The moves from the empty board, unless no game reaches the start.
    fn whole_game(&self) -> Option<Vec<u8>> {
        Some([self.earlier.as_deref()?, &self.moves].concat())
    }

    fn update_stop_message(&self) {
        let mut message = "\nStopped.".to_owned();
        if let Some(game) = self.whole_game().filter(|game| !game.is_empty()) {
            message += &format!(
                " To go on, give `play` the same flags, --side {} and the moves so far: {}",
                json::player(self.human),
                self.notation.write(&game)
            );
        }
        *self
            .stop_message
            .lock()
            .unwrap_or_else(PoisonError::into_inner) = message;
    }

    fn drop_stone(&mut self, column: u8) -> Result<(), MoveError> {
        let next = self.position.play(column)?;
        if self.position.to_move() == self.human {
            self.turns.push(self.position);
        }
        self.moves.push(column);
        self.position = next;
        self.update_stop_message();
        Ok(())
    }

    /// Makes the machine's move if it has one, and shows the board.
    fn reply(&mut self, out: &mut impl Write) -> Result<()> {
        if !self.position.is_over() && self.position.to_move() != self.human {
            let choice = (self.solver).play(&mut self.opponent, &self.position, self.time)?;
            self.drop_stone(choice.column)?;
            let doubt = if choice.proven { "" } else { " (unproven)" };
            writeln!(
                out,
                "The machine plays {}{doubt}.",
                self.notation.label(choice.column)
            )?;
        }
        self.show(out)?;
        if self.position.is_over() && self.start.game().is_some() {
            note("`why` explains your last mistake, and `review` judges every move.");
        }
        Ok(())
    }

    fn hint(&mut self, out: &mut impl Write) -> Result<()> {
        let (position, time) = (&self.position, self.time);
        let analysis = (self.solver).analyse(position, Goal::Columns, Values::Scores, time)?;
        Ok(answer_text::write(out, &analysis, self.notation)?)
    }

    /// Explains the user's last move if that was a mistake, or in a finished game the last that was. Then it
    /// explains how a game that goes on stands.
    fn why(&mut self, out: &mut impl Write) -> Result<()> {
        let count = if self.position.is_over() {
            usize::MAX
        } else {
            1
        };
        let mistake = self.last_mistake(count)?;
        if let Some((position, column)) = mistake {
            let (number, label) = (position.ply() + 1, self.notation.label(column));
            write!(out, "Move {number}, in column {label}, was a mistake. ")?;
            self.explain(out, position, Some(column))?;
        }
        if mistake.is_none() || !self.position.is_over() {
            write!(out, "Now: ")?;
            self.explain(out, self.position, None)?;
        }
        Ok(())
    }

    /// The last of the user's last `count` moves that is proven to be a mistake, with its position.
    fn last_mistake(&mut self, count: usize) -> Result<Option<(Position, u8)>> {
        for position in self.turns.iter().rev().take(count) {
            let column = self.moves[usize::from(position.ply() - self.start.position().ply())];
            let (goal, values) = (Goal::Columns, Values::Outcomes);
            let analysis = self.solver.analyse(position, goal, values, self.time)?;
            let played = analysis.column(column).and_then(|own| own.outcome());
            match played {
                Some(own) if own < analysis.bounds().low().outcome() => {
                    return Ok(Some((*position, column)));
                }
                Some(_) => {}
                // Earlier moves are harder still.
                None => break,
            }
        }
        Ok(None)
    }

    fn explain(
        &mut self,
        out: &mut impl Write,
        position: Position,
        column: Option<u8>,
    ) -> Result<()> {
        match self.solver.explain_within(&position, column, self.time)? {
            Some(why) => output::reason(out, &why, self.notation)?,
            None => writeln!(
                out,
                "No reason was proven in time; a longer --time may tell."
            )?,
        }
        Ok(())
    }

    fn undo(&mut self, out: &mut impl Write) -> io::Result<()> {
        let Some(position) = self.turns.pop() else {
            note("You have no move to take back.");
            return Ok(());
        };
        let kept = position.ply() - self.start.position().ply();
        self.moves.truncate(kept.into());
        self.position = position;
        self.update_stop_message();
        self.show(out)
    }

    fn review(&mut self, out: &mut impl Write) -> Result<()> {
        match self.whole_game() {
            Some(game) if self.start.game().is_some() => {
                let review = self.solver.review_within(&game, self.time)?;
                review_text::write(out, &review, self.notation, false)?;
            }
            _ => note("A review needs every move, and this game began from a grid."),
        }
        Ok(())
    }

    fn show(&self, out: &mut impl Write) -> io::Result<()> {
        let last = self
            .moves
            .last()
            .copied()
            .or(notation::last_move(&self.start));
        output::board(out, &self.position, last, self.notation)?;
        if self.position.is_over() {
            let verdict = match self.position.winner() {
                Some(winner) if winner == self.human => " You win!",
                Some(_) => " The machine wins.",
                None => "",
            };
            writeln!(out, "{}{verdict}", ending(&self.position))?;
        }
        Ok(())
    }

    fn choices(&self) -> String {
        if self.position.is_over() {
            "why, review, undo or quit".to_owned()
        } else {
            format!(
                "a column ({}), hint, why, undo or quit",
                input::columns(self.notation)
            )
        }
    }
}
