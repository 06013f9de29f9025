//! The engine against minimax and published results: tables that add up, reviews, levels, samples
//! and strategies.

mod batch;
mod damage;
mod explain;
mod opponent;
mod pool;
mod puzzles;
mod review;
mod sample;
mod strategy;
mod tables;
mod teaching;
mod threads;
mod time;

use c4_builder::Layout;
use c4_engine::{Board, Position, Tablebase, Values};
use c4_tests::{minimax::Grid, tables::write};
use std::path::PathBuf;
use tempfile::TempDir;

fn board(text: &str) -> Board {
    text.parse().unwrap()
}

/// As the reader's tables and strategies take it.
fn narrow(position: Position) -> c4_reader::Position {
    position.fit().unwrap()
}

fn table(board: Board, values: Values, layout: Layout) -> Vec<u8> {
    c4_tests::tables::table(board.fit().unwrap(), values, layout).to_vec()
}

fn random_positions(board: Board, games: usize, seed: u64) -> Vec<Position> {
    let positions = c4_tests::tables::random_positions(board.fit().unwrap(), games, seed);
    positions.into_iter().map(Position::from).collect()
}

fn children(position: Position) -> impl Iterator<Item = Position> {
    c4_tests::tables::children(narrow(position)).map(Position::from)
}

fn position_after(board: Board, columns: &[u8]) -> Position {
    let play = |position: Position, &column| position.play(column).unwrap();
    columns.iter().fold(Position::new(board), play)
}

fn grid_after(board: Board, columns: &[u8]) -> Grid {
    let empty = Grid::new(board.width(), board.height());
    columns
        .iter()
        .fold(empty, |grid, &column| grid.play(column))
}

/// A folder that holds tables for as long as a test needs them.
struct Shelf(TempDir);

impl Shelf {
    fn new() -> Self {
        Self(TempDir::new().unwrap())
    }

    fn put(&self, name: &str, bytes: &[u8]) -> PathBuf {
        let path = self.0.path().join(name);
        write(&path, bytes);
        path
    }

    fn exact(&self, board: Board) -> Tablebase {
        let path = self.put("exact", &table(board, Values::Scores, Layout::Full));
        Tablebase::open([path], None).unwrap()
    }
}
