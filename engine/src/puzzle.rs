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

use crate::{Error, Game, Limits, Position, Score, Solver};
use c4_reader::puzzle::{Scope, only_move};
use std::{collections::HashSet, ops::RangeInclusive, sync::Arc};

/// The search for a puzzle gives up after this many games in a row that had none.
const MOST_MISSES: u32 = 200_000;

/// It also gives up after so many nodes: seconds' worth on a board that has shown no puzzle of any
/// difficulty, and more on one that has.
const FIRST_NODES: u64 = 20_000_000;
const MOST_NODES: u64 = 100_000_000;

/// A position, and its one good move.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Puzzle {
    /// A game that leads to the position.
    pub game: Game,
    /// The position's score, which is a win or a draw.
    pub score: Score,
    /// The columns of a perfect game from there. The first is the only move that keeps the outcome.
    pub solution: Vec<u8>,
    /// How deep one must look to find it.
    pub difficulty: Difficulty,
}

/// A stream of puzzles, in which no position comes twice, mirrored or not. They depend only on the board, the
/// seed and what is asked for.
#[derive(Clone, Debug)]
pub struct Puzzles {
    seed: u64,
    games: u64,
    most_nodes: u64,
    difficulty: Option<Difficulty>,
    plies: Option<RangeInclusive<u8>>,
    start: Option<Game>,
    tried: HashSet<Position>,
}

impl Puzzles {
    /// The puzzles of one difficulty, or else of all.
    pub fn new(seed: u64, difficulty: Option<Difficulty>) -> Self {
        Self {
            seed,
            games: 0,
            most_nodes: FIRST_NODES,
            difficulty,
            plies: None,
            start: None,
            tried: HashSet::new(),
        }
    }

    /// Only those with so many stones. By default a puzzle has at most 26 free cells, and so needs no table.
    #[must_use]
    pub fn of_plies(self, plies: RangeInclusive<u8>) -> Self {
        let plies = Some(plies);
        Self { plies, ..self }
    }

    /// Only those that go on from a game, by default for up to 8 plies. Its own end may be one.
    #[must_use]
    pub fn arising_from(self, game: Game) -> Self {
        let start = Some(game);
        Self { start, ..self }
    }

    /// The next puzzle on the solver's board, or [`Error::NoPuzzle`] if a bounded search finds none.
    pub fn next(&mut self, solver: &mut Solver) -> Result<Puzzle, Error> {
        let board = solver.board();
        if let Some(start) = &self.start {
            solver.check_board(&start.position())?;
        }
        let scope = Scope::new(board, self.start, self.plies.clone())?;
        let began = solver.nodes();
        for _ in 0..MOST_MISSES {
            self.games += 1;
            let Some(game) = scope.candidate(self.seed, self.games) else {
                continue;
            };
            let position = game.position();
            if self.tried.contains(&position.mirrored()) || !self.tried.insert(position) {
                continue;
            }
            let last_node = began + self.most_nodes;
            let Some(left) = last_node.checked_sub(solver.nodes()) else {
                break;
            };
            // Unlike a limit on nodes, a stop leaves a search its threads.
            let own = solver.limits.stop.clone();
            let stop = move |nodes| nodes > left || own.as_ref().is_some_and(|own| own(nodes));
            let limits = Limits {
                stop: Some(Arc::new(stop)),
                ..Limits::default()
            };
            match solver.within(limits, |solver| self.judge(game, solver)) {
                Ok(Some(puzzle)) => return Ok(puzzle),
                Ok(None) => {}
                Err(Error::Stopped) if solver.nodes() > last_node => break,
                Err(error) => return Err(error),
            }
        }
        Err(Error::NoPuzzle(board))
    }

    /// The puzzle at the end of a game, if there is one of the difficulty that is wanted.
    fn judge(&mut self, game: Game, solver: &mut Solver) -> Result<Option<Puzzle>, Error> {
        let position = game.position();
        if only_move(&position, &solver.column_outcomes(&position)?).is_none() {
            return Ok(None);
        }
        self.most_nodes = MOST_NODES;
        let difficulty = Difficulty::of(&position, &solver.column_scores(&position)?);
        let is_wanted = |&own: &Difficulty| self.difficulty.is_none_or(|wanted| wanted == own);
        let Some(difficulty) = difficulty.filter(is_wanted) else {
            return Ok(None);
        };
        Ok(Some(Puzzle {
            game,
            score: solver.score(&position)?,
            solution: solver.explain(&position)?.line().to_vec(),
            difficulty,
        }))
    }
}
