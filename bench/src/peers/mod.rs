//! `bench/run peers`: c4 beside the solvers that one would otherwise pick, on the same positions
//! in the same run. Every answer is checked against the set's score.

mod bitbully;
mod solvers;
mod timing;

use crate::files::{Set, map_table, read_sets};
use anyhow::{Result, ensure};
use bitbully::BitBully;
use c4_reader::{Board, Position, Search, Table};
use solvers::{OutcomeProbe, ScoreProbe, TableAndSearch};
use std::{
    path::PathBuf,
    time::{Duration, Instant},
};
use timing::{Policy, Reset, Solver, best_pass};

/// The words of c4's transposition table. That is 64 MiB, and no more than either peer takes.
const MEMORY_WORDS: usize = 8 << 20;

#[derive(clap::Args)]
pub struct Options {
    /// A folder of files of `moves score` lines, such as Pascal Pons's six sets
    #[arg(long, value_name = "FOLDER")]
    sets: PathBuf,
    /// The opening table
    #[arg(long, value_name = "FILE", default_value = concat!(env!("CARGO_MANIFEST_DIR"), "/../engine/opening-7x6.c4t"), hide_default_value = true)]
    opening: PathBuf,
    /// The full table of outcomes
    #[arg(long, value_name = "FILE", default_value = "7x6.c4t")]
    outcomes: PathBuf,
    /// The full table of scores
    #[arg(long, value_name = "FILE", default_value = "7x6-exact.c4t")]
    exact: PathBuf,
    /// Times c4 alone, without the other solvers
    #[arg(long)]
    alone: bool,
    /// When every solver's transposition table is emptied
    #[arg(long, value_enum, default_value = "set")]
    reset: Reset,
    /// Stops a solver after this long on one set, and shows its mean up to there
    #[arg(long, value_name = "SECONDS")]
    give_up: Option<u64>,
}

/// One solver's mean seconds for a position of each set.
struct Row {
    name: &'static str,
    means: Vec<f64>,
    /// For each set, whether it was finished. If not, its mean counts the rest as taking no time.
    finished: Vec<bool>,
    all_correct: bool,
}

pub fn run(options: &Options) -> Result<()> {
    let sets = read_sets(&options.sets)?;
    let files = [
        map_table(&options.opening)?,
        map_table(&options.outcomes)?,
        map_table(&options.exact)?,
    ];
    // Unchecked, as the other solvers' books are.
    let open = |bytes| Table::new(bytes).map(Table::unchecked);
    let [opening, outcomes, exact] = files
        .each_ref()
        .map(|file| file.as_deref().map(open).transpose());
    let (opening, outcomes, exact) = (opening?, outcomes?, exact?);
    let policy = Policy {
        reset: options.reset,
        give_up: options.give_up.map(Duration::from_secs),
    };
    let row = |name, solver: &mut dyn Solver| measure(name, solver, &sets, policy);
    let with_search = |tables| TableAndSearch {
        tables,
        memory: vec![0; MEMORY_WORDS],
    };

    print_header("Mean time (right answers)", &sets);
    let mut peers = Vec::new();
    if !options.alone {
        peers.push(row("connect-four-ai", &mut connect_four_ai::Solver::new())?);
        peers.push(row("bitbully, MTD(f)", &mut BitBully::start("mtdf")?)?);
        peers.push(row(
            "bitbully, null window",
            &mut BitBully::start("null-window")?,
        )?);
    }
    let mut ours = Vec::new();
    if let Some(table) = opening {
        ours.push(row(
            "c4, opening table + search",
            &mut with_search(vec![table]),
        )?);
    }
    if let Some(table) = outcomes {
        ours.push(row(
            "c4, outcome table + search",
            &mut with_search(vec![table]),
        )?);
        ours.push(row(
            "c4, outcome table, outcome only",
            &mut OutcomeProbe(table),
        )?);
    }
    if let (Some(outcomes), Some(opening)) = (outcomes, opening) {
        ours.push(row(
            "c4, both tables + search",
            &mut with_search(vec![outcomes, opening]),
        )?);
    }
    if let Some(table) = exact {
        ours.push(row("c4, exact table", &mut ScoreProbe(table))?);
    }

    if !peers.is_empty() {
        print_ratios(&ours, &peers, &sets);
    }
    if let Some(table) = outcomes {
        time_empty_board(&table)?;
    }
    ensure!(
        ours.iter().all(|row| row.all_correct),
        "c4 gave wrong answers"
    );
    Ok(())
}

fn print_ratios(ours: &[Row], peers: &[Row], sets: &[Set]) {
    println!();
    print_header("Speed against the fastest peer", sets);
    for row in ours {
        let ratios = row.means.iter().enumerate().map(|(set, mean)| {
            let fastest = peers
                .iter()
                .min_by(|a, b| a.means[set].total_cmp(&b.means[set]))
                .expect("there are peers");
            let ratio = fastest.means[set] / mean;
            match (row.finished[set], fastest.finished[set]) {
                (true, true) => format!("{ratio:.1}x"),
                (true, false) => format!("> {ratio:.1}x"),
                (false, _) => "unfinished".to_owned(),
            }
        });
        print_row(row.name, ratios);
    }
}

/// Times a solver on every set, and prints its row.
fn measure(
    name: &'static str,
    solver: &mut dyn Solver,
    sets: &[Set],
    policy: Policy,
) -> Result<Row> {
    let mut row = Row {
        name,
        means: Vec::new(),
        finished: Vec::new(),
        all_correct: true,
    };
    let mut cells = Vec::new();
    for set in sets {
        let pass = best_pass(solver, set, policy)?;
        let mean = pass.time.as_secs_f64() / set.cases.len() as f64;
        let finished = pass.answered == set.cases.len();
        let shown = show_time(pass.time.as_secs_f64() / pass.answered as f64);
        cells.push(if finished {
            format!("{shown} ({})", pass.correct)
        } else {
            format!("{shown} ({} of the first {})", pass.correct, pass.answered)
        });
        row.finished.push(finished);
        row.means.push(mean);
        row.all_correct &= pass.correct == pass.answered;
    }
    print_row(name, cells);
    Ok(row)
}

fn time_empty_board(table: &Table<&[u8]>) -> Result<()> {
    let mut memory = vec![0; MEMORY_WORDS];
    let mut search = Search::new(&mut memory);
    let start = Instant::now();
    let score = search.score(table, &Position::new(Board::STANDARD))?;
    let (time, nodes) = (show_time(start.elapsed().as_secs_f64()), search.nodes());
    println!("\nThe empty board, outcome table + search: score {score} in {time}, {nodes} nodes");
    Ok(())
}

/// A time with three significant digits.
fn show_time(seconds: f64) -> String {
    let (value, unit) = [(1.0, "s"), (1e3, "ms"), (1e6, "µs")]
        .into_iter()
        .map(|(scale, unit)| (seconds * scale, unit))
        .find(|&(value, _)| value >= 1.0)
        .unwrap_or((seconds * 1e9, "ns"));
    let decimals = usize::from(value < 10.0) + usize::from(value < 100.0);
    format!("{value:.decimals$} {unit}")
}

fn print_header(title: &str, sets: &[Set]) {
    print_row(title, sets.iter().map(|set| set.name.clone()));
    println!("|---|{}", "---:|".repeat(sets.len()));
}

fn print_row(name: &str, cells: impl IntoIterator<Item = String>) {
    println!("| {name} | {} |", Vec::from_iter(cells).join(" | "));
}
