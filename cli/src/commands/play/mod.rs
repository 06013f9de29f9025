//! `play`: a game against the machine, with hints, undo and a review. It reads plain lines, so it
//! works in any terminal, with a screen reader and through a pipe.

mod input;
mod puzzles;

use crate::{
    answer_text::{self, ending, side},
    console::note,
    draw::draw,
    limits, notation, review_text, signals, solver, units,
    words::{self, parse_difficulty},
};
use anyhow::Result;
use c4_engine::{
    Goal, Level, Notation, Opponent, Player, Position, Solver, Values, json,
    puzzle::{Difficulty, Puzzles},
    reader::{MoveError, notation::AnyReading},
};
use input::{Command, Input};
use puzzles::Trainer;
use std::{
    io::{self, Write},
    sync::{Arc, Mutex, PoisonError},
    time::Duration,
};

#[derive(clap::Args)]
#[group(id = "play")]
pub struct Args {
    /// The game or grid to start from [default: the empty board]
    #[arg(allow_negative_numbers = true)]
    position: Vec<String>,
    /// The side that you play [default: the one to move]
    #[arg(long)]
    side: Option<Side>,
    /// The machine's strength, such as 3 or 2.5; 5 is perfect
    #[arg(long, value_name = "1..5", default_value_t)]
    level: Level,
    /// Fixes the machine's random choices, or the puzzles [default: another each time]
    #[arg(long, value_name = "N")]
    seed: Option<u64>,
    /// Solve puzzles, in which one move wins or holds the draw
    #[arg(long, conflicts_with_all = ["position", "side", "level", "time", "field", "cells", "grid", "first", "bitboards"])]
    puzzles: bool,
    /// The difficulty of the puzzles [default: any]
    #[arg(long, value_name = "1..5", value_parser = parse_difficulty, requires = "puzzles")]
    difficulty: Option<Difficulty>,
    #[command(flatten)]
    solver: solver::Args,
    #[command(flatten)]
    limits: limits::Args,
    #[command(flatten)]
    notation: notation::InputArgs,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Side {
    First,
    Second,
}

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

pub fn run(mut args: Args) -> Result<()> {
    let tablebase = args.solver.tablebase()?;
    if !args.puzzles {
        args.limits.time = args.limits.time.or(tablebase.time_for_a_move());
    }
    let solver = args
        .solver
        .solver(tablebase, Values::Scores, &args.limits)?;
    let options = args.notation.options(solver.board())?;
    let notation = options.notation;
    let seed = args.seed.unwrap_or_else(|| fastrand::u64(..));
    if args.puzzles {
        let puzzles = Puzzles::new(seed, args.difficulty);
        let mut trainer = Trainer {
            solver,
            notation,
            puzzles,
        };
        return trainer.run(&mut anstream::stdout().lock());
    }
    let start = notation::read(&args.position, &options)?.reading;
    let human = match args.side {
        Some(Side::First) => Player::First,
        Some(Side::Second) => Player::Second,
        None => start.position().to_move(),
    };
    let mut session = Session {
        solver,
        time: args.limits.time,
        notation,
        human,
        opponent: Opponent::new(args.level, seed),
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
    session.play(&mut anstream::stdout().lock())
}

impl Session {
    fn play(&mut self, out: &mut impl Write) -> Result<()> {
        let mut input = Input::new(self.notation);
        writeln!(out, "You are the {}.", side(self.human))?;
        if let Some(rules) = words::rules(self.notation.board) {
            writeln!(out, "In this game, {rules}.")?;
        }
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
            note("`review` shows which move decided the game.");
        }
        Ok(())
    }

    fn hint(&mut self, out: &mut impl Write) -> Result<()> {
        let (position, time) = (&self.position, self.time);
        let analysis = (self.solver).analyse(position, Goal::Columns, Values::Scores, time)?;
        Ok(answer_text::write(out, &analysis, self.notation)?)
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
        writeln!(out)?;
        let last = self
            .moves
            .last()
            .copied()
            .or(notation::last_move(&self.start));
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
        if self.position.is_over() {
            "review, undo or quit".to_owned()
        } else {
            format!(
                "a column ({}), hint, undo or quit",
                input::columns(self.notation)
            )
        }
    }
}
