//! `play --drill`: the user has to keep the outcome to the end of the game.

use super::{
    Setting,
    input::{self, Command, Input},
    output,
};
use crate::{answer_text::ending, console::note, notation, units::counted};
use anyhow::{Result, bail};
use c4_engine::{Drill, Error, Player};
use std::io::Write;

struct Session {
    setting: Setting,
    drill: Drill,
    mistakes: u64,
    /// For each position in which the user has erred, the number of the drill's moves before it.
    missed: Vec<usize>,
}

pub fn run(
    mut setting: Setting,
    side: Option<Player>,
    seed: u64,
    out: &mut impl Write,
) -> Result<()> {
    setting.solver.set_time_limit(setting.time);
    let drill = match setting.solver.drill(&setting.start.position(), side, seed) {
        Err(Error::OutOfTime) => bail!(
            "a drill needs the proven outcome, and the time ran out; start later in the game, or give a \
             --table or a longer --time"
        ),
        Err(refusal @ Error::Drill(_)) => bail!("--side: {refusal}"),
        drill => drill?,
    };
    let mut session = Session {
        setting,
        drill,
        mistakes: 0,
        missed: Vec::new(),
    };
    session.play(out)?;
    session.sum_up(out)
}

impl Session {
    fn play(&mut self, out: &mut impl Write) -> Result<()> {
        let notation = self.setting.notation;
        output::introduce(out, self.drill.side(), notation)?;
        writeln!(out, "Keep the {} to the end.", self.drill.outcome())?;
        self.show(out)?;
        let mut input = Input::new(notation);
        let choices = format!("a column ({}), hint, why or quit", input::columns(notation));
        while !self.drill.position().is_over() {
            let done = match input.next(&choices)? {
                Command::Drop(column) => self.attempt(out, column),
                Command::Hint => self.hint(out),
                Command::Why => self.why(out),
                Command::Quit => break,
                Command::Undo | Command::Review | Command::Skip => {
                    note(format_args!("Type {choices}."));
                    Ok(())
                }
            };
            match done {
                Err(error) if matches!(error.downcast_ref(), Some(Error::OutOfTime)) => {
                    note("The time ran out before that was proven. Type it again to search on.");
                }
                done => done?,
            }
        }
        Ok(())
    }

    fn attempt(&mut self, out: &mut impl Write, column: u8) -> Result<()> {
        let notation = self.setting.notation;
        match self.setting.solver.play_drill(&mut self.drill, column) {
            Err(Error::Move { cause, .. }) => input::refuse(column, cause, notation),
            Err(error) => return Err(error.into()),
            Ok(None) => self.show(out)?,
            Ok(Some(why)) => {
                self.mistakes += 1;
                self.missed.push(self.drill.moves().len());
                self.missed.dedup();
                let (column, harm) = (notation.label(column), output::harm(&why));
                write!(out, "No, column {column} {harm}. ")?;
                output::reason(out, &why, notation)?;
                writeln!(out, "It is taken back. Try again.")?;
            }
        }
        Ok(())
    }

    fn hint(&mut self, out: &mut impl Write) -> Result<()> {
        let column = self.setting.solver.best_move(&self.drill.position())?;
        Ok(writeln!(
            out,
            "Try column {}.",
            self.setting.notation.label(column)
        )?)
    }

    fn why(&mut self, out: &mut impl Write) -> Result<()> {
        let why = self.setting.solver.explain(&self.drill.position())?;
        Ok(output::reason(out, &why, self.setting.notation)?)
    }

    /// Shows the board, and the machine's move if that was the last one.
    fn show(&self, out: &mut impl Write) -> Result<()> {
        let (position, notation) = (self.drill.position(), self.setting.notation);
        let last = self.drill.moves().last().copied();
        if let Some(column) = last.filter(|_| position.to_move() == self.drill.side()) {
            writeln!(out, "The machine plays {}.", notation.label(column))?;
        }
        let last = last.or(notation::last_move(&self.setting.start));
        Ok(output::board(out, &position, last, notation)?)
    }

    fn sum_up(&self, out: &mut impl Write) -> Result<()> {
        let position = self.drill.position();
        if position.is_over() {
            let mistakes = counted(self.mistakes, "mistake", "mistakes");
            let (ending, outcome) = (ending(&position), self.drill.outcome());
            writeln!(out, "{ending} You kept the {outcome}, with {mistakes}.")?;
        }
        let Some(earlier) = self.setting.start.find_game() else {
            return Ok(());
        };
        let game = |count| [earlier.columns(), &self.drill.moves()[..count]].concat();
        for &count in &self.missed {
            match game(count).as_slice() {
                [] => writeln!(out, "Missed: the empty board")?,
                game => writeln!(out, "Missed: {}", self.setting.notation.write(game))?,
            }
        }
        match game(self.drill.moves().len()).as_slice() {
            [] => Ok(()),
            game => Ok(writeln!(
                out,
                "Moves: {}",
                self.setting.notation.write(game)
            )?),
        }
    }
}
