//! `play`: a game against the machine, with hints, undo and a review. It reads plain lines, so it
//! works in any terminal, with a screen reader and through a pipe.

use crate::{
    answer::Answer,
    answer_text::{self, ending, side},
    commands::review::review,
    console::note,
    draw::draw,
    json, limits,
    notation::{self, Given, Notation},
    review_text, signals, solver, units, words,
};
use anyhow::Result;
use c4_engine::{AnyPosition, AnySolver, Goal, Level, Player, Values, reader::MoveError};
use c4_records::ErrorKind;
use std::{
    io::{self, IsTerminal, Write},
    sync::{Arc, Mutex, PoisonError},
    time::Duration,
};

/// The time for a move on a board that has no table, where a search could take years.
const DEFAULT_TIME: Duration = Duration::from_secs(2);

#[derive(clap::Args)]
#[group(id = "play")]
pub struct Args {
    /// The game or grid to start from [default: the empty board]
    #[arg(allow_negative_numbers = true)]
    position: Vec<String>,
    /// The side that you play [default: the one to move]
    #[arg(long)]
    side: Option<Side>,
    /// The machine's strength, from 1 to 5; 5 is perfect
    #[arg(long, value_name = "1..5", value_parser = parse_level, default_value = "5")]
    level: Level,
    /// Fixes the machine's random choices; at level 5 it picks among equally good moves
    #[arg(long, value_name = "N")]
    seed: Option<u64>,
    #[command(flatten)]
    solver: solver::Args,
    #[command(flatten)]
    limits: limits::Args,
    #[command(flatten)]
    notation: notation::InputArgs,
}

fn parse_level(text: &str) -> Result<Level, &'static str> {
    let level = text.parse().ok().and_then(Level::new);
    level.ok_or("a level is a number from 1 to 5")
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Side {
    First,
    Second,
}

enum Command {
    /// A column from 0, which may be off the board.
    Drop(u8),
    Hint,
    Undo,
    Review,
    Quit,
}

struct Session {
    solver: AnySolver,
    /// For each move, hint and review.
    time: Option<Duration>,
    notation: Notation,
    human: Player,
    level: Level,
    /// Absent when the machine always plays the same best move.
    random: Option<fastrand::Rng>,
    start: Given,
    /// The moves since the start.
    moves: Vec<u8>,
    position: AnyPosition,
    /// The positions in which the human has moved.
    turns: Vec<AnyPosition>,
    /// What to say on Ctrl-C, which another thread takes.
    stop_message: Arc<Mutex<String>>,
}

