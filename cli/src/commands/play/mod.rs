//! `play`: a game against the machine, a drill or puzzles. It reads plain lines, so it works in any
//! terminal, with a screen reader and through a pipe.

mod drill;
mod game;
mod input;
mod output;
mod puzzles;

use crate::{console::refuse_usage, limits, notation, puzzle_choice, solver};
use anyhow::Result;
use c4_engine::{Level, Notation, Opponent, Player, Solver, Values, reader::notation::AnyReading};
use puzzles::Trainer;
use std::time::Duration;

const USAGE: &str = "c4-cli play [OPTIONS] [POSITION]...
       c4-cli play --drill [OPTIONS] [POSITION]...
       c4-cli play --puzzles [OPTIONS]";

#[derive(clap::Args)]
#[group(id = "play")]
#[command(override_usage = USAGE)]
pub struct Args {
    /// The game or grid to start from [default: the empty board]
    #[arg(allow_negative_numbers = true)]
    position: Vec<String>,
    /// The side that you play [default: the one to move; in a drill, the one that wins]
    #[arg(long)]
    side: Option<Side>,
    /// The machine's strength, such as 3 or 2.5; 5 is perfect
    #[arg(long, value_name = "1..5", default_value_t)]
    level: Level,
    /// The machine keeps the outcome, and makes your error likeliest
    #[arg(long, conflicts_with = "level")]
    tricky: bool,
    /// Fixes the machine's random choices, or the puzzles [default: another each time]
    #[arg(long, value_name = "N")]
    seed: Option<u64>,
    /// Keep the win or the draw against tricky, varied replies. A mistake is explained, and taken back
    #[arg(long, conflicts_with_all = ["level", "tricky"])]
    drill: bool,
    /// Solve puzzles, in which one move wins or holds the draw
    #[arg(long, conflicts_with_all = ["side", "level", "tricky", "drill", "time"])]
    puzzles: bool,
    #[command(flatten)]
    choice: puzzle_choice::Args,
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

pub fn run(mut args: Args) -> Result<()> {
    if args.puzzles && !args.position.is_empty() {
        refuse_usage(
            "--puzzles takes no position and no number: it sets puzzles until you quit. For those that arise \
             from a position, write --from POSITION",
        );
    }
    if let Some(flag) = args.choice.given_flag().filter(|_| !args.puzzles) {
        refuse_usage(format_args!(
            "{flag} is for puzzles; add --puzzles, or drop it"
        ));
    }
    let tablebase = args.solver.tablebase()?;
    if !args.puzzles {
        args.limits.time = args.limits.time.or(tablebase.time_for_a_move());
    }
    let mut solver = (args.solver).solver(tablebase, Values::Scores, &args.limits)?;
    let options = args.notation.options(solver.board())?;
    let (notation, time) = (options.notation, args.limits.time);
    let seed = args.seed.unwrap_or_else(|| fastrand::u64(..));
    let out = &mut anstream::stdout().lock();
    if args.puzzles {
        let puzzles = args.choice.puzzles(seed, &args.notation, &mut solver)?;
        let mut trainer = Trainer {
            solver,
            notation,
            puzzles,
        };
        return trainer.run(out);
    }
    let start = notation::read(&args.position, &options)?.reading;
    let side = args.side.map(|side| match side {
        Side::First => Player::First,
        Side::Second => Player::Second,
    });
    let setting = Setting {
        solver,
        time,
        notation,
        start,
    };
    if args.drill {
        return drill::run(setting, side, seed, out);
    }
    let opponent = if args.tricky {
        Opponent::tricky(seed)
    } else {
        Opponent::new(args.level, seed)
    };
    game::run(setting, side, opponent, out)
}

/// What a game and a drill both begin with.
struct Setting {
    solver: Solver,
    /// For each move, and for each other answer.
    time: Option<Duration>,
    notation: Notation,
    start: AnyReading,
}
