//! `play --puzzles`: sets one puzzle after another, and checks each move.

use super::{
    input::{self, Command, Input},
    output,
};
use crate::{answer_text::side, console::note, units::counted};
use anyhow::Result;
use c4_engine::{
    Notation, Outcome, Position, Solver,
    puzzle::{Puzzle, Puzzles, is_solved},
};
use std::io::Write;

/// How a puzzle ended.
enum Ending {
    /// With the number of wrong moves and hints that it took.
    Solved(u32),
    Skipped,
    Quit,
}

pub struct Trainer {
    pub solver: Solver,
    pub notation: Notation,
    pub puzzles: Puzzles,
}

impl Trainer {
    pub fn run(&mut self, out: &mut impl Write) -> Result<()> {
        let mut input = Input::new(self.notation);
        let (mut solved, mut unaided) = (0u64, 0);
        for number in 1.. {
            let puzzle = self.puzzles.next(&mut self.solver)?;
            let (moves, difficulty) = (puzzle.game.columns(), puzzle.difficulty.get());
            writeln!(
                out,
                "Puzzle {number}, difficulty {difficulty}: {}",
                self.notation.write(moves)
            )?;
            match self.set(&puzzle, &mut input, out)? {
                Ending::Solved(aids) => {
                    solved += 1;
                    unaided += u64::from(aids == 0);
                    let why = self.solver.explain(&puzzle.game.position())?;
                    writeln!(out, "Solved! {}", why.text(self.notation))?;
                }
                Ending::Skipped => {}
                Ending::Quit => break,
            }
            writeln!(
                out,
                "Main line: {}\n",
                self.notation.write(&puzzle.solution)
            )?;
        }
        let solved = counted(solved, "puzzle", "puzzles");
        Ok(writeln!(
            out,
            "You solved {solved}, {unaided} with no wrong move or hint."
        )?)
    }

    fn set(&mut self, puzzle: &Puzzle, input: &mut Input, out: &mut impl Write) -> Result<Ending> {
        let (notation, outcome) = (self.notation, puzzle.score.outcome());
        let start = puzzle.game.position();
        let task = if outcome == Outcome::Win {
            "wins"
        } else {
            "holds the draw"
        };
        output::board(out, &start, puzzle.game.columns().last().copied(), notation)?;
        writeln!(
            out,
            "You are the {}. Find the one move that {task}.",
            side(start.to_move())
        )?;
        let choices = format!(
            "a column ({}), hint, why, skip or quit",
            input::columns(notation)
        );
        let (mut position, mut aids) = (start, 0);
        while !is_solved(start.ply(), outcome, &position) {
            match input.next(&choices)? {
                Command::Drop(column) => match position.play(column) {
                    Err(cause) => input::refuse(column, cause, notation),
                    Ok(after) if self.keeps(&position, column, outcome)? => {
                        position = self.answer(out, puzzle, after, column)?;
                    }
                    Ok(_) => {
                        aids += 1;
                        self.refute(out, &position, column)?;
                    }
                },
                Command::Hint => {
                    aids += 1;
                    let column = notation.label(self.solver.best_move(&position)?);
                    writeln!(out, "Try column {column}.")?;
                }
                Command::Why => {
                    aids += 1;
                    output::reason(out, &self.solver.explain(&position)?, notation)?;
                }
                Command::Skip => return Ok(Ending::Skipped),
                Command::Quit => return Ok(Ending::Quit),
                Command::Undo | Command::Review => note(format_args!("Type {choices}.")),
            }
        }
        Ok(Ending::Solved(aids))
    }

    fn keeps(&mut self, position: &Position, column: u8, outcome: Outcome) -> Result<bool> {
        Ok(self.solver.column_outcomes(position)?[usize::from(column)] == Some(outcome))
    }

    /// Replies to a right move, unless it has solved the puzzle. Returns the new position.
    fn answer(
        &mut self,
        out: &mut impl Write,
        puzzle: &Puzzle,
        mut position: Position,
        mut last: u8,
    ) -> Result<Position> {
        if !is_solved(
            puzzle.game.position().ply(),
            puzzle.score.outcome(),
            &position,
        ) {
            last = self.solver.explain(&position)?.line()[0];
            position = position.play(last)?;
            writeln!(
                out,
                "Right. The machine plays {}.",
                self.notation.label(last)
            )?;
        }
        output::board(out, &position, Some(last), self.notation)?;
        Ok(position)
    }

    fn refute(&mut self, out: &mut impl Write, position: &Position, column: u8) -> Result<()> {
        let why = self.solver.explain_move(position, column)?;
        let (column, harm) = (self.notation.label(column), output::harm(&why));
        write!(out, "No, column {column} {harm}. ")?;
        // The reason for a draw would give the winning move away.
        if why.outcome() == Outcome::Win {
            output::reason(out, &why, self.notation)?;
        }
        Ok(writeln!(out, "Try again.")?)
    }
}
