//! The benchmarks of the Python package. Scripts beside `bench/run` time it from inside Python.

use crate::{
    batch::{Positions, time},
    venv,
};
use anyhow::{Context, Result, ensure};
use c4_engine::{Board, Tablebase, Values, batch::Batch};
use c4_reader::Position;
use std::{
    fs,
    io::{BufRead, BufReader, Write},
    num::NonZeroUsize,
    path::PathBuf,
    process::{Command, Stdio},
};

/// Each time is the best of this many passes. The first brings the table into memory.
const PASSES: usize = 10;

#[derive(clap::Args)]
struct Interpreter {
    /// A Python that has the packages [default: install them under bench/target]
    #[arg(long, value_name = "PROGRAM")]
    python: Option<PathBuf>,
}

impl Interpreter {
    fn script(&self, name: &str) -> Result<Command> {
        let mut command = Command::new(self.python.clone().map_or_else(venv::with_package, Ok)?);
        command.arg(venv::in_bench(name));
        Ok(command)
    }
}

#[derive(clap::Args)]
pub struct LoopsOptions {
    /// A folder of files of `moves score` lines, such as Pascal Pons's six sets
    #[arg(long, value_name = "FOLDER")]
    sets: PathBuf,
    #[command(flatten)]
    interpreter: Interpreter,
}

pub fn loops(options: &LoopsOptions) -> Result<()> {
    venv::succeed(
        options
            .interpreter
            .script("time_loops.py")?
            .arg(&options.sets),
    )
}

#[derive(clap::Args)]
pub struct ArraysOptions {
    /// The table of every 7x6 score
    #[arg(default_value = "7x6-exact.c4t")]
    table: PathBuf,
    /// The threads of each batch
    #[arg(long, default_value = "2")]
    threads: NonZeroUsize,
    #[command(flatten)]
    positions: Positions,
    #[command(flatten)]
    interpreter: Interpreter,
}

/// The kinds of input that `time_arrays.py` knows.
const KINDS: [&str; 4] = ["int8", "float32", "pettingzoo", "open_spiel"];

pub fn arrays(options: &ArraysOptions) -> Result<()> {
    let tablebase = Tablebase::open([&options.table], Some(Board::STANDARD))?;
    ensure!(
        (0..Board::STANDARD.cells()).all(|ply| tablebase.holds(ply) == Some(Values::Scores)),
        "the table lacks scores; `c4-cli build --board 7x6 --values exact` makes one that has all"
    );
    let positions = options.positions.draw()?;
    let mut batch_options = c4_engine::Options::default();
    batch_options.threads = options.threads;
    let mut batch = Batch::with_options(tablebase, &batch_options);
    let mut scores = vec![0; positions.len()];
    let mut rust_pass = |scores: &mut [i8]| {
        time(|| Ok(batch.fill_values(scores, Values::Scores, |row| Some(positions[row].into()))?))
    };
    rust_pass(&mut scores)?;

    let file = tempfile::NamedTempFile::new()?;
    let cells = positions.iter().flat_map(cells);
    fs::write(
        &file,
        Vec::from_iter(scores.iter().map(|&score| score as u8).chain(cells)),
    )?;
    let mut python = options.interpreter.script("time_arrays.py")?;
    python
        .arg(&options.table)
        .arg(file.path())
        .arg(options.threads.to_string());
    let mut python = python
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .spawn()?;
    let mut requests = python.stdin.take().context("no pipe to Python")?;
    let mut answers = BufReader::new(python.stdout.take().context("no pipe from Python")?).lines();

    // The variants take turns, so that a busy spell of the machine slows them all alike.
    let mut rust = f64::INFINITY;
    let mut best = [f64::INFINITY; KINDS.len()];
    for _ in 0..PASSES {
        for (kind, best) in KINDS.iter().zip(&mut best) {
            writeln!(requests, "{kind}")?;
            *best = best.min(answers.next().context("Python gave no answer")??.parse()?);
        }
        rust = rust.min(rust_pass(&mut scores)?);
    }
    drop(requests);
    python.wait()?;

    let millions = |seconds: f64| positions.len() as f64 / seconds / 1e6;
    println!("| Input | Boards a second | Share of Rust's rate |\n|---|---:|---:|");
    println!("| Positions, in Rust | {:.1} M | |", millions(rust));
    for (kind, seconds) in KINDS.iter().zip(best) {
        let share = 100.0 * rust / seconds;
        println!("| `{kind}` | {:.1} M | {share:.0}% |", millions(seconds));
    }
    Ok(())
}

/// By rows from the top: 0 if free, 1 for the first player and 2 for the second.
fn cells(position: &Position) -> impl Iterator<Item = u8> {
    let board = position.board();
    let rows = (0..board.height()).rev();
    rows.flat_map(move |row| (0..board.width()).map(move |column| position.cell(column, row)))
        .map(|owner| owner.map_or(0, |player| 1 + player as u8))
}
