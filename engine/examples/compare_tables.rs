//! Checks that two whole tables of one board have the same values, and times their probes in turns.
//!
//!     cargo run --release -p c4-engine --example compare_tables 7x6.c4t 7x6-compact.c4t

use c4_engine::{
    MappedFile, Player, Tablebase, Values,
    batch::Batch,
    reader::{Position, ProbeError, Storage, Table, puzzle::is_quiet},
    sample::{Options, Sampler},
};
use fastrand::Rng;
use std::{env, error::Error, hint::black_box, time::Instant};

const UNIFORM: usize = 10_000_000;
const SCRAMBLED: usize = 1_000_000;
/// The positions that are drawn at a time, and the quiet ones that are timed.
const RUN: usize = 500_000;
const TURNS: usize = 5;

fn value(table: &Table<impl Storage>, position: &Position) -> Result<i8, ProbeError> {
    match table.holds(0) {
        Some(Values::Scores) => table.probe_score(position).map(|score| score.get()),
        _ => table.probe(position).map(|outcome| outcome as i8),
    }
}

/// The same cells, with stones of the two sides exchanged at random for as long as that makes no line.
fn scramble(position: Position, random: &mut Rng) -> Position {
    let mut pick = |stones: u64| {
        let rest =
            (0..random.u32(..stones.count_ones().max(1))).fold(stones, |rest, _| rest & (rest - 1));
        rest & rest.wrapping_neg()
    };
    (0..position.ply()).fold(position, |position, _| {
        let [first, second] = [Player::First, Player::Second].map(|side| position.stones(side));
        let exchanged = pick(first) | pick(second);
        let next =
            Position::from_bitboards(position.board(), first ^ exchanged, second ^ exchanged);
        next.ok().filter(|next| !next.is_over()).unwrap_or(position)
    })
}

fn main() -> Result<(), Box<dyn Error>> {
    let paths = Vec::from_iter(env::args().skip(1));
    let [old, new] = paths.as_slice() else {
        return Err("name two tables".into());
    };
    let files = [
        MappedFile::open(old.as_ref())?,
        MappedFile::open(new.as_ref())?,
    ];
    let tables = [Table::new(&files[0])?, Table::new(&files[1])?];
    let [mut one, mut other] = tables.map(|table| vec![0; table.memo_len()]);
    let tables = [tables[0].checked(&mut one), tables[1].checked(&mut other)];
    let compare = |position: &Position| -> Result<(), Box<dyn Error>> {
        if value(&tables[0], position)? != value(&tables[1], position)? {
            return Err(format!("the tables differ in {position:?}").into());
        }
        Ok(())
    };

    let board = tables[0].board().into();
    let mut sampler = Sampler::new(board, &Options::default())?;
    let (mut batch, mut random) = (Batch::new(Tablebase::new(board)), Rng::with_seed(1));
    let (mut quiet, mut scrambled, mut unreachable) = (Vec::new(), 0, 0);
    for _ in 0..UNIFORM / RUN {
        for game in sampler.draw(RUN, &mut batch)? {
            let position = game.position().fit().ok_or("the board has no table")?;
            compare(&position)?;
            if quiet.len() < RUN && is_quiet(&position) {
                quiet.push(position);
            }
            if scrambled < SCRAMBLED {
                let grid = scramble(position, &mut random);
                compare(&grid)?;
                scrambled += 1;
                unreachable += usize::from(grid.find_game().is_none());
            }
        }
    }
    println!("{UNIFORM} uniform positions are equal.");
    println!("{scrambled} scrambled grids are equal; no game reaches {unreachable} of them.");

    let mut fastest = [f64::MAX; 2];
    for _ in 0..TURNS {
        for (table, fastest) in tables.iter().zip(&mut fastest) {
            let began = Instant::now();
            for position in &quiet {
                black_box(value(table, position)?);
            }
            *fastest = fastest.min(began.elapsed().as_secs_f64() * 1e9 / quiet.len() as f64);
        }
    }
    let [before, after] = fastest;
    println!(
        "A quiet probe takes {before:.0} ns and {after:.0} ns, a ratio of {:.2}.",
        after / before
    );
    Ok(())
}