pub fn run(mut args: Args) -> Result<()> {
    let tablebase = args.solver.tablebase()?;
    if tablebase.sources().next().is_none() {
        args.limits.time.get_or_insert(DEFAULT_TIME);
    }
    let solver = args
        .solver
        .solver(tablebase, Values::Scores, &args.limits)?;
    let options = args.notation.options(solver.board());
    let notation = options.notation;
    let start = Given::read(&args.position, &options)?;
    let human = match args.side {
        Some(Side::First) => Player::First,
        Some(Side::Second) => Player::Second,
        None => start.position.to_move(),
    };
    let random = match args.seed {
        Some(seed) => Some(fastrand::Rng::with_seed(seed)),
        None if args.level == Level::PERFECT => None,
        None => Some(fastrand::Rng::new()),
    };
    let mut session = Session {
        solver,
        time: args.limits.time,
        notation,
        human,
        level: args.level,
        random,
        position: start.position,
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
        let mut lines = c4_records::Lines::new(io::stdin());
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
            self.prompt();
            let Some(line) = lines.next() else {
                note("");
                break;
            };
            let line = match line {
                Err(error) if error.kind() != ErrorKind::TooLong => return Err(error.into()),
                line => line,
            };
            match line.ok().and_then(|line| self.command(&line)) {
                Some(Command::Drop(column)) => match self.drop_stone(column) {
                    Ok(()) => self.reply(out)?,
                    Err(cause) => {
                        note(format_args!("Not a move: {}.", self.refusal(column, cause)))
                    }
                },
                Some(Command::Hint) => {
                    let wanted = (Goal::Columns, Values::Scores);
                    let answer = Answer::find(&mut self.solver, self.position, wanted, self.time)?;
                    answer_text::write(out, &answer, self.notation)?;
                }
                Some(Command::Undo) => self.undo(out)?,
                Some(Command::Review) => self.review(out)?,
                Some(Command::Quit) => break,
                None => note(format_args!("Type {}.", self.choices())),
            }
        }
        if let Some(game) = self.whole_game().filter(|game| !game.is_empty()) {
            writeln!(out, "Moves: {}", self.notation.write(&game))?;
        }
        Ok(())
    }

    /// The moves from the empty board, unless no game reaches the start.
    fn whole_game(&self) -> Option<Vec<u8>> {
        Some([self.start.game.as_deref()?, &self.moves].concat())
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

    /// The machine's move, and whether the values that it was chosen by are proven.
    fn choose(&mut self) -> Result<(u8, bool)> {
        let (solver, position) = (&mut self.solver, &self.position);
        let random = self.random.as_mut().map(|random| random.u64(..));
        let Some(time) = self.time else {
            let column = match random {
                Some(random) => solver.move_at(self.level, position, random)?,
                None => solver.best_move(position)?,
            };
            return Ok((column, true));
        };
        let goal = match random {
            None => Goal::BestMove,
            Some(_) if self.level == Level::PERFECT => Goal::BestMoves,
            Some(_) => Goal::Columns,
        };
        let analysis = solver.analyse(position, goal, Values::Scores, time)?;
        let column = match random {
            Some(random) => analysis.move_at(self.level, random),
            None => analysis.choice().map(|choice| choice.column),
        };
        let column = column.ok_or(MoveError::GameOver)?;
        Ok((column, analysis.is_proven() || analysis.is_best(column)))
    }

    /// Makes the machine's move if it has one, and shows the board.
    fn reply(&mut self, out: &mut impl Write) -> Result<()> {
        if !self.position.is_over() && self.position.to_move() != self.human {
            let (column, proven) = self.choose()?;
            self.drop_stone(column)?;
            let doubt = if proven { "" } else { " (unproven)" };
            writeln!(
                out,
                "The machine plays {}{doubt}.",
                self.notation.label(column)
            )?;
        }
        self.show(out)?;
        if self.position.is_over() && !self.start.is_grid {
            note("`review` shows which move decided the game.");
        }
        Ok(())
    }

    fn undo(&mut self, out: &mut impl Write) -> io::Result<()> {
        let Some(position) = self.turns.pop() else {
            note("You have no move to take back.");
            return Ok(());
        };
        let kept = position.ply() - self.start.position.ply();
        self.moves.truncate(kept.into());
        self.position = position;
        self.update_stop_message();
        self.show(out)
    }

    fn review(&mut self, out: &mut impl Write) -> Result<()> {
        match self.whole_game() {
            Some(game) if !self.start.is_grid => {
                review_text::write(
                    out,
                    &review(&mut self.solver, &game, self.time)?,
                    self.notation,
                )?;
            }
            _ => note("A review needs every move, and this game began from a grid."),
        }
        Ok(())
    }

    fn show(&self, out: &mut impl Write) -> io::Result<()> {
        writeln!(out)?;
        let last = self.moves.last().copied().or(self.start.last_move());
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

    /// The range of the labels: `1-7`.
    fn columns(&self) -> String {
        let last = self.notation.board.width() - 1;
        format!("{}-{}", self.notation.label(0), self.notation.label(last))
    }

    /// Why a stone cannot be dropped in a column.
    fn refusal(&self, column: u8, cause: MoveError) -> String {
        match cause {
            MoveError::ColumnFull => format!("column {} is full", self.notation.label(column)),
            MoveError::NoSuchColumn => format!(
                "no such column; a {} board has columns {}",
                self.notation.board,
                self.columns()
            ),
            _ => cause.to_string(),
        }
    }

    fn choices(&self) -> String {
        if self.position.is_over() {
            "review, undo or quit".to_owned()
        } else {
            format!("a column ({}), hint, undo or quit", self.columns())
        }
    }

    fn prompt(&self) {
        if io::stdin().is_terminal() {
            let _ = write!(io::stderr(), "Type {}: ", self.choices());
        }
    }

    fn command(&self, line: &str) -> Option<Command> {
        let word = line
            .trim_matches(|c: char| c.is_whitespace() || c == '\u{feff}')
            .to_ascii_lowercase();
        // Where letters head the columns, a column comes before an abbreviation.
        let labelled =
            (0..self.notation.board.width()).find(|&c| self.notation.label(c).to_string() == word);
        Some(match (labelled, word.as_bytes()) {
            (Some(column), _) => Command::Drop(column),
            (_, b"hint" | b"h" | b"?") => Command::Hint,
            (_, b"undo" | b"u") => Command::Undo,
            (_, b"review" | b"r") => Command::Review,
            (_, b"quit" | b"q" | b"exit") => Command::Quit,
            (_, [letter @ b'a'..=b'z']) => Command::Drop(letter - b'a'),
            _ => {
                let number: u8 = word.parse().ok()?;
                Command::Drop(number.wrapping_sub(self.notation.numbering.first()))
            }
        })
    }
}
