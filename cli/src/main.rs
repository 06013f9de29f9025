//! The `c4-cli` program: picks the subcommand and turns its result into an exit status.
//! Results go to stdout and all else to stderr.

mod answer_text;
mod commands;
mod console;
mod draw;
mod explanation_text;
mod limits;
mod memory;
mod meter;
mod notation;
mod puzzle_choice;
mod replace;
mod review_text;
mod signals;
mod solver;
mod table_file;
mod units;
mod wait;
mod words;

use c4_records::printable;
use clap::{Parser, Subcommand};
use commands::{
    batch, build, completions, count, export, info, matches, order, play, probe, puzzles, review,
    sample, serve, split, strategy, trim, verify,
};
use console::{Reported, complain, is_closed_pipe};
use std::{env, io, process::ExitCode};

/// A build frees millions of arrays of every length, which system allocators are slow to reuse.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

/// Builds and probes Connect Four tablebases.
#[derive(Parser)]
#[command(
    name = "c4-cli",
    version,
    after_help = "Examples:\n  c4-cli probe 4453\n  c4-cli play\n  c4-cli build --board 5x4"
)]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    /// Show a position with its outcome, every column's value and the best moves
    Probe(probe::Args),
    /// Score many positions: lines, CSV or JSON Lines, from a file or standard input
    Batch(batch::Args),
    /// Play a game against the machine, a drill or puzzles
    Play(play::Args),
    /// Play two levels or programs against each other, and say which is stronger
    Match(matches::Args),
    /// Judge each move of a game or a file of games, and show the one that decided it
    Review(review::Args),
    /// Find positions in which exactly one move wins or holds the draw, as CSV
    Puzzles(puzzles::Args),
    /// Answer over HTTP, as gamesolver.org does and in JSON
    Serve(serve::Args),
    /// List every unfinished position of a ply with its value, as CSV
    Export(export::Args),
    /// Draw positions at random with their values, as CSV
    Sample(sample::Args),
    /// Solve a board and write its table
    Build(build::Args),
    /// Find an order of the cells that makes a build faster and its table smaller
    Order(order::Args),
    /// Make a smaller table that still answers every position, or upgrade one to the newest format
    Trim(trim::Args),
    /// Cut a table into pieces, for a host that limits the size of a file
    Split(split::Args),
    /// Find the few moves that make a small device a perfect player
    Strategy(strategy::Args),
    /// Describe a table
    Info(info::Args),
    /// Check every checksum and block of a table, and a sample of its values
    Verify(verify::Args),
    /// Count the unique positions of a board
    Count(count::Args),
    /// Print a completion script for a shell
    Completions(completions::Args),
}

/// The arguments, or else a usage error and the program's end.
fn arguments() -> Cli {
    Cli::try_parse().unwrap_or_else(|error| {
        // The error quotes an argument as it is, so the one to show is that of their printable forms.
        let shown = env::args_os().map(|word| printable(&word.to_string_lossy()).into_owned());
        let shown = Cli::try_parse_from(shown).err();
        shown.unwrap_or(clap::Error::new(error.kind())).exit()
    })
}

fn main() -> ExitCode {
    memory::explain_exhaustion();
    let result = match arguments().command {
        Command::Probe(args) => probe::run(args),
        Command::Batch(args) => batch::run(args),
        Command::Play(args) => play::run(args),
        Command::Match(args) => matches::run(args),
        Command::Review(args) => review::run(args),
        Command::Puzzles(args) => puzzles::run(args),
        Command::Serve(args) => serve::run(args),
        Command::Strategy(args) => strategy::run(args),
        Command::Export(args) => export::run(args),
        Command::Sample(args) => sample::run(args),
        Command::Build(args) => build::run(args),
        Command::Order(args) => order::run(args),
        Command::Trim(args) => trim::run(args),
        Command::Split(args) => split::run(args),
        Command::Info(args) => info::run(args),
        Command::Verify(args) => verify::run(args),
        Command::Count(args) => count::run(args),
        Command::Completions(args) => completions::run(args),
    };
    match result {
        Ok(()) => return ExitCode::SUCCESS,
        Err(error) if is_closed_pipe(&error) => return ExitCode::SUCCESS,
        Err(error) if error.is::<Reported>() => {}
        Err(error) if notation::is_usage_error(&error) => {
            complain(error);
            return ExitCode::from(2);
        }
        // Every other use of a file adds its name to the error.
        Err(error) if error.chain().next().is_some_and(|e| e.is::<io::Error>()) => {
            complain(format_args!("cannot write the output: {error}"));
        }
        Err(error) => complain(format_args!("{error:#}")),
    }
    ExitCode::FAILURE
}
