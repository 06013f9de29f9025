//! Prints how often the chances that an analysis gives come true.

mod shared;

use anyhow::{Context, Result};
use c4_reader::{AnyPosition, Estimate, Goal, Outcome, Table, Values};
use clap::Parser;
use fastrand::Rng;
use shared::{Analyst, Options};
use std::{fs, path::PathBuf};

#[derive(Parser)]
struct Arguments {
    #[command(flatten)]
    options: Options,
    /// The games that the engine plays against itself, from random openings of 2 to 4 plies
    count: usize,
    /// Judge by perfect play instead: each move of so many random positions of plies 4 to 12
    #[arg(long)]
    table: Option<PathBuf>,
}

/// The chances that were given in one fifth of the range.
#[derive(Clone, Copy, Default)]
struct Fifth {
    count: f32,
    said: f32,
    came_true: f32,
}

fn main() -> Result<()> {
    let Arguments {
        options,
        count,
        table,
    } = Arguments::parse();
    let (mut analyst, mut random) = (Analyst::new(&options)?, Rng::with_seed(1));
    let (bytes, mut cases) = (table.map(fs::read).transpose()?, Vec::new());
    for _ in 0..count {
        let mut position = AnyPosition::new(options.board);
        let plies = random.u8(if bytes.is_some() { 4..=12 } else { 2..=4 });
        for _ in 0..plies {
            let next = position.play(random.u8(..options.board.width())).ok();
            position = next.filter(|next| !next.is_over()).unwrap_or(position);
        }
        cases.extend(match &bytes {
            Some(bytes) => by_table(&mut analyst, position, &Table::new(bytes)?)?,
            None => by_play(&mut analyst, position)?,
        });
    }

    let mut fifths = [Fifth::default(); 5];
    for (estimate, outcome) in cases {
        let chances = [estimate.win(), estimate.draw(), estimate.loss()];
        for (chance, of) in chances
            .into_iter()
            .zip([Outcome::Win, Outcome::Draw, Outcome::Loss])
        {
            let fifth = &mut fifths[(chance * 5.0) as usize];
            fifth.count += 1.0;
            fifth.said += chance;
            fifth.came_true += f32::from(outcome == of);
        }
    }
    println!("| Chances | Their mean | Came true |\n|---:|---:|---:|");
    for Fifth {
        count,
        said,
        came_true,
    } in fifths
    {
        println!(
            "| {count} | {:.1}% | {:.1}% |",
            100.0 * said / count,
            100.0 * came_true / count
        );
    }
    Ok(())
}

/// The estimate of each move, with its outcome.
fn by_table(
    analyst: &mut Analyst,
    position: AnyPosition,
    table: &Table<&[u8]>,
) -> Result<Vec<(Estimate, Outcome)>> {
    let analysis = analyst.analyse(position, Goal::Columns, Values::Outcomes)?;
    let outcomes = table.probe_moves(&position.fit().context("the board has no table")?)?;
    let case = |(column, outcome)| analysis.column_estimate(column).zip(outcome);
    Ok((0..).zip(outcomes).filter_map(case).collect())
}

/// The estimate of each position of a game, with how that ended. It is played until its outcome is proven.
fn by_play(analyst: &mut Analyst, mut position: AnyPosition) -> Result<Vec<(Estimate, Outcome)>> {
    let mut estimates = Vec::new();
    loop {
        let analysis = analyst.analyse(position, Goal::Columns, Values::Outcomes)?;
        if let Some(outcome) = analysis.bounds().outcome() {
            let for_side = |side| {
                if side == position.to_move() {
                    outcome
                } else {
                    -outcome
                }
            };
            return Ok(estimates
                .into_iter()
                .map(|(estimate, side)| (estimate, for_side(side)))
                .collect());
        }
        estimates.extend(
            analysis
                .estimate()
                .map(|estimate| (estimate, position.to_move())),
        );
        position = position.play(analysis.choice().context("the game is over")?.column)?;
    }
}
