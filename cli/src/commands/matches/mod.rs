//! `match`: two players play random openings from both sides, and their difference in strength is worked out.

mod game;
mod program;
mod report;
mod score;

use crate::{
    console::{note, refuse_usage, write_json},
    limits,
    meter::Meter,
    notation, solver,
    units::parse_seconds,
};
use anyhow::{Context, Result};
use c4_engine::{Game, Level, Opponent, Player, Tablebase};
use c4_reader::Numbering;
use fastrand::Rng;
use game::{Contestant, Mind, new_opening, play};
use program::Program;
use report::{append, object, record, refuse_to_replace, write_result};
use score::Score;
use std::{collections::HashSet, io, path::PathBuf, time::Duration};

#[derive(clap::Args)]
#[group(id = "match")]
pub struct Args {
    /// A level from 1 to 5, `tricky`, or a shell command. That is sent each game so far on a line, such as 4453, and
    /// answers on a line with its column
    #[arg(required = true, num_args = 2, value_name = "PLAYER", value_parser = parse_entrant, action = clap::ArgAction::Set)]
    players: Vec<Entrant>,
    /// The games to play. Each opening serves two, with the sides swapped
    #[arg(long, value_name = "N", default_value_t = 100, value_parser = clap::value_parser!(u32).range(1..))]
    games: u32,
    /// The time for a move. A command is not told it, and loses if it is over a quarter of a second late
    #[arg(long, value_name = "SECONDS", value_parser = parse_seconds, default_value = "1")]
    time: Duration,
    /// Fixes the openings, and the random choices of a level [default: another each time]
    #[arg(long, value_name = "N")]
    seed: Option<u64>,
    /// The threads of a level [default: one for each core]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=1024))]
    threads: Option<u16>,
    /// Write the games to a file, which `review` reads
    #[arg(short, long, value_name = "FILE")]
    out: Option<PathBuf>,
    /// Replace that file, if it holds anything
    #[arg(short, long, requires = "out")]
    yes: bool,
    /// Print one JSON object
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    solver: solver::Args,
    #[command(flatten)]
    notation: notation::ColumnArgs,
}

#[derive(Clone)]
enum Entrant {
    Level(Level),
    Tricky,
    Command(String),
}

fn parse_entrant(text: &str) -> Result<Entrant, String> {
    if text.trim() == "tricky" {
        return Ok(Entrant::Tricky);
    }
    if text.trim().is_empty() || text.parse::<f32>().is_ok() {
        let level = text.parse().map(Entrant::Level);
        return level.map_err(|error| error.to_string());
    }
    Ok(Entrant::Command(text.to_owned()))
}

pub fn run(args: Args) -> Result<()> {
    let is_command = |entrant: &Entrant| matches!(entrant, Entrant::Command(_));
    if args.threads.is_some() && args.players.iter().all(is_command) {
        refuse_usage("--threads is for a level, and neither player is one; drop it");
    }
    let tablebase = args.solver.tablebase()?;
    let notation = args.notation.notation(tablebase.board());
    let seed = args.seed.unwrap_or_else(|| fastrand::u32(..).into());
    let mut random = Rng::with_seed(seed);
    let mut contestant = |index| args.contestant(&args.players[index], &tablebase, random.u64(..));
    let mut pair = [contestant(0)?, contestant(1)?];
    if let Some(path) = &args.out {
        refuse_to_replace(path, args.yes)?;
    }

    let (mut score, mut meter, mut file) = (Score::default(), Meter::new(), None);
    let (mut opening, mut seen) = (Game::new(notation.board), HashSet::new());
    for number in 1..=args.games {
        let [one, two] = &mut pair;
        let (mut sides, side_of_one) = if number % 2 == 1 {
            opening = new_opening(notation.board, &mut random, &mut seen);
            ([one, two], Player::First)
        } else {
            ([two, one], Player::Second)
        };
        let ending = play(opening, &mut sides, args.time, notation)?;
        if let Some(fault) = &ending.fault {
            let loser = &sides[usize::from(ending.game.position().ply() % 2)];
            let game = notation.write(ending.game.columns());
            meter.note(format_args!(
                "Game {number}, after {game}: {} {fault}, and loses.",
                loser.name
            ));
        }
        if let Some(path) = &args.out {
            // The file is made only now, so that a player that cannot start costs no old one.
            // Digits from 0 could be read as another game, and letters cannot.
            let mut notation = notation;
            notation.letters |= notation.numbering == Numbering::FromZero;
            let text = record(number, &ending, &sides, notation);
            append(&mut file, path, &text)
                .with_context(|| format!("cannot write {}", path.display()))?;
        }
        score.add(ending.winner().map(|winner| winner == side_of_one));
        let (wins, draws, losses) = (score.wins, score.draws, score.losses);
        meter.update(
            format_args!("+{wins} ={draws} -{losses}"),
            f64::from(number) / f64::from(args.games),
        );
    }
    drop(meter);
    if args.seed.is_none() && !args.json {
        note(format_args!("--seed {seed} gives these openings again."));
    }
    let out = &mut io::stdout().lock();
    if args.json {
        return Ok(write_json(
            out,
            &object(&score, &pair, notation.board, seed),
        )?);
    }
    Ok(write_result(out, &score, &pair)?)
}

impl Args {
    fn contestant(
        &self,
        entrant: &Entrant,
        tablebase: &Tablebase,
        seed: u64,
    ) -> Result<Contestant> {
        let own = |opponent| -> Result<Mind> {
            let mut solver = self.solver.silent_solver(tablebase.clone())?;
            solver.set_threads(limits::threads(self.threads));
            Ok(Mind::Own((solver, opponent).into()))
        };
        let (name, mind) = match entrant {
            Entrant::Level(level) => (format!("level {level}"), own(Opponent::new(*level, seed))?),
            Entrant::Tricky => ("tricky".to_owned(), own(Opponent::tricky(seed))?),
            Entrant::Command(command) => (command.clone(), Mind::Program(Program::new(command))),
        };
        Ok(Contestant {
            name,
            mind,
            moves: 0,
            thought: Duration::ZERO,
            forfeits: 0,
        })
    }
}
