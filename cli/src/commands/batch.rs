//! `batch`: one position a line, each answered at once in the form of Pascal Pons's solver. A bad
//! line is reported and passed over; a damaged table ends the run.

use crate::{
    console::{Reported, complain, is_closed_pipe, note},
    lines::Lines,
    notation::{self, Notation, is_empty, trimmed},
    solver,
    units::counted,
};
use anyhow::{Context, Result, ensure};
use c4_engine::{Position, Solver, Value};
use std::{
    fs::File,
    io::{self, BufRead, BufReader, IsTerminal, Write},
    path::PathBuf,
};

/// The score that stands for a full column.
const FULL: i32 = -1000;

#[derive(clap::Args)]
#[group(id = "batch")]
pub struct Args {
    /// The positions, one a line [default: standard input]
    file: Option<PathBuf>,
    /// Give a score for each column, and -1000 for a full one
    #[arg(short, long, conflicts_with = "check")]
    analyze: bool,
    /// Give only -1, 0 or 1
    #[arg(short, long)]
    weak: bool,
    /// Read `moves score` lines, and report those whose score is wrong
    #[arg(long)]
    check: bool,
    #[command(flatten)]
    solver: solver::Args,
    #[command(flatten)]
    notation: notation::InputArgs,
}

#[derive(Default)]
struct Tally {
    matches: u64,
    mismatches: u64,
    bad_lines: u64,
}

pub fn run(args: Args) -> Result<()> {
    let mut tally = Tally::default();
    let mut solver = args.solver.solver(solver::values(args.weak))?;
    match answer_all(&args, &mut solver, &mut tally) {
        // A reader that leaves early does not undo the failures that were already found.
        Err(error) if !is_closed_pipe(&error) => Err(error),
        _ if tally.mismatches + tally.bad_lines > 0 => Err(Reported.into()),
        _ => Ok(()),
    }
}

/// The input, and its name for messages.
fn open(args: &Args) -> Result<(Box<dyn BufRead>, String)> {
    if let Some(path) = args.file.as_ref().filter(|path| path.as_os_str() != "-") {
        let name = path.display().to_string();
        ensure!(
            !path.is_dir(),
            "{name} is a directory; name a file with one position a line"
        );
        let file = File::open(path).with_context(|| format!("cannot open {name}"))?;
        return Ok((Box::new(BufReader::new(file)), name));
    }
    if io::stdin().is_terminal() {
        let end = if cfg!(windows) { "Ctrl-Z" } else { "Ctrl-D" };
        note(format_args!(
            "Waiting for positions on the terminal, one a line, such as 4453. {end} ends."
        ));
    }
    Ok((Box::new(io::stdin().lock()), "standard input".to_owned()))
}

fn answer_all(args: &Args, solver: &mut Solver, tally: &mut Tally) -> Result<()> {
    let (input, name) = open(args)?;
    // Stdout is flushed at each line's end, which a program that drives this one relies on.
    let (mut lines, mut out) = (Lines::new(input), io::stdout().lock());
    let mut number = 0u64;
    while let Some(line) = lines
        .read()
        .with_context(|| format!("cannot read {name}"))?
    {
        number += 1;
        if args.check && line.as_deref().is_ok_and(is_empty) {
            continue;
        }
        let parsed = line.map_err(anyhow::Error::from).and_then(|line| {
            let question = question(&line, args.notation.on(solver.board()), args.check)?;
            Ok((line, question))
        });
        match parsed {
            Err(error) => {
                tally.bad_lines += 1;
                complain(format_args!("line {number}: {error:#}"));
            }
            Ok((line, (position, None))) => {
                let scores = scores(args, solver, &position)?;
                writeln!(out, "{} {scores}", trimmed(&line))?;
            }
            Ok((line, (position, Some(given)))) => {
                let found = i32::from(solver.value(&position, solver::values(args.weak))?.number());
                if found == if args.weak { given.signum() } else { given } {
                    tally.matches += 1;
                } else {
                    tally.mismatches += 1;
                    let line = trimmed(&line);
                    writeln!(out, "line {number}: {line}: the score is {found}")?;
                }
            }
        }
    }
    if args.check {
        let total = tally.matches + tally.mismatches;
        ensure!(total > 0, "{name} has no `moves score` line to check");
        write!(out, "{} of {total} match", tally.matches)?;
        if tally.bad_lines > 0 {
            write!(
                out,
                "; {}",
                counted(tally.bad_lines, "bad line", "bad lines")
            )?;
        }
        writeln!(out)?;
    }
    Ok(())
}

/// The unfinished position of a line, and with `check` its given score.
fn question(line: &str, notation: Notation, check: bool) -> Result<(Position, Option<i32>)> {
    let parsed = match check {
        true => notation.scored(line).map(|(at, score)| (at, Some(score))),
        false => notation.game(line).map(|(_, at)| (at, None)),
    };
    let (position, score) = match parsed {
        Err(error) if reads_as_words(line, notation) => {
            let start: String = trimmed(line).chars().take(40).collect();
            let advice = format!("{start:?} looks like a title; remove it. As a position");
            return Err(error.context(advice));
        }
        parsed => parsed?,
    };
    ensure!(
        !position.is_over(),
        "move {}: the game is over with this move, so no score is left to find",
        position.ply()
    );
    Ok((position, score))
}

/// Whether a line that is no link has several letters, and not only those of columns.
fn reads_as_words(line: &str, notation: Notation) -> bool {
    let letters = || line.chars().filter(|c| c.is_alphabetic());
    let is_column = |letter: char| {
        let column = u32::from(letter.to_ascii_lowercase()).wrapping_sub('a'.into());
        column < notation.board.width().into()
    };
    !line.contains("pos=") && letters().count() > 2 && !letters().all(is_column)
}

fn scores(args: &Args, solver: &mut Solver, position: &Position) -> Result<String> {
    if !args.analyze {
        return Ok(solver
            .value(position, solver::values(args.weak))?
            .number()
            .to_string());
    }
    let columns = solver.column_values(position, solver::values(args.weak))?;
    let score = |value: Option<Value>| {
        value
            .map_or(FULL, |value| value.number().into())
            .to_string()
    };
    Ok(columns.into_iter().map(score).collect::<Vec<_>>().join(" "))
}
