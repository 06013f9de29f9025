//! Positions from plausible play in which exactly one move wins, or holds the draw.
//!
//! ```
//! use c4_engine::{Solver, puzzle::{Difficulty, Puzzles}};
//!
//! let mut solver = Solver::new();
//! let puzzle = Puzzles::new(7, Difficulty::new(2)).next(&mut solver)?;
//! assert_eq!(solver.best_moves(&puzzle.game.position())?, [puzzle.solution[0]]);
//! # Ok::<(), c4_engine::Error>(())
//! ```

pub use c4_reader::puzzle::{Difficulty, is_solved};

use crate::{Error, SolverOf, search::has_room_for_a_line};
use c4_reader::{
    Bitboard, PositionOf, Score,
    notation::GameOf,
    puzzle::{candidate, only_move},
};
use std::collections::HashSet;

/// The search for a puzzle gives up after this many games in a row that had none.
const MOST_MISSES: u32 = 200_000;

/// It also gives up after this many nodes, which take some seconds. Each puzzle that has been found shows
/// that the board has some, and allows as many again, up to [`MOST_NODES`].
const FIRST_NODES: u64 = 20_000_000;
const MOST_NODES: u64 = 50 * FIRST_NODES;

/// A position, and its one good move.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Puzzle<B: Bitboard> {
    /// A game that leads to the position.
    pub game: GameOf<B>,
    /// The position's score, which is a win or a draw.
    pub score: Score,
    /// The columns of a perfect game from there. The first is the only move that keeps the outcome.
    pub solution: Vec<u8>,
    /// How deep one must look to find it.
    pub difficulty: Difficulty,
}

/// A stream of puzzles, in which no position comes twice, mirrored or not. They depend on the board, the
/// seed and the difficulty alone.
#[derive(Clone, Debug)]
pub struct Puzzles<B: Bitboard> {
    seed: u64,
    games: u64,
    found: u64,
    difficulty: Option<Difficulty>,
    tried: HashSet<PositionOf<B>>,
}

impl<B: Bitboard> Puzzles<B> {
    /// The puzzles of one difficulty, or else of all.
    pub fn new(seed: u64, difficulty: Option<Difficulty>) -> Self {
        Self {
            seed,
            games: 0,
            found: 0,
            difficulty,
            tried: HashSet::new(),
        }
    }

    /// The next puzzle on the solver's board, or [`Error::NoPuzzle`] if a bounded search finds none.
    pub fn next(&mut self, solver: &mut SolverOf<B>) -> Result<Puzzle<B>, Error> {
        let board = solver.board().to_any();
        if !has_room_for_a_line(board) {
            return Err(Error::NoPuzzle(board));
        }
        let nodes = MOST_NODES.min(FIRST_NODES * (1 + self.found));
        let puzzle = solver.within_nodes(nodes, |solver| self.seek(solver))?;
        let puzzle = puzzle.ok_or(Error::NoPuzzle(board))?;
        self.found += 1;
        Ok(puzzle)
    }

    fn seek(&mut self, solver: &mut SolverOf<B>) -> Result<Puzzle<B>, Error> {
        for _ in 0..MOST_MISSES {
            self.games += 1;
            let Some(game) = candidate(solver.board(), self.seed, self.games) else {
                continue;
            };
            let position = game.position();
            if self.tried.contains(&position.mirrored())
                || !self.tried.insert(position)
                || only_move(&position, &solver.column_outcomes(&position)?).is_none()
            {
                continue;
            }
            let difficulty = Difficulty::of(&position, &solver.column_scores(&position)?);
            if let Some(difficulty) = difficulty
                && self.difficulty.is_none_or(|wanted| wanted == difficulty)
            {
                return Ok(Puzzle {
                    game,
                    score: solver.score(&position)?,
                    solution: solver.explain(&position)?.line().to_vec(),
                    difficulty,
                });
            }
        }
        Err(Error::NoPuzzle(solver.board().to_any()))
    }
}
