//! Turns the boards of a NumPy array into positions, without a copy and without the GIL.
//!
//! `_layouts.py` has made every layout a view of the shape `(boards, planes, H, W)`, top row first.
//! One plane holds the numbers of cells. Two are the observer's stones and the other side's, and a
//! third is the free cells.

#![allow(unsafe_code)]

use crate::{
    cells::{self, CellsByNumber, Observer, StonesError},
    errors::bad_position,
    position::{Board, Position},
    view::{BytePerRow, Number, View},
};
use c4_engine::{self as engine, Player, reader::notation::GAME_STEPS};
use numpy::{PyArrayDescrMethods, PyUntypedArray, PyUntypedArrayMethods};
use pyo3::{exceptions::PyValueError, prelude::*};
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

/// The boards with equal counts that [`Array::survey`] tests. Each costs two searches for a game.
const SURVEYED_BOARDS: usize = 64;

/// The message for a masked position.
pub const MASKED: &str =
    "the position is masked; in a batch, pass errors=\"mask\" to mask its value too";

/// The functions that read one type of [`Number`].
#[derive(Clone, Copy)]
struct PlaneReader {
    sort_cells: unsafe fn(&Array, isize) -> Option<CellsByNumber>,
    find_invalid_cell: unsafe fn(&Array, isize) -> Option<String>,
}

impl PlaneReader {
    fn new(array: &Bound<PyUntypedArray>) -> Option<Self> {
        let dtype = array.dtype();
        if dtype.is_native_byteorder() == Some(false) {
            return None;
        }
        Some(match (dtype.kind(), dtype.itemsize()) {
            (b'i', 1) => Self::of::<i8>(),
            (b'u' | b'b', 1) => Self::of::<u8>(),
            (b'i', 2) => Self::of::<i16>(),
            (b'u', 2) => Self::of::<u16>(),
            (b'i', 4) => Self::of::<i32>(),
            (b'u', 4) => Self::of::<u32>(),
            (b'i', 8) => Self::of::<i64>(),
            (b'u', 8) => Self::of::<u64>(),
            (b'f', 4) => Self::of::<f32>(),
            (b'f', 8) => Self::of::<f64>(),
            _ => return None,
        })
    }

    fn of<T: Number>() -> Self {
        Self {
            sort_cells: Array::sort_cells::<T>,
            find_invalid_cell: Array::find_invalid_cell::<T>,
        }
    }
}

/// Why a board of an array is no position.
pub enum RowError {
    /// The caller's mask hides a cell.
    Masked,
    /// This plane holds a number that it may not.
    Number(usize),
    /// The plane of free cells does not fit the others.
    Free,
    Stones(StonesError),
}

#[pyclass(frozen, module = "c4_tablebase._native")]
pub struct Array {
    board: engine::Board,
    view: View<4>,
    /// Which of the first two planes is the observer's.
    own_plane: usize,
    reader: PlaneReader,
    /// For each cell, its offset within a plane and its bit in a bitboard.
    cells: Vec<(isize, u8)>,
    observers: Option<BytePerRow>,
    /// Not 0 for a board that has a masked cell.
    masked: Option<BytePerRow>,
    /// Whether an unknown observer has been taken to be the side to move.
    has_assumed: AtomicBool,
    /// Whether the counts have shown an unknown observer to be the side that waits.
    has_waiting: AtomicBool,
}

