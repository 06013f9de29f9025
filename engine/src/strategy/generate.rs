//! Follows the device's own moves against every reply, and stores a move wherever its search fails.
//!
//! The walk stops at a proven win, since the search is built to prove it again after any reply. It
//! goes on below draws and losses, where a mistake of the other side's can open a win that is hard
//! to find.

use super::{
    Error, Limits, MOST_MOVES, Progress, Sides,
    choose::{self, Findings},
    layer::{Layer, Packed, after},
    players,
    truth::Truth,
    write,
};
use crate::{Solver, Tablebase, error::narrow};
use c4_reader::{
    Outcome, Player, Position, Rules,
    strategy::{file::Header, prover::Prover},
};

/// The positions between two reports of progress.
const BATCH: usize = 1 << 14;

/// What a strategy is made for. By default, both sides and [`Limits::DEFAULT`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Options {
    /// The sides that the device plays.
    pub sides: Sides,
    /// What it may spend on a move.
    pub limits: Limits,
}

/// The bytes of a strategy for the board of `tablebase`, which must have a full table.
///
/// Every full table of a board gives the same bytes; scores that it lacks are searched for.
pub fn generate(
    tablebase: &Tablebase,
    options: &Options,
    mut progress: impl FnMut(Progress),
) -> Result<Vec<u8>, Error> {
    let (board, Options { sides, limits }) = (narrow(tablebase.board())?, *options);
    if board.rules() != Rules::PLAIN {
        return Err(Error::OtherRules(board));
    }
    let mut walk = Walk {
        prover: Prover::new(board, limits).ok_or(Error::BoardTooLarge(board))?,
        truth: Truth::new(tablebase)?,
        solver: Solver::on(tablebase.clone()),
        moves: Vec::new(),
    };
    for side in players(sides) {
        walk.cover(side, &mut progress)?;
    }
    let header = Header {
        board,
        sides,
        limits,
    };
    Ok(write::file(header, &walk.moves))
}

struct Walk<'a> {
    prover: Prover,
    truth: Truth<'a>,
    solver: Solver,
    moves: Vec<(Position, u8)>,
}

impl Walk<'_> {
    fn cover(&mut self, side: Player, progress: &mut impl FnMut(Progress)) -> Result<(), Error> {
        let board = self.prover.board();
        let mut layer = Layer::first(board, side, Packed::folded);
        let mut findings = Findings::new(self.prover);
        let mut positions = 0;
        while layer.ply < board.cells() {
            let ply = layer.ply;
            let mut report = |positions| {
                progress(Progress {
                    side,
                    ply,
                    positions,
                });
            };
            let mut next = Layer::new(ply + 2);
            let mut hard = Vec::new();
            for batch in layer.finish().chunks(BATCH) {
                for (packed, finding) in batch.iter().zip(findings.of(batch)) {
                    let position = packed.position(board);
                    if !finding.proven {
                        hard.push(position);
                    } else if finding.outcome != Some(Outcome::Win) {
                        next.extend(&after(&position, finding.column))?;
                    }
                }
                if self.moves.len() + hard.len() > MOST_MOVES {
                    return Err(Error::TooManyMoves);
                }
                positions += batch.len() as u64;
                report(positions);
            }

            findings = Findings::new(self.prover);
            let alive = || report(positions);
            let columns =
                choose::columns(&hard, self.truth, &mut self.solver, &mut findings, alive)?;
            for (position, column) in hard.into_iter().zip(columns) {
                next.extend(&after(&position, column))?;
                self.moves.push((position, column));
            }
            layer = next;
        }
        Ok(())
    }
}
