//! Picks the moves to store: among those that keep the outcome, the ones that promise a small file.
//! In a lost position only the longest defences are among them, since giving up would be cheapest.
//!
//! Each position that a move allows gets a price, which guesses how many moves will be stored below
//! it. A position that two moves allow is paid for once, so the picks of a ply are improved in turn.
//! Prices change only the size of a file, never whether it is right.

use super::{
    Error,
    layer::{Layer, Packed, after, wins_at_once},
    truth::Truth,
};
use crate::Solver;
use c4_reader::{
    Outcome, Position,
    strategy::prover::{Finding, Prover},
};
use rayon::prelude::*;
use std::collections::HashMap;

/// The searches between two signs of life.
const BATCH: usize = 1 << 10;

/// How often every pick is made again, given the others.
const ROUNDS: usize = 3;

/// The price of one stored move.
const MOVE: u64 = 1000;

/// The device's search, with the results of those that were run to price a position.
pub(super) struct Findings {
    prover: Prover,
    known: HashMap<Packed, Finding>,
}

impl Findings {
    pub fn new(prover: Prover) -> Self {
        Self {
            prover,
            known: HashMap::new(),
        }
    }

    /// What the search makes of each position.
    pub fn of(&self, positions: &[Packed]) -> Vec<Finding> {
        let memory = || vec![0; self.prover.limits().words()];
        let find = |memory: &mut Vec<u64>, packed: &Packed| match self.known.get(packed) {
            Some(&finding) => finding,
            None => {
                let position = packed.position(self.prover.board());
                self.prover.examine(&position, memory)
            }
        };
        positions.par_iter().map_init(memory, find).collect()
    }
}

/// A move that keeps the outcome, with the positions that it allows.
struct Candidate {
    column: u8,
    allows: Vec<Packed>,
}

/// A column for each of the `hard` positions, which are of one ply.
pub(super) fn columns(
    hard: &[Position],
    truth: Truth,
    solver: &mut Solver,
    findings: &mut Findings,
    mut alive: impl FnMut(),
) -> Result<Vec<u8>, Error> {
    let mut choices = Vec::new();
    for position in hard {
        choices.push(candidates(position, truth, solver)?);
        alive();
    }

    let mut allowed = Layer::new(hard.first().map_or(0, |position| position.ply() + 2));
    for candidate in choices.iter().flatten() {
        allowed.extend(&candidate.allows)?;
    }
    let prover = findings.prover;
    let mut prices = HashMap::new();
    for batch in allowed.finish().chunks(BATCH) {
        let found = findings.of(batch);
        let priced = batch.par_iter().zip(&found).map(|(&packed, finding)| {
            let position = packed.position(prover.board());
            Ok((packed, price(&position, finding, &prover, truth)?))
        });
        prices.extend(priced.collect::<Result<Vec<_>, Error>>()?);
        findings.known.extend(batch.iter().copied().zip(found));
        alive();
    }
    Ok(cheapest(&choices, &prices))
}

/// The moves that may be stored, the most central first.
fn candidates(
    position: &Position,
    truth: Truth,
    solver: &mut Solver,
) -> Result<Vec<Candidate>, Error> {
    let mut columns = match truth.outcome(position)? {
        Outcome::Loss => solver.best_moves(&position.to_any())?,
        _ => keeping(position, truth)?,
    };
    let last = position.board().width() - 1;
    columns.sort_by_key(|&column| ((2 * column).abs_diff(last), column));
    let candidate = |column| Candidate {
        column,
        allows: after(position, column),
    };
    Ok(columns.into_iter().map(candidate).collect())
}

/// The columns with the best outcome among those that do not lose at once.
fn keeping(position: &Position, truth: Truth) -> Result<Vec<u8>, Error> {
    let mut outcomes = Vec::new();
    for column in 0..position.board().width() {
        if let Ok(child) = position.play(column)
            && !wins_at_once(&child)
        {
            outcomes.push((-truth.outcome(&child)?, column));
        }
    }
    let best = outcomes.iter().map(|&(outcome, _)| outcome).max();
    outcomes.retain(|&(outcome, _)| Some(outcome) == best);
    Ok(outcomes.into_iter().map(|(_, column)| column).collect())
}

fn price(
    position: &Position,
    finding: &Finding,
    prover: &Prover,
    truth: Truth,
) -> Result<u64, Error> {
    let effort = MOVE * u64::from(finding.nodes) / u64::from(prover.limits().nodes());
    Ok(match (finding.outcome, truth.outcome(position)?) {
        // Nothing is stored below it, but an easier win makes for shorter games and quicker moves.
        (Some(Outcome::Win), _) => effort / 20,
        // An only move, with anything behind it.
        (None, Outcome::Win) if finding.proven => MOVE / 2,
        // The more moves win, the likelier it is that one of them wins easily.
        (None, Outcome::Win) => MOVE + 2 * MOVE / keeping(position, truth)?.len() as u64,
        // Each mistake that the other side can still make may need moves of its own.
        (Some(_), _) => MOVE + 2 * effort,
        (None, _) => 10 * MOVE,
    })
}

/// One candidate's column from each list, so that all that they allow together costs little.
fn cheapest(choices: &[Vec<Candidate>], prices: &HashMap<Packed, u64>) -> Vec<u8> {
    let mut picks: Vec<Option<&Candidate>> = vec![None; choices.len()];
    // For each position, how many picks allow it.
    let mut users: HashMap<Packed, u32> = HashMap::new();
    for _ in 0..ROUNDS {
        for (pick, candidates) in picks.iter_mut().zip(choices) {
            for packed in pick.map_or(&[][..], |old| &old.allows) {
                users.entry(*packed).and_modify(|users| *users -= 1);
            }
            let is_new = |packed: &&Packed| users.get(packed).is_none_or(|&users| users == 0);
            *pick = candidates.iter().min_by_key(|candidate| {
                let new = candidate.allows.iter().filter(is_new);
                new.map(|packed| prices[packed]).sum::<u64>()
            });
            for packed in pick.map_or(&[][..], |new| &new.allows) {
                *users.entry(*packed).or_default() += 1;
            }
        }
    }
    let column = |pick: Option<&Candidate>| pick.expect("a hard position has a safe move").column;
    picks.into_iter().map(column).collect()
}
