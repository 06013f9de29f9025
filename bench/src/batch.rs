//! `bench/run batch`: batches of probes beside single ones, on one thread and the same positions.
//! Every answer of a batch is compared with the single probe's.

use crate::files::map_table;
use anyhow::{Context, Result, ensure};
use c4_engine::{
    Instructions, Tablebase,
    batch::Batch,
    sample::{self, Sampler},
};
use c4_reader::{
    Board, Position, Table, Values,
    format::{Settled, settle},
};
use fastrand::Rng;
use std::{num::NonZeroUsize, ops::RangeInclusive, path::PathBuf, time::Instant};

/// The plies that hold nearly all of a 7x6 table's bytes.
const PLIES: RangeInclusive<u8> = 13..=33;

/// A random game starts again after this many refused moves in a row, since it may have none left.
const MOST_MISSES: u32 = 30;

/// Each time is the best of this many passes. The first brings the table into memory.
const PASSES: usize = 4;

#[derive(clap::Args)]
pub struct Options {
    /// A table of every 7x6 position, with outcomes or scores
    #[arg(default_value = "7x6.c4t")]
    table: PathBuf,
    #[command(flatten)]
    positions: Positions,
}

#[derive(clap::Args)]
pub struct Positions {
    /// The number of positions, of plies 13 to 33
    #[arg(long, default_value_t = 1_000_000)]
    positions: usize,
    /// How they are drawn
    #[arg(long, value_enum, default_value = "quiet")]
    from: Source,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Source {
    /// From random games, where neither side has a playable threat: each needs the table
    Quiet,
    /// As `c4-cli sample` does: most need no table
    Uniform,
}

impl Positions {
    pub fn draw(&self) -> Result<Vec<Position>> {
        match self.from {
            Source::Quiet => {
                let mut rng = Rng::with_seed(1);
                let one = |_| quiet_position(rng.u8(PLIES), &mut rng);
                Ok((0..self.positions).map(one).collect())
            }
            Source::Uniform => {
                let mut options = sample::Options::default();
                options.plies = Some(PLIES);
                let mut batch = Batch::new(Tablebase::new(Board::STANDARD.into()));
                let mut sampler = Sampler::new(Board::STANDARD.into(), &options)?;
                let games = sampler.draw(self.positions, &mut batch)?;
                Ok(games
                    .iter()
                    .flat_map(|game| game.position().fit())
                    .collect())
            }
        }
    }
}

/// A quiet position of this ply, from a new game in which the sides block threats and otherwise move
/// at random.
fn quiet_position(ply: u8, rng: &mut Rng) -> Position {
    let start = Position::new(Board::STANDARD);
    let mut position = start;
    let mut misses = 0;
    loop {
        if position.ply() == ply && settle(&position) == Settled::Quiet {
            return position;
        }
        if position.ply() == ply || misses == MOST_MISSES {
            position = start;
            misses = 0;
        }
        match position.play(rng.u8(..Board::STANDARD.width())) {
            Ok(next) if !matches!(settle(&next), Settled::Decided(_)) => {
                position = next;
                misses = 0;
            }
            _ => misses += 1,
        }
    }
}

/// The seconds that `work` takes.
pub fn time(work: impl FnOnce() -> Result<()>) -> Result<f64> {
    let start = Instant::now();
    work()?;
    Ok(start.elapsed().as_secs_f64())
}

/// One way to make batches, and its best time so far.
struct Row {
    instructions: Instructions,
    /// The positions in each call.
    len: usize,
    batch: Batch,
    seconds: f64,
}

impl Row {
    fn new(tablebase: &Tablebase, instructions: Instructions, len: usize) -> Self {
        let mut options = c4_engine::Options::default();
        options.threads = NonZeroUsize::MIN;
        options.instructions = instructions;
        Self {
            instructions,
            len,
            batch: Batch::with_options(tablebase.clone(), &options),
            seconds: f64::INFINITY,
        }
    }

    fn pass(&mut self, positions: &[Position], values: Values) -> Result<Vec<i8>> {
        let mut numbers = vec![0; positions.len()];
        let seconds = time(|| {
            for (numbers, positions) in numbers.chunks_mut(self.len).zip(positions.chunks(self.len))
            {
                self.batch
                    .fill_values(numbers, values, |row| Some(positions[row].into()))?;
            }
            Ok(())
        })?;
        self.seconds = self.seconds.min(seconds);
        Ok(numbers)
    }
}

pub fn run(options: &Options) -> Result<()> {
    let map = map_table(&options.table)?.context("`c4-cli build --board 7x6` makes one")?;
    // The fastest single probe that there is, so that the ratios do not flatter the batch.
    let table = Table::new(&map)?.unchecked();
    let values = table
        .holds(*PLIES.end())
        .context("the table lacks some of the plies")?;
    let tablebase = Tablebase::open([&options.table], Some(Board::STANDARD.into()))?;
    let positions = options.positions.draw()?;
    ensure!(!positions.is_empty(), "ask for at least one position");

    let widest = Instructions::widest();
    let sets = [
        Instructions::Avx512,
        Instructions::Avx2,
        Instructions::Portable,
    ];
    let whole = sets
        .into_iter()
        .filter(|&set| set <= widest)
        .map(|set| (set, positions.len()));
    let parts = [100_000, 10_000, 1_000].map(|len| (widest, len));
    let new_row = |(instructions, len)| Row::new(&tablebase, instructions, len);
    let mut rows: Vec<_> = whole.chain(parts).map(new_row).collect();

    // The variants take turns, so that a busy spell of the machine slows them all alike.
    let mut expected = vec![0; positions.len()];
    let mut single = f64::INFINITY;
    for _ in 0..PASSES {
        single = single.min(time(|| {
            probe_singly(&table, &positions, values, &mut expected)
        })?);
        for row in &mut rows {
            ensure!(
                row.pass(&positions, values)? == expected,
                "a batch gave a wrong value"
            );
        }
    }

    let nanoseconds = |seconds: f64| seconds * 1e9 / positions.len() as f64;
    println!("| Probes | Positions a call | Time of each | Against single probes |");
    println!("|---|---:|---:|---:|");
    println!("| Single | 1 | {:.0} ns | |", nanoseconds(single));
    for row in rows {
        println!(
            "| Batch, {:?} | {} | {:.0} ns | {:.1}x |",
            row.instructions,
            row.len,
            nanoseconds(row.seconds),
            single / row.seconds
        );
    }
    Ok(())
}

fn probe_singly(
    table: &Table<&[u8]>,
    positions: &[Position],
    values: Values,
    numbers: &mut [i8],
) -> Result<()> {
    for (position, number) in positions.iter().zip(numbers) {
        *number = match values {
            Values::Outcomes => table.probe(position)? as i8,
            _ => table.probe_score(position)?.get(),
        };
    }
    Ok(())
}
