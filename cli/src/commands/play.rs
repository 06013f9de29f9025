//! `play`: a game against perfect play, with hints and undo. It reads plain lines, so it works in
//! any terminal, with a screen reader and through a pipe.

use crate::{
    analysis::{Analysis, ending, side},
    console::note,
    draw::draw,
    lines::Lines,
    notation::{Notation, trimmed},
    solver::{self, Solver},
};
use anyhow::{Context, Result};
use c4_reader::{MoveError, Player, Position};
use std::io::{self, IsTerminal, Write};

#[derive(clap::Args)]
#[group(id = "play")]
pub struct Args {
    /// The moves to start from [default: the empty board]
    moves: Vec<String>,
    /// The side that you play [default: the one to move]
    #[arg(long)]
    side: Option<Side>,
    #[command(flatten)]
    solver: solver::Args,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Side {
    First,
    Second,
}

enum Order {
    /// A column from 0, which may be off the board.
    Drop(u8),
    Hint,
    Undo,
    Quit,
}

struct Game {
    notation: Notation,
    human: Player,
    moves: Vec<u8>,
    position: Position,
    /// The positions in which the human has moved.
    turns: Vec<Position>,
}

pub fn run(args: Args) -> Result<()> {
    args.solver.with_solver(|solver| {
        let (moves, position) = solver.notation.game(&args.moves.join(" "))?;
        let human = match args.side {
            Some(Side::First) => Player::First,
            Some(Side::Second) => Player::Second,
            None => position.to_move(),
        };
        let mut game = Game {
            notation: solver.notation,
            human,
            moves,
            position,
            turns: Vec::new(),
        };
        game.play(solver, &mut anstream::stdout().lock())
    })
}

impl Game {
    fn play(&mut self, solver: &mut Solver, out: &mut impl Write) -> Result<()> {
        let mut lines = Lines::new(io::stdin().lock());
        writeln!(out, "You are the {}.", side(self.human))?;
        self.reply(solver, out)?;
        loop {
            self.prompt();
            let Some(line) = lines.read().context("cannot read standard input")? else {
                note("");
                break;
            };
            match line.ok().and_then(|line| self.order(&line)) {
                Some(Order::Drop(column)) => match self.drop_stone(column) {
                    Ok(()) => self.reply(solver, out)?,
                    Err(cause) => note(format_args!(
                        "Not a move: {}.",
                        self.notation.refusal(column, cause)
                    )),
                },
                Some(Order::Hint) => {
                    Analysis::new(solver, self.position, false)?.write(out, self.notation)?;
                }
                Some(Order::Undo) => match self.turns.pop() {
                    Some(position) => {
                        self.moves.truncate(position.ply().into());
                        self.position = position;
                        self.show(out)?;
                    }
                    None => note("You have no move to take back."),
                },
                Some(Order::Quit) => break,
                None => note(format_args!("Type {}.", self.choices())),
            }
        }
        if !self.moves.is_empty() {
            writeln!(out, "Moves: {}", self.notation.write(&self.moves))?;
        }
        Ok(())
    }

    fn drop_stone(&mut self, column: u8) -> Result<(), MoveError> {
        let next = self.position.play(column)?;
        if self.position.to_move() == self.human {
            self.turns.push(self.position);
        }
        self.moves.push(column);
        self.position = next;
        Ok(())
    }

    /// Makes the machine's move if it has one, and shows the board.
    fn reply(&mut self, solver: &mut Solver, out: &mut impl Write) -> Result<()> {
        if !self.position.is_over() && self.position.to_move() != self.human {
            let column = solver.best_move(&self.position)?;
            self.drop_stone(column)?;
            writeln!(out, "The machine plays {}.", self.notation.label(column))?;
        }
        Ok(self.show(out)?)
    }

    fn show(&self, out: &mut impl Write) -> io::Result<()> {
        writeln!(out)?;
        let last = self.moves.last().copied();
        draw(out, &self.position, last, self.notation)?;
        writeln!(out)?;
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
        match self.position.is_over() {
            true => "undo or quit".to_owned(),
            false => format!("a column ({}), hint, undo or quit", self.notation.columns()),
        }
    }

    fn prompt(&self) {
        if io::stdin().is_terminal() {
            let _ = write!(io::stderr(), "Type {}: ", self.choices());
        }
    }

    fn order(&self, line: &str) -> Option<Order> {
        let word = trimmed(line).to_ascii_lowercase();
        // Where letters head the columns, a column comes before an abbreviation.
        let labelled = (0..self.notation.board.width()).find(|&c| self.notation.label(c) == word);
        Some(match (labelled, word.as_bytes()) {
            (Some(column), _) => Order::Drop(column),
            (_, b"hint" | b"h" | b"?") => Order::Hint,
            (_, b"undo" | b"u") => Order::Undo,
            (_, b"quit" | b"q" | b"exit") => Order::Quit,
            (_, [letter @ b'a'..=b'z']) => Order::Drop(letter - b'a'),
            _ => {
                let number: u8 = word.parse().ok()?;
                Order::Drop(number.wrapping_sub(self.notation.numbering.first()))
            }
        })
    }
}
