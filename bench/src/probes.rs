//! The cost of one probe of a random quiet position, on each kind of storage and with each way of checking.

use crate::files::map_table;
use anyhow::{Context, Result};
use c4_engine::{Solver, Tablebase};
use c4_reader::{
    Board, Outcome, Position, ReadAt, ReadError, SECTOR, Storage, Table,
    format::{Settled, header, settle},
};
use fastrand::Rng;
use std::{
    cell::RefCell, fs::File, hint::black_box, os::unix::fs::FileExt, path::PathBuf, time::Instant,
};

/// The bytes that the system reads from the disk at a time for a mapped file.
const PAGE: u64 = 4096;

#[derive(clap::Args)]
pub struct Options {
    /// The table
    #[arg(default_value = "7x6.c4t")]
    table: PathBuf,
    /// The positions to probe, each once
    #[arg(long, default_value_t = 500_000)]
    positions: usize,
}

/// A file that notes the offsets that are read.
struct Device<'a> {
    file: &'a File,
    size: u64,
    reads: &'a RefCell<Vec<u64>>,
}

impl ReadAt for Device<'_> {
    fn size(&self) -> u64 {
        self.size
    }

    fn read_at(&mut self, offset: u64, buffer: &mut [u8]) -> Result<(), ReadError> {
        self.reads.borrow_mut().push(offset);
        self.file
            .read_exact_at(buffer, offset)
            .map_err(|_| ReadError)
    }
}

/// Quiet positions of random games that avoid making four, as many of each ply as of any other.
fn quiet_positions(board: Board, count: usize) -> Vec<Position> {
    let mut rng = Rng::with_seed(1);
    let cells = usize::from(board.cells());
    let mut positions = Vec::new();
    // By ply, how many more positions are wanted.
    let mut wanted = vec![count.div_ceil(cells); cells];
    while positions.len() < count {
        let mut position = Position::new(board);
        for _ in 0..8 * cells {
            let next = position.play(rng.u8(..board.width())).ok();
            let Some(next) = next.filter(|next| !next.is_over()) else {
                continue;
            };
            // No move leads to the empty board, so it is offered with the first move.
            let empty = (position.ply() == 0).then_some(position);
            for position in empty.into_iter().chain([next]) {
                let wanted = &mut wanted[usize::from(position.ply())];
                if *wanted > 0 && settle(&position) == Settled::Quiet {
                    *wanted -= 1;
                    positions.push(position);
                }
            }
            position = next;
        }
    }
    rng.shuffle(&mut positions);
    positions
}

/// The mean nanoseconds of a probe, on the second pass.
fn time<E>(
    positions: &[Position],
    mut probe: impl FnMut(&Position) -> Result<Outcome, E>,
) -> Result<f64, E> {
    let mut pass = || {
        let start = Instant::now();
        for position in positions {
            black_box(probe(position)?);
        }
        Ok(start.elapsed().as_secs_f64() * 1e9 / positions.len() as f64)
    };
    pass().and_then(|_| pass())
}

/// What a probe reads.
struct Reads {
    /// The mean number of sectors.
    sectors: f64,
    /// The mean number of different pages, apart from the header's.
    pages: f64,
    most_pages: usize,
}

/// Probes a table on a [`Device`] that notes its `reads`.
fn count_reads(
    table: &Table<impl Storage>,
    reads: &RefCell<Vec<u64>>,
    positions: &[Position],
) -> Result<Reads> {
    let (mut sectors, mut pages, mut most_pages) = (0, 0, 0);
    for position in positions {
        reads.borrow_mut().clear();
        table.probe(position)?;
        let mut reads = reads.borrow_mut();
        sectors += reads.len();
        // Opening the table has read the header already.
        reads.retain(|&offset| offset >= header::len(table.board()));
        reads.sort_unstable();
        reads.dedup_by_key(|offset| *offset / PAGE);
        pages += reads.len();
        most_pages = most_pages.max(reads.len());
    }
    let [sectors, pages] = [sectors, pages].map(|sum| sum as f64 / positions.len() as f64);
    Ok(Reads {
        sectors,
        pages,
        most_pages,
    })
}

pub fn run(options: &Options) -> Result<()> {
    let map = map_table(&options.table)?.context("`c4-cli build --board 7x6` makes one")?;
    let mapped = Table::new(&map)?;
    let mut solver = Solver::on(Tablebase::open([&options.table], None)?);
    let board = mapped.board();
    let mut memo = vec![0; mapped.memo_len()];
    let all = quiet_positions(board, options.positions);
    let middle = board.cells() / 2..=board.cells() * 5 / 7;
    let in_middle: Vec<_> = all
        .iter()
        .copied()
        .filter(|p| middle.contains(&p.ply()))
        .collect();
    let file = File::open(&options.table)?;
    let reads = RefCell::default();
    let mut buffer = [0; SECTOR];
    let device = Table::from_read_at(
        Device {
            file: &file,
            size: map.len() as u64,
            reads: &reads,
        },
        &mut buffer,
    )?;

    println!(
        "| Plies | Default | `checked` | `unchecked` | Engine | Read-at | Sector reads | Pages, mean | Pages, most |"
    );
    println!("|---|---:|---:|---:|---:|---:|---:|---:|---:|");
    for (plies, positions) in [
        ("all".to_owned(), &all),
        (format!("{}-{}", middle.start(), middle.end()), &in_middle),
    ] {
        let (checked, unchecked) = (mapped.checked(&mut memo), mapped.unchecked());
        let default = time(positions, |position| mapped.probe(position))?;
        let checked = time(positions, |position| checked.probe(position))?;
        let unchecked = time(positions, |position| unchecked.probe(position))?;
        let engine = time(positions, |position| solver.outcome(&position.to_any()))?;
        let few = &positions[..positions.len().div_ceil(10)];
        let read_at = time(few, |position| device.probe(position))?;
        let Reads {
            sectors,
            pages,
            most_pages,
        } = count_reads(&device, &reads, few)?;
        println!(
            "| {plies} | {default:.0} ns | {checked:.0} ns | {unchecked:.0} ns | {engine:.0} ns | {read_at:.0} ns | {sectors:.1} | {pages:.2} | {most_pages} |"
        );
    }
    Ok(())
}
