//! `bench/run teaching`: how often level 4 wins against tricky play, how long a tricky move takes, and whether
//! drills, puzzles and explanations agree with the exact table. What is examined has only the built-in table.

use anyhow::Result;
use c4_engine::{Level, Opponent, Position, Solver, Tablebase};
use c4_tests::teaching::{Examiner, level_4_wins};
use fastrand::Rng;
use std::{
    path::PathBuf,
    time::{Duration, Instant},
};

#[derive(clap::Args)]
pub struct Options {
    /// A table with the score of every 7x6 position
    table: PathBuf,
    /// The won positions of each kind
    #[arg(long, default_value_t = 150)]
    positions: u64,
    /// The puzzles, explanations and tricky moves to check. A tenth as many drills are played
    #[arg(long, default_value_t = 1000)]
    cases: usize,
}

/// A kind of won position, by the moves that lead to it.
#[derive(Clone, Copy, Debug)]
enum Kind {
    /// Up to 10 plies of a perfect game.
    Perfect,
    /// From 2 to 10 random plies, after which the win is the slowest there is.
    Narrow,
    /// From 2 to 10 random plies.
    Random,
}

pub fn run(options: &Options) -> Result<()> {
    let mut table = Solver::on(Tablebase::open([&options.table], None)?);
    let (mut random, mut times) = (Rng::with_seed(1), Vec::new());
    println!("| Won positions | Level 4 beats level 5 | It beats tricky play |\n|---|---:|---:|");
    for kind in [Kind::Perfect, Kind::Narrow, Kind::Random] {
        let mut wins = [0; 2];
        for seed in 0..options.positions {
            let start = won_position(kind, &mut table, &mut random)?;
            let players = [Opponent::new(Level::PERFECT, seed), Opponent::tricky(seed)];
            for (is_tricky, mut player) in [false, true].into_iter().zip(players) {
                // No game gains from the searches of another.
                let mut solver = Solver::new();
                let defend = |position: &Position| {
                    let began = Instant::now();
                    let choice = solver.play(&mut player, position, None);
                    times.extend(is_tricky.then(|| began.elapsed()));
                    choice.expect("there is no limit").column
                };
                wins[usize::from(is_tricky)] +=
                    u32::from(level_4_wins(&mut table, start, seed, defend));
            }
        }
        println!("| {kind:?} | {} | {} |", wins[0], wins[1]);
    }
    let mean = times.iter().sum::<Duration>() / times.len().max(1) as u32;
    let longest = times.iter().max().copied().unwrap_or_default();
    println!(
        "\n{} tricky moves on one thread: {mean:.1?} on average, {longest:.0?} at most.",
        times.len()
    );
    examine(table, random, options.cases);
    Ok(())
}

fn won_position(kind: Kind, table: &mut Solver, random: &mut Rng) -> Result<Position> {
    loop {
        let mut position = Position::new(table.board());
        let plies = match kind {
            Kind::Perfect => 2 * random.u8(0..=5),
            Kind::Narrow | Kind::Random => random.u8(2..=10),
        };
        for _ in 0..plies {
            let column = match kind {
                Kind::Perfect => table.move_at(Level::PERFECT, &position, random.u64(..))?,
                Kind::Narrow | Kind::Random => random.u8(..7),
            };
            position = position.play(column).unwrap_or(position);
        }
        let score = table.score(&position).map_or(0, |score| score.get());
        if score == 1 || (score > 1 && matches!(kind, Kind::Random)) {
            return Ok(position);
        }
    }
}

fn examine(table: Solver, random: Rng, cases: usize) {
    let solver = Solver::new();
    let mut examiner = Examiner {
        solver,
        table,
        random,
    };
    let tries: usize = (0..cases / 10).map(|_| examiner.drill(0..=20)).sum();
    let sentences: usize = (0..cases).map(|_| examiner.explanation(0..=24)).sum();
    (0..cases).for_each(|_| examiner.tricky_move(0..=24));
    examiner.puzzles(cases, 2..=20, 0);
    println!(
        "All agree with the table: {tries} moves tried in drills, and {cases} each of tricky moves, puzzles and \
         explanations, with {sentences} sentences on what happens soon."
    );
}
