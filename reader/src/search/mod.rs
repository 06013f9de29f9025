//! Search for what a table leaves out: distances, plies that are not stored, or everything.

mod cache;
mod error;
mod tree;

pub use error::SearchError;

use crate::{Board, Columns, MAX_WIDTH, Outcome, Position, Score, Storage, Table};
use cache::Cache;
use heapless::Vec;
use tree::Tree;

/// No game is longer than this many plies.
pub const MAX_PLIES: usize = 63;

/// An alpha-beta search on borrowed memory, which uses whatever a [`Table`] holds.
pub struct Search<'a> {
    cache: Cache<'a>,
    board: Board,
    budget: u64,
    nodes: u64,
}

/// The move that [`Search::choose_move`] settled on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Choice {
    /// The column, from 0.
    pub column: u8,
    /// Whether no move is better. If not, the budget ran out and this is the best known so far.
    pub proven: bool,
}

fn centre_out(board: Board) -> impl Iterator<Item = u8> {
    let middle = board.width() / 2;
    (0..board.width()).map(move |i| {
        if i % 2 == 0 {
            middle + i / 2
        } else {
            middle - 1 - i / 2
        }
    })
}

fn children(position: &Position) -> impl Iterator<Item = (u8, Position)> {
    centre_out(position.board).filter_map(|column| Some((column, position.play(column).ok()?)))
}

impl<'a> Search<'a> {
    /// A search with no budget. `memory` may have any length and any contents.
    pub fn new(memory: &'a mut [u64]) -> Self {
        Self {
            cache: Cache::new(memory),
            board: Board::STANDARD,
            budget: u64::MAX,
            nodes: 0,
        }
    }

    /// Limits each later query to this many nodes; `None` lifts the limit.
    pub fn set_budget(&mut self, nodes: Option<u64>) {
        self.budget = nodes.unwrap_or(u64::MAX);
    }

    /// The nodes that the last query visited.
    pub fn nodes(&self) -> u64 {
        self.nodes
    }

    /// Forgets what earlier queries learnt, in constant time.
    pub fn clear(&mut self) {
        self.cache.clear();
    }

    fn query<S: Storage, T>(
        &mut self,
        table: &Table<S>,
        position: &Position,
        ask: impl FnOnce(&mut Tree) -> Result<T, SearchError>,
    ) -> Result<T, SearchError> {
        self.nodes = 0;
        table.admit(position)?;
        if self.board != position.board {
            self.board = position.board;
            self.clear();
        }
        ask(&mut Tree {
            cache: &mut self.cache,
            look_up: &|position| table.look_up(position),
            nodes: &mut self.nodes,
            budget: self.budget,
        })
    }

    /// Whether the side to move wins, draws or loses.
    pub fn outcome<S: Storage>(
        &mut self,
        table: &Table<S>,
        position: &Position,
    ) -> Result<Outcome, SearchError> {
        self.query(table, position, |tree| {
            Ok(Score(tree.solve(position, -1, 1)? as i8).outcome())
        })
    }

    /// The exact score for the side to move.
    pub fn score<S: Storage>(
        &mut self,
        table: &Table<S>,
        position: &Position,
    ) -> Result<Score, SearchError> {
        self.query(table, position, |tree| {
            Ok(Score(tree.solve(position, -32, 32)? as i8))
        })
    }

    fn columns<S: Storage, T>(
        &mut self,
        table: &Table<S>,
        position: &Position,
        limit: i32,
        value: fn(Score) -> T,
    ) -> Result<Columns<T>, SearchError> {
        self.query(table, position, |tree| {
            let mut values = Vec::new();
            for column in 0..position.board.width() {
                let score = position
                    .play(column)
                    .ok()
                    .map(|child| tree.solve(&child, -limit, limit));
                let _ = values.push(score.transpose()?.map(|score| value(-Score(score as i8))));
            }
            Ok(values)
        })
    }

    /// For each column, the outcome for the side that drops there; `None` if it is full.
    pub fn column_outcomes<S: Storage>(
        &mut self,
        table: &Table<S>,
        position: &Position,
    ) -> Result<Columns<Outcome>, SearchError> {
        self.columns(table, position, 1, Score::outcome)
    }

    /// For each column, the score for the side that drops there; `None` if it is full.
    pub fn column_scores<S: Storage>(
        &mut self,
        table: &Table<S>,
        position: &Position,
    ) -> Result<Columns<Score>, SearchError> {
        self.columns(table, position, 32, |score| score)
    }

    /// Every column (from 0) with the best score, from left to right.
    pub fn best_moves<S: Storage>(
        &mut self,
        table: &Table<S>,
        position: &Position,
    ) -> Result<Vec<u8, MAX_WIDTH>, SearchError> {
        let scores = self.column_scores(table, position)?;
        let best = scores.iter().max();
        let mut columns = Vec::new();
        for (column, _) in (0..).zip(&scores).filter(|&(_, score)| Some(score) == best) {
            let _ = columns.push(column);
        }
        Ok(columns)
    }

    /// A column (from 0) with the best score: the fastest win or the slowest loss.
    pub fn best_move<S: Storage>(
        &mut self,
        table: &Table<S>,
        position: &Position,
    ) -> Result<u8, SearchError> {
        self.query(table, position, |tree| Ok(best_child(tree, position)?.0))
    }

    /// The columns (from 0) of a perfect game from here to its end.
    pub fn best_line<S: Storage>(
        &mut self,
        table: &Table<S>,
        position: &Position,
    ) -> Result<Vec<u8, MAX_PLIES>, SearchError> {
        self.query(table, position, |tree| {
            let (mut line, mut position) = (Vec::new(), *position);
            while !position.is_over() {
                let column;
                (column, position) = best_child(tree, &position)?;
                let _ = line.push(column);
            }
            Ok(line)
        })
    }

    /// The best move that the budget can find. Running out of budget is not an error here.
    pub fn choose_move<S: Storage>(
        &mut self,
        table: &Table<S>,
        position: &Position,
    ) -> Result<Choice, SearchError> {
        self.query(table, position, |tree| {
            let mut column = children(position).next().map_or(0, |(column, _)| column);
            for target in -32..=32 {
                match child_reaching(tree, position, target) {
                    Ok(Some((better, _))) => column = better,
                    Ok(None) => break,
                    Err(SearchError::OutOfBudget) => {
                        return Ok(Choice {
                            column,
                            proven: false,
                        });
                    }
                    Err(error) => return Err(error),
                }
            }
            Ok(Choice {
                column,
                proven: true,
            })
        })
    }
}

fn child_reaching(
    tree: &mut Tree,
    position: &Position,
    target: i32,
) -> Result<Option<(u8, Position)>, SearchError> {
    for (column, child) in children(position) {
        if -tree.test(&child, 1 - target)? >= target {
            return Ok(Some((column, child)));
        }
    }
    Ok(None)
}

fn best_child(tree: &mut Tree, position: &Position) -> Result<(u8, Position), SearchError> {
    let score = tree.solve(position, -32, 32)?;
    child_reaching(tree, position, score)?.ok_or(SearchError::Inconsistent)
}