#[pymethods]
impl Array {
    #[new]
    fn new(
        board: &Board,
        planes: &Bound<PyUntypedArray>,
        is_own_second: bool,
        observers: Option<&Bound<PyUntypedArray>>,
        masked: Option<&Bound<PyUntypedArray>>,
    ) -> PyResult<Self> {
        let board = board.0;
        let view = View::<4>::new(planes)?;
        let size = [usize::from(board.height()), usize::from(board.width())];
        let reader = PlaneReader::new(planes)
            .filter(|_| (1..=3).contains(&view.shape[1]) && view.shape[2..] == size)
            .ok_or_else(|| PyValueError::new_err("the array has the wrong type or shape"))?;
        let mut cells = Vec::with_capacity(board.cells().into());
        for (line, row) in (0..).zip((0..board.height()).rev()) {
            for column in 0..board.width() {
                let offset = line * view.strides[2] + isize::from(column) * view.strides[3];
                cells.push((offset, board.bit(column, row).trailing_zeros() as u8));
            }
        }
        let observers = observers.map(|array| BytePerRow::new(array, view.shape[0]));
        let masked = masked.map(|array| BytePerRow::new(array, view.shape[0]));
        Ok(Self {
            board,
            masked: masked.transpose()?,
            observers: observers.transpose()?,
            view,
            own_plane: is_own_second.into(),
            reader,
            cells,
            has_assumed: AtomicBool::new(false),
            has_waiting: AtomicBool::new(false),
        })
    }

    fn first(&self) -> PyResult<Position> {
        let refuse = |error| bad_position(self.explain(0, error));
        self.read(0).map(Position).map_err(refuse)
    }

    /// Reads every board, and counts those that are positions.
    fn count_positions(&self) -> usize {
        (0..self.len())
            .filter(|&row| self.read(row).is_ok())
            .count()
    }

    /// Looks for evidence that the sides are swapped, which only a board with as many stones on each
    /// side can hide. Of those, it counts the ones that it tested, the ones that a game reaches only
    /// as they are read, and the ones that a game reaches only with the sides swapped.
    fn survey(&self) -> (usize, usize, usize) {
        let positions = (0..self.len()).filter_map(|row| self.read(row).ok());
        let level = positions.filter(|found| found.ply() > 0 && found.to_move() == Player::First);
        let (mut tested, mut only_as_read, mut only_swapped) = (0, 0, 0);
        for position in level.take(SURVEYED_BOARDS) {
            let [first, second] = [Player::First, Player::Second].map(|side| position.stones(side));
            let swapped = engine::Position::from_bitboards(self.board, second, first);
            let is_reached = |grid: engine::Position| {
                // A board whose search gives up is no evidence.
                Some(grid.find_game_within(GAME_STEPS).ok()?.is_some())
            };
            let (Some(reached), Some(reached_swapped)) = (
                is_reached(position),
                swapped.map_or(Some(false), is_reached),
            ) else {
                continue;
            };
            tested += 1;
            only_as_read += usize::from(reached && !reached_swapped);
            only_swapped += usize::from(reached_swapped && !reached);
        }
        (tested, only_as_read, only_swapped)
    }

    #[getter]
    fn has_assumed(&self) -> bool {
        self.has_assumed.load(Relaxed)
    }

    #[getter]
    fn has_waiting(&self) -> bool {
        self.has_waiting.load(Relaxed)
    }
}

impl Array {
    pub fn len(&self) -> usize {
        self.view.shape[0]
    }

    #[inline]
    pub fn read(&self, row: usize) -> Result<engine::Position, RowError> {
        if self.masked.as_ref().is_some_and(|rows| rows.get(row) != 0) {
            return Err(RowError::Masked);
        }
        let observer = match &self.observers {
            Some(observers) => Observer::from_number(observers.get(row)),
            None => Observer::Unknown,
        };
        if self.view.shape[1] == 1 {
            let position = cells::from_cells(self.board, self.plane(row, 0)?, observer);
            return position.map_err(RowError::Stones);
        }
        let own = self.stones(row, self.own_plane)?;
        let other = self.stones(row, 1 - self.own_plane)?;
        if self.view.shape[1] == 3 {
            let free = self.stones(row, 2)?;
            let is_rest = (own | other | free).count_ones() == u32::from(self.board.cells());
            if !is_rest || free & (own | other) != 0 {
                return Err(RowError::Free);
            }
        }
        let position =
            cells::from_planes(self.board, own, other, observer).map_err(RowError::Stones)?;
        if observer == Observer::Unknown && !position.is_over() {
            if own.count_ones() > other.count_ones() {
                set(&self.has_waiting);
            } else if own.count_ones() == other.count_ones() && own != 0 {
                set(&self.has_assumed);
            }
        }
        Ok(position)
    }

