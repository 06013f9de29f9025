//! Boards and positions, and games that are lists of integers.

use crate::{cells, errors::bad_position};
use c4_engine::{
    self as engine, Game, Notation, Player,
    reader::{self, MoveError},
};
use pyo3::{exceptions::PyValueError, prelude::*};

#[pyclass(frozen, eq, hash, module = "c4_tablebase._native")]
#[derive(PartialEq, Hash)]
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

    /// The moves of a legal game whose columns count from `first`, as columns from 0.
    fn check_game(&self, numbers: Vec<i64>, first: i64) -> PyResult<Vec<u32>> {
        Ok(list(play_game(self.0, &numbers, first)?.columns()))
    }

    /// The position after that game.
    fn read_game(&self, numbers: Vec<i64>, first: i64) -> PyResult<Position> {
        Ok(Position(play_game(self.0, &numbers, first)?.position()))
    }

    /// The same position, if it is on this board.
    fn require_own(&self, position: &Position) -> PyResult<Position> {
        let found = position.0.board();
        if found != self.0 {
            return Err(bad_position(format!(
                "the position is on a {found} board, not {}",
                self.0
            )));
        }
        Ok(Position(position.0))
    }

    fn read_bitboards(&self, first: u128, second: u128) -> PyResult<Position> {
        let position = engine::Position::from_bitboards(self.0, first, second);
        position.map(Position).map_err(bad_position)
    }
}

impl Board {
    /// The same board in 64 bits, which `what` needs.
    pub fn narrow(&self, what: &str) -> PyResult<reader::Board> {
        self.0.fit().ok_or_else(|| {
            PyValueError::new_err(format!(
                "{} is too large for {what}: width * (height + 1) may be at most 64. A Solver can search it",
                self.0
            ))
        })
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

    fn bitboards(&self) -> (u128, u128) {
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
        let refuse = |cause| bad_position(explain_move(self.0.board(), column, 0, cause));
        child.map(Self).map_err(refuse)
    }

    fn mirrored(&self) -> Self {
        Self(self.0.mirrored())
    }

    /// One line that reads back. It is `game` if that is given, which must reach this position.
    #[pyo3(signature = (letters, game=None))]
    fn to_text(&self, letters: bool, game: Option<Vec<u8>>) -> String {
        let mut notation = Notation::new(self.0.board());
        notation.letters = letters;
        match game {
            // pandas would take an empty text for a missing value.
            _ if self.0.ply() == 0 => "[]".to_owned(),
            Some(columns) => notation.write(&columns).to_string(),
            None => c4_records::write_line(&self.0.into(), notation),
        }
    }

    fn find_game(&self, py: Python) -> PyResult<Option<Vec<u32>>> {
        let found = py.detach(|| {
            self.0
                .find_game_within(c4_engine::reader::notation::GAME_STEPS)
        });
        Ok(found
            .map_err(bad_position)?
            .map(|game| list(game.columns())))
    }
}

/// Columns in a form that becomes a Python list; a `Vec<u8>` would become `bytes`.
pub fn list(columns: &[u8]) -> Vec<u32> {
    columns.iter().map(|&column| column.into()).collect()
}

/// The game whose moves are `numbers`, in which the leftmost column is `first`.
pub fn play_game(board: engine::Board, numbers: &[i64], first: i64) -> PyResult<Game> {
    let mut game = Game::new(board);
    for (ordinal, &number) in (1..).zip(numbers) {
        let column = number.saturating_sub(first).try_into().unwrap_or(u8::MAX);
        game.play(column).map_err(|cause| {
            let cause = explain_move(board, number, first, cause);
            bad_position(format!("move {ordinal}: {cause}"))
        })?;
    }
    Ok(game)
}

fn explain_move(board: engine::Board, number: i64, first: i64, cause: MoveError) -> String {
    match cause {
        MoveError::NoSuchColumn => {
            let last = i64::from(board.width()) - 1 + first;
            format!(
                "there is no column {number}; as integers, those of {board} are {first} to {last}"
            )
        }
        MoveError::ColumnFull => format!("column {number} is full"),
        _ => cause.to_string(),
    }
}
