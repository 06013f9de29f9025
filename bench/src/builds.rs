//! Whole builds, the paper's solver beside them, and the kernel alone.

use anyhow::{Context, Result, anyhow, ensure};
use c4_builder::{Options as BuildOptions, Solution, build, info};
use c4_reader::{Board, Position, Table, Values};
use std::{fs, num::NonZeroUsize, time::Instant};

#[derive(clap::Args)]
pub struct Options {
    /// The boards
    #[arg(default_values = ["5x5", "6x5", "6x6"])]
    boards: Vec<Board>,
    /// Solve for exact scores
    #[arg(long)]
    exact: bool,
    /// The numbers of threads to build with, such as 1,2 [default: one for each core]
    #[arg(long, value_delimiter = ',')]
    threads: Vec<NonZeroUsize>,
}

impl Options {
    fn build(&self, board: Board) -> BuildOptions {
        let mut build = BuildOptions::new(board);
        build.values = if self.exact {
            Values::Scores
        } else {
            Values::Outcomes
        };
        build
    }
}

/// The process's peak memory so far, where Linux tells it.
fn peak_megabytes() -> Option<String> {
    let status = fs::read_to_string("/proc/self/status").ok()?;
    let kilobytes = status
        .lines()
        .find_map(|line| line.strip_prefix("VmHWM:")?.strip_suffix("kB"))?;
    Some(format!(
        "{:.0} MB",
        kilobytes.trim().parse::<f64>().ok()? * 1024.0 / 1e6
    ))
}

/// Builds each board on each number of threads, and prints a row for each build.
pub fn whole(options: &Options) -> Result<()> {
    println!(
        "| Board | Threads | Time | Peak memory so far | Nodes solved | Nodes stored | Table | First player |"
    );
    println!("|---|---:|---:|---:|---:|---:|---:|---|");
    for &board in &options.boards {
        let mut settings = options.build(board);
        let mut thread_counts = options.threads.clone();
        if thread_counts.is_empty() {
            thread_counts.push(settings.threads);
        }
        for threads in thread_counts {
            settings.threads = threads;
            let folder = tempfile::tempdir()?;
            let path = folder.path().join("table.c4t");
            let start = Instant::now();
            let report = build(&settings, &path, |_| {})?;
            let seconds = start.elapsed().as_secs_f64();
            let peak = peak_megabytes().unwrap_or_default();
            let map = crate::files::map_table(&path)?.context("the table has vanished")?;
            let stored: u64 = info(&map)?.plies.iter().map(|ply| ply.nodes).sum();
            let outcome = Table::new(&map)?.probe(&Position::new(board))?;
            let (solved, megabytes) = (report.nodes_solved, report.bytes as f64 / 1e6);
            println!(
                "| {board} | {threads} | {seconds:.1} s | {peak} | {solved} | {stored} | {megabytes:.1} MB | {outcome} |"
            );
        }
    }
    Ok(())
}

#[derive(clap::Args)]
pub struct PaperOptions {
    /// The board, 6x5 at most
    #[arg(default_value = "5x5")]
    board: Board,
}

/// Solves a board both ways on every core. Only the build writes a file.
pub fn beside_paper(options: &PaperOptions) -> Result<()> {
    let settings = BuildOptions::new(options.board);
    let empty = Position::new(options.board);
    let folder = tempfile::tempdir()?;
    let path = folder.path().join("table.c4t");
    let start = Instant::now();
    build(&settings, &path, |_| {})?;
    let ours = start.elapsed().as_secs_f64();

    let start = Instant::now();
    let paper = c4_tests::paper::solve(options.board, settings.threads.get().try_into()?)
        .map_err(|_| anyhow!("the paper's solver ran out of nodes; try a smaller board"))?;
    let theirs = start.elapsed().as_secs_f64();

    let outcome = Table::new(&fs::read(&path)?)?.probe(&empty)?;
    ensure!(paper.outcome(&empty) == Some(outcome), "the solvers differ");
    println!("| Board | The paper's solver | build | Ratio |\n|---|---:|---:|---:|");
    let (board, ratio) = (options.board, theirs / ours);
    println!("| {board} | {theirs:.1} s | {ours:.2} s | {ratio:.0}x |");
    Ok(())
}

#[derive(clap::Args)]
pub struct KernelOptions {
    /// The board, whose diagrams must all fit in memory
    #[arg(default_value = "6x5")]
    board: Board,
}

/// Solves on one thread, without pruning or writing.
pub fn kernel(options: &KernelOptions) -> Result<()> {
    println!("| Path | Nodes | Time for each node |\n|---|---:|---:|");
    for (path, portable) in [("default", false), ("portable", true)] {
        let mut settings = BuildOptions::new(options.board);
        settings.portable = portable;
        let start = Instant::now();
        let solution = Solution::with_options(&settings)?;
        let nanoseconds = start.elapsed().as_secs_f64() * 1e9 / solution.nodes() as f64;
        println!("| {path} | {} | {nanoseconds:.0} ns |", solution.nodes());
    }
    Ok(())
}
