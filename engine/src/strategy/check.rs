//! Plays a strategy against every sequence of replies, to the end of every game.
//!
//! It takes nothing on trust. Mirror images are walked separately, the walk goes on below wins that
//! the player has proven, and the table judges every move.

use super::{
    Error, Fault, Progress,
    layer::{Layer, Packed, replies, wins_at_once},
    players,
    truth::Truth,
};
use crate::{Tablebase, error::narrow};
use c4_reader::{Outcome, Player, Position, strategy::Strategy};
use rayon::prelude::*;
use std::cmp::Reverse;

/// The positions between two reports of progress.
const BATCH: usize = 1 << 16;

/// The positions that a thread takes at a time.
const TASK: usize = 1 << 9;

/// The searches that a report lists.
const LONGEST: usize = 1000;

/// What the [`check`] of one side saw.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Report {
    /// The side that the strategy played.
    pub side: Player,
    /// The different positions in which it moved and had a win. Those with a four to make at once
    /// are checked, but not counted.
    pub won: u64,
    /// The same for a draw.
    pub drawn: u64,
    /// The same for a loss.
    pub lost: u64,
    /// The stones on the board at the end of the shortest game that it loses, if it loses any.
    pub quickest_loss: Option<u8>,
    /// Up to 1,000 positions that took the most nodes, with those nodes, from the longest search
    /// down. They are the ones to time on a device. Mirror images are listed once.
    pub longest: Vec<(Position, u32)>,
}

impl Report {
    fn new(side: Player) -> Self {
        Self {
            side,
            won: 0,
            drawn: 0,
            lost: 0,
            quickest_loss: None,
            longest: Vec::new(),
        }
    }

    /// The positions of all three outcomes.
    pub fn positions(&self) -> u64 {
        self.won + self.drawn + self.lost
    }

    fn add(&mut self, other: Self) {
        self.won += other.won;
        self.drawn += other.drawn;
        self.lost += other.lost;
        // Reports come in the order of their plies.
        self.quickest_loss = self.quickest_loss.or(other.quickest_loss);
        self.longest.extend(other.longest);
    }

    fn trim(&mut self) {
        let rank =
            |(position, nodes): &(Position, u32)| (Reverse(*nodes), Packed::folded(position));
        self.longest.sort_by_cached_key(rank);
        self.longest.dedup_by_key(|search| rank(search));
        self.longest.truncate(LONGEST);
    }

    /// The nodes that a search must exceed to be listed.
    fn threshold(&self) -> u32 {
        self.longest.get(LONGEST - 1).map_or(0, |&(_, nodes)| nodes)
    }
}

/// Shows that every move of `strategy`, on each of its sides and against any replies, keeps the
/// outcome, is called proven and stays within the budget. Otherwise it gives [`Error::Unsound`].
pub fn check(
    strategy: &Strategy,
    tablebase: &Tablebase,
    mut progress: impl FnMut(Progress),
) -> Result<Vec<Report>, Error> {
    let table = narrow(tablebase.board())?;
    if strategy.board() != table {
        return Err(Error::OtherBoard {
            strategy: strategy.board(),
            table,
        });
    }
    let judge = Judge {
        strategy,
        truth: Truth::new(tablebase)?,
    };
    players(strategy.sides())
        .map(|side| judge.walk(side, &mut progress))
        .collect()
}

struct Judge<'a> {
    strategy: &'a Strategy<'a>,
    truth: Truth<'a>,
}

/// A move that has passed.
struct Passed {
    after: Position,
    outcome: Outcome,
    nodes: u32,
}

impl Judge<'_> {
    fn walk(&self, side: Player, progress: &mut impl FnMut(Progress)) -> Result<Report, Error> {
        let board = self.strategy.board();
        let mut report = Report::new(side);
        let mut layer = Layer::first(board, side, Packed::new);
        while layer.ply < board.cells() {
            let ply = layer.ply;
            let mut next = Layer::new(ply + 2);
            for batch in layer.finish().chunks(BATCH) {
                // Errors wait for their turn, so that the first is the same on any threads.
                let tasks: Vec<_> = batch
                    .par_chunks(TASK)
                    .map(|task| self.visit(&report, task))
                    .collect();
                for task in tasks {
                    let (seen, reached) = task?;
                    report.add(seen);
                    next.extend(&reached)?;
                }
                report.trim();
                progress(Progress {
                    side,
                    ply,
                    positions: report.positions(),
                });
            }
            layer = next;
        }
        Ok(report)
    }

    /// Judges the move in each position, and gives the positions after every reply to it.
    fn visit(&self, so_far: &Report, task: &[Packed]) -> Result<(Report, Vec<Packed>), Error> {
        let mut memory = vec![0; self.strategy.limits().words()];
        let mut report = Report::new(so_far.side);
        let mut reached = Vec::new();
        for packed in task {
            let position = packed.position(self.strategy.board());
            let passed = self.judge(&position, &mut memory)?;
            match passed.outcome {
                Outcome::Win => report.won += 1,
                Outcome::Draw => report.drawn += 1,
                Outcome::Loss => report.lost += 1,
            }
            if passed.outcome == Outcome::Loss && wins_at_once(&passed.after) {
                report.quickest_loss = Some(passed.after.ply() + 1);
            }
            if passed.nodes > so_far.threshold() {
                report.longest.push((position, passed.nodes));
            }
            for reply in replies(passed.after) {
                // Most replies lose at once. Those end here, which saves remembering them.
                let ends = wins_at_once(&reply) && self.judge(&reply, &mut memory)?.after.is_over();
                if !ends {
                    reached.push(Packed::new(&reply));
                }
            }
        }
        Ok((report, reached))
    }

    fn judge(&self, position: &Position, memory: &mut [u64]) -> Result<Passed, Error> {
        let unsound = |fault| Error::Unsound {
            position: *position,
            fault,
        };
        let decision = self.strategy.choose_move(position, memory);
        let decision = decision.map_err(|cause| unsound(Fault::NoMove(cause)))?;
        let after = position.play(decision.column);
        let after = after.map_err(|_| unsound(Fault::Illegal))?;
        let outcome = -self.truth.outcome(&after)?;
        // Nothing is better than a win, which saves the second probe.
        if outcome != Outcome::Win {
            let before = self.truth.outcome(position)?;
            if before != outcome {
                return Err(unsound(Fault::Mistake {
                    before,
                    after: outcome,
                }));
            }
        }
        if !decision.proven {
            return Err(unsound(Fault::Unproven));
        }
        if decision.nodes > self.strategy.limits().nodes() {
            return Err(unsound(Fault::OverBudget));
        }
        Ok(Passed {
            after,
            outcome,
            nodes: decision.nodes,
        })
    }
}
