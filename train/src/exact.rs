//! Samples with exact labels, from games on a board that has a table.

use crate::sample::{PerColumn, Sample, draw, safe_columns};
use anyhow::Result;
use c4_reader::{Estimate, Network, Outcome, Position, Table};
use fastrand::Rng;

/// A game stops with so many cells free. Later positions are quick to prove.
const LAST_FREE_CELLS: u8 = 12;

/// The share of positions that become samples. Those of one game are much alike.
const KEPT: f32 = 0.6;

/// The chance that a side which is winning picks among all its moves, and the same for any other side. So the
/// lead changes hands often, and the positions are close ones.
const CARELESS_WHEN_WINNING: f32 = 0.5;
const CARELESS: f32 = 0.2;

/// Plays one game. Where there is a network it picks the moves, so that they are errors which it would make.
pub fn play(
    table: &Table<&[u8]>,
    network: Option<Network>,
    random: &mut Rng,
    samples: &mut Vec<Sample>,
) -> Result<()> {
    let mut position = Position::new(table.board());
    let opening = random.u8(2..8);
    while position.ply() + LAST_FREE_CELLS < table.board().cells() {
        let raw = position.to_any().raw();
        let safe = safe_columns(&raw);
        let column = match safe[..] {
            [] => break,
            [only] => only,
            _ if position.ply() < opening => safe[random.usize(..safe.len())],
            _ => {
                let outcome_of = |&column: &u8| Ok(-table.probe(&position.play(column)?)?);
                let outcomes = safe.iter().map(outcome_of).collect::<Result<Vec<_>>>()?;
                let best = outcomes.iter().copied().fold(Outcome::Loss, Outcome::max);
                let keeping = safe.iter().zip(&outcomes).filter(|(_, own)| **own == best);
                let keeping: Vec<u8> = keeping.map(|(column, _)| *column).collect();
                if random.f32() < KEPT {
                    samples.push(label(&position, best, &keeping, safe.len()));
                }
                let is_winning = best == Outcome::Win;
                let careless = if is_winning {
                    CARELESS_WHEN_WINNING
                } else {
                    CARELESS
                };
                let among = if random.f32() < careless {
                    &safe
                } else {
                    &keeping
                };
                let priors = network.map(|network| network.evaluate(&raw, raw.playable()).priors);
                let prior = |column: u8| priors.map_or(0.0, |priors| priors[usize::from(column)]);
                draw(random, among, |column| prior(column) + 0.03)
            }
        };
        position = position.play(column)?;
    }
    Ok(())
}

fn label(position: &Position, outcome: Outcome, keeping: &[u8], safe_moves: usize) -> Sample {
    let mut moves = PerColumn::default();
    for &column in keeping.iter().filter(|_| keeping.len() < safe_moves) {
        moves[usize::from(column)] = 1.0;
    }
    let certain = Estimate::from(outcome);
    Sample::new(&position.to_any(), [certain.win(), certain.loss()], moves)
}
