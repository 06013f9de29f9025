//! The half of training that needs the rules: it makes samples, and batches of them. `train.py` runs it.

mod batches;
mod exact;
mod sample;
mod self_play;

use anyhow::{Context, Result, ensure};
use c4_reader::{AnyBoard, AnySearch, Network, Table};
use clap::{Parser, Subcommand};
use fastrand::Rng;
use sample::Sample;
use std::{
    cell::Cell,
    fs,
    io::{self, Write},
    path::{Path, PathBuf},
    time::Instant,
};

/// The words of the exact search's tables, and of the best-first search's graph for each visit.
const PROVER_WORDS: usize = 1 << 18;
const GRAPH_WORDS_PER_VISIT: usize = 64;

/// Makes the samples from which the network learns, on standard output.
#[derive(Parser)]
struct Arguments {
    #[arg(long, default_value_t = 0)]
    seed: u64,
    /// The network that plays
    #[arg(long)]
    weights: Option<PathBuf>,
    #[command(subcommand)]
    job: Job,
}

#[derive(Subcommand)]
enum Job {
    /// Labels positions by a table that has every ply
    Label { table: PathBuf, count: usize },
    /// Lets the network's search play itself
    Play {
        board: AnyBoard,
        seconds: f32,
        visits: u32,
    },
    /// Prints the mean cross-entropy of the network on the outcomes in a file of samples
    Loss { file: PathBuf },
    /// Draws batches from files of samples
    Batches {
        count: usize,
        size: usize,
        files: Vec<PathBuf>,
    },
}

fn main() -> Result<()> {
    let Arguments { seed, weights, job } = Arguments::parse();
    let weights = weights.as_deref().map(read).transpose()?;
    let network = weights.as_deref().map(|file| {
        Network::new(file)
            .context("the weights have another layout; write them again with train.py")
    });
    let network = network.transpose()?;
    let (random, out) = (&mut Rng::with_seed(seed), &mut io::stdout().lock());
    let mut samples = Vec::<Sample>::new();
    match job {
        Job::Label { table, count } => {
            let bytes = read(&table)?;
            let table = Table::new(&bytes[..])?;
            check(table.board().to_any())?;
            while samples.len() < count {
                exact::play(&table, network, random, &mut samples)?;
            }
        }
        Job::Play {
            board,
            seconds,
            visits,
        } => {
            check(board)?;
            let (mut memory, began) = (vec![0; PROVER_WORDS], Instant::now());
            let mut player = self_play::Player {
                board,
                network: network.context("play needs --weights")?,
                visits,
                prover: AnySearch::new(&mut memory),
                graph: vec![Cell::new(0); GRAPH_WORDS_PER_VISIT * visits as usize],
            };
            while began.elapsed().as_secs_f32() < seconds {
                player.play(random, &mut samples)?;
            }
        }
        Job::Loss { file } => {
            let loss = sample::loss(
                &read_samples(&file)?,
                network.context("loss needs --weights")?,
            )?;
            return Ok(writeln!(out, "{loss:.4}")?);
        }
        Job::Batches { count, size, files } => {
            for file in files {
                samples.extend(read_samples(&file)?);
            }
            return batches::write(&samples, (count, size), random, out);
        }
    }
    Ok(out.write_all(bytemuck::cast_slice(&samples))?)
}

fn read(path: &Path) -> Result<Vec<u8>> {
    fs::read(path).with_context(|| format!("cannot read {}", path.display()))
}

fn read_samples(path: &Path) -> Result<Vec<Sample>> {
    Ok(bytemuck::pod_collect_to_vec(&read(path)?))
}

fn check(board: AnyBoard) -> Result<()> {
    ensure!(
        Network::knows(board) && board.cells() >= 24,
        "cannot learn from {board}; take the plain rules, 4 to 16 columns, 4 rows or more, and 24 cells or more"
    );
    Ok(())
}