    /// The cause and the remedy.
    pub fn explain(&self, row: usize, error: RowError) -> String {
        match error {
            RowError::Stones(error) => error.explain(self.board),
            RowError::Masked => MASKED.to_owned(),
            RowError::Free => "the third plane is not the free cells; check the layout".to_owned(),
            RowError::Number(plane) => {
                // SAFETY: the reader is for the array's type, and `offset` gives a plane's.
                let found =
                    unsafe { (self.reader.find_invalid_cell)(self, self.offset(row, plane)) };
                let found = found.unwrap_or_default();
                if self.view.shape[1] == 1 {
                    format!(
                        "a cell holds {found}; use 0 for a free cell, and 1 and 2 or 1 and -1 for \
                         the sides"
                    )
                } else {
                    format!("a plane holds {found}; it may hold only 0 and 1")
                }
            }
        }
    }

    /// Where a plane of a board starts.
    #[inline]
    fn offset(&self, row: usize, plane: usize) -> isize {
        assert!(row < self.view.shape[0] && plane < self.view.shape[1]);
        row as isize * self.view.strides[0] + plane as isize * self.view.strides[1]
    }

    #[inline]
    fn plane(&self, row: usize, plane: usize) -> Result<CellsByNumber, RowError> {
        // SAFETY: the reader is for the array's type, and `offset` gives a plane's.
        unsafe { (self.reader.sort_cells)(self, self.offset(row, plane)) }
            .ok_or(RowError::Number(plane))
    }

    #[inline]
    fn stones(&self, row: usize, plane: usize) -> Result<u128, RowError> {
        let cells = self.plane(row, plane)?;
        let is_binary = cells.twos | cells.minus_ones == 0;
        is_binary
            .then_some(cells.ones)
            .ok_or(RowError::Number(plane))
    }

    /// Sorts the cells of a plane by their numbers.
    ///
    /// # Safety
    ///
    /// The array holds `T`, and a plane starts at `plane`.
    unsafe fn sort_cells<T: Number>(&self, plane: isize) -> Option<CellsByNumber> {
        let mut codes = [[0i8.code(); 64]; 2];
        for &(offset, bit) in &self.cells {
            // SAFETY: a plane starts at `plane`, and `cells` lie within one.
            codes.as_flattened_mut()[usize::from(bit % 128)] =
                unsafe { self.view.read::<T>(plane + offset) }.code();
        }
        CellsByNumber::new(self.board, &codes)
    }

    /// The first number that the plane may not hold.
    ///
    /// # Safety
    ///
    /// As for [`sort_cells`](Self::sort_cells).
    unsafe fn find_invalid_cell<T: Number>(&self, plane: isize) -> Option<String> {
        let allowed: [i8; 2] = if self.view.shape[1] == 1 {
            [-1, 2]
        } else {
            [0, 1]
        };
        let allowed = allowed[0].code()..=allowed[1].code();
        // SAFETY: a plane starts at `plane`, and `cells` lie within one.
        let read = |&(offset, _): &(isize, u8)| unsafe { self.view.read::<T>(plane + offset) };
        let mut numbers = self.cells.iter().map(read);
        let invalid = numbers.find(|number| !allowed.contains(&number.code()));
        invalid.map(|number| number.to_string())
    }
}

/// Sets a flag that many threads read, without writing to its cache line each time.
#[inline]
fn set(flag: &AtomicBool) {
    if !flag.load(Relaxed) {
        flag.store(true, Relaxed);
    }
}
