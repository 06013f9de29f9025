//! Boards and positions, and the reading of texts and games.

use crate::{cells, errors::bad_position};
use c4_engine::{
    self as engine, Player,
    reader::{
        MoveError,
        notation::{Error, Game, Notation, Setting},
    },
};
use pyo3::{exceptions::PyValueError, prelude::*, types::PyString};

#[pyclass(frozen, module = "c4_tablebase._native")]
pub struct Board(pub engine::Board);

#[pymethods]
impl Board {
    #[new]
    fn new(text: &str) -> PyResult<Self> {
        let refuse = |cause| PyValueError::new_err(format!("board {text:?}: {cause}"));
        text.parse().map(Self).map_err(refuse)
    }

    fn __str__(&self) -> String {
        self.0.to_string()
    }

    #[getter]
    fn width(&self) -> u8 {
        self.0.width()
    }

    #[getter]
    fn height(&self) -> u8 {
        self.0.height()
    }

    fn read_text(&self, text: &Bound<PyString>) -> PyResult<Position> {
        read_text(self.0, &text.to_string_lossy())
            .map(Position)
            .map_err(bad_position)
    }

    fn read_game(&self, columns: Vec<i64>) -> PyResult<Position> {
        Ok(Position(play_game(self.0, &columns)?.position()))
    }

    fn admit(&self, position: &Position) -> PyResult<Position> {
        let found = position.0.board();
        if found != self.0 {
            return Err(bad_position(format!(
                "the position is on a {found} board, not {}",
                self.0
            )));
        }
        Ok(Position(position.0))
    }

    fn read_bitboards(&self, first: u64, second: u64) -> PyResult<Position> {
        let position = engine::Position::from_bitboards(self.0, first, second);
        position.map(Position).map_err(bad_position)
    }

    fn columns_of_text(&self, text: &str) -> PyResult<Vec<u32>> {
        let game = Notation::new(self.0).read_game(text);
        Ok(list(game.map_err(explain).map_err(bad_position)?.columns()))
    }
}

#[pyclass(frozen, eq, hash, module = "c4_tablebase._native")]
#[derive(PartialEq, Hash)]
pub struct Position(pub engine::Position);

#[pymethods]
impl Position {
    #[getter]
    fn board(&self) -> Board {
        Board(self.0.board())
    }

    #[getter]
    fn ply(&self) -> u8 {
        self.0.ply()
    }

    #[getter]
    fn winner(&self) -> Option<u8> {
        self.0.winner().map(|player| player as u8)
    }

    #[getter]
    fn is_over(&self) -> bool {
        self.0.is_over()
    }

    fn bitboards(&self) -> (u64, u64) {
        (self.0.stones(Player::First), self.0.stones(Player::Second))
    }

    fn cells(&self) -> Vec<i8> {
        cells::of_position(self.0).collect()
    }

    fn legal_moves(&self) -> Vec<u32> {
        let columns = 0..self.0.board().width();
        let legal = columns.filter(|&column| self.0.play(column).is_ok());
        legal.map(u32::from).collect()
    }

    fn play(&self, column: i64) -> PyResult<Self> {
        let child = self.0.play(column.try_into().unwrap_or(u8::MAX));
        let refuse = |cause| bad_position(explain_move(self.0.board(), column, cause));
        child.map(Self).map_err(refuse)
    }

    fn mirrored(&self) -> Self {
        Self(self.0.mirrored())
    }

    fn find_game(&self, py: Python) -> Option<Vec<u32>> {
        py.detach(|| Some(list(self.0.find_game()?.columns())))
    }
}

/// Columns in a form that becomes a Python list; a `Vec<u8>` would become `bytes`.
pub fn list(columns: &[u8]) -> Vec<u32> {
    columns.iter().map(|&column| column.into()).collect()
}

pub fn read_text(board: engine::Board, text: &str) -> Result<engine::Position, String> {
    let reading = Notation::new(board).read(text).map_err(explain)?;
    Ok(reading.position())
}

/// The parser's message, with the way to settle it from Python.
fn explain(error: Error) -> String {
    let remedy = match error.setting() {
        Some(Setting::Numbering) => " (for columns from 0, pass a list of integers)",
        Some(Setting::Cells | Setting::Grid) => " (pass a grid as an array, top row first)",
        Some(Setting::Board) => " (or name its size with board=)",
        _ => "",
    };
    format!("{error}{remedy}")
}

pub fn play_game(board: engine::Board, columns: &[i64]) -> PyResult<Game> {
    let mut game = Game::new(board);
    for (number, &column) in (1..).zip(columns) {
        if let Err(cause) = game.play(column.try_into().unwrap_or(u8::MAX)) {
            let mut message = format!("move {number}: {}", explain_move(board, column, cause));
            if columns.len() == usize::from(board.cells()) && columns.iter().all(|&cell| cell <= 2)
            {
                message += "; a flat list is a game, so for cells pass layout=\"kaggle\"";
            }
            return Err(bad_position(message));
        }
    }
    Ok(game)
}

fn explain_move(board: engine::Board, column: i64, cause: MoveError) -> String {
    match cause {
        MoveError::NoSuchColumn => {
            let last = board.width() - 1;
            format!("there is no column {column}; as integers, those of {board} are 0 to {last}")
        }
        MoveError::ColumnFull => format!("column {column} is full"),
        _ => cause.to_string(),
    }
}
