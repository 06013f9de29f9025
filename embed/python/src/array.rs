//! Reads boards where they lie in a NumPy array, whatever its type and strides, without the GIL.
//!
//! `_layouts.py` has made every layout a view of the shape `(boards, planes, H, W)`, top row first.
//! One plane holds the numbers of cells. Two are the observer's stones and the other side's, and a
//! third is the free cells.

#![allow(unsafe_code)]

use crate::{
    cells::{self, Fault, Marked, Observer},
    errors::bad_position,
    position::{Board, Position},
};
use c4_engine as engine;
use numpy::{PyArrayDescrMethods, PyUntypedArray, PyUntypedArrayMethods};
use pyo3::{exceptions::PyValueError, prelude::*};
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

/// A type of number that an array may hold. Every pattern of bits is one.
trait Number: Copy + ToString {
    /// One more than the number if that is from -1 to 2, and above 3 if it is anything else.
    fn code(self) -> u8;
}

impl Number for i8 {
    #[inline]
    fn code(self) -> u8 {
        self.wrapping_add(1) as u8
    }
}

macro_rules! integers {
    ($($type:ty),*) => {$(
        impl Number for $type {
            #[inline]
            fn code(self) -> u8 {
                i8::try_from(self).map_or(u8::MAX, i8::code)
            }
        }
    )*};
}
integers!(u8, i16, u16, i32, u32, i64, u64);

macro_rules! floats {
    ($($type:ty),*) => {$(
        impl Number for $type {
            #[inline]
            fn code(self) -> u8 {
                // Next to this, the last bit of a float is worth 1: the sum ends in the number.
                const WHOLE: $type = 1.5 / <$type>::EPSILON;
                let whole = (self + WHOLE).to_bits() as i8;
                if <$type>::from(whole) == self { whole.code() } else { u8::MAX }
            }
        }
    )*};
}
floats!(f32, f64);

/// The start of an array's data.
#[derive(Clone, Copy)]
struct Data(*const u8);

// SAFETY: the data is only read, and the `View` that has the pointer keeps the array alive.
unsafe impl Send for Data {}
// SAFETY: likewise.
unsafe impl Sync for Data {}

/// An array of `DIMENSIONS` axes.
struct View<const DIMENSIONS: usize> {
    _owner: Py<PyUntypedArray>,
    data: Data,
    shape: [usize; DIMENSIONS],
    strides: [isize; DIMENSIONS],
}

impl<const DIMENSIONS: usize> View<DIMENSIONS> {
    fn new(array: &Bound<PyUntypedArray>) -> PyResult<Self> {
        let wrong = |_| PyValueError::new_err("the array has the wrong number of axes");
        Ok(Self {
            _owner: array.clone().unbind(),
            // SAFETY: the pointer is that of a live array.
            data: Data(unsafe { (*array.as_array_ptr()).fields.data }.cast()),
            shape: array.shape().try_into().map_err(wrong)?,
            strides: array.strides().try_into().map_err(wrong)?,
        })
    }

    /// The element at `offset` bytes.
    ///
    /// # Safety
    ///
    /// The array holds `T`, and `offset` is the sum of indices within its shape times its strides.
    /// As with NumPy's own functions, no other thread may write to the array meanwhile.
    #[inline]
    unsafe fn read<T: Number>(&self, offset: isize) -> T {
        // SAFETY: the caller vouches for it.
        unsafe { self.data.0.offset(offset).cast::<T>().read_unaligned() }
    }
}

/// An `int8` for each board.
pub struct Bytes(View<1>);

impl Bytes {
    pub fn new(array: &Bound<PyUntypedArray>, len: usize) -> PyResult<Self> {
        let is_int8 = array.dtype().is_equiv_to(&numpy::dtype::<i8>(array.py()));
        if !is_int8 || array.shape() != [len] {
            return Err(PyValueError::new_err("each board needs one int8"));
        }
        View::new(array).map(Self)
    }

    #[inline]
    pub fn get(&self, row: usize) -> i8 {
        assert!(row < self.0.shape[0]);
        // SAFETY: `new` has checked the type, and the row is within the shape.
        unsafe { self.0.read(row as isize * self.0.strides[0]) }
    }
}

/// The functions that read one type of [`Number`].
#[derive(Clone, Copy)]
struct Reader {
    mark: unsafe fn(&Array, isize) -> Option<Marked>,
    find_stranger: unsafe fn(&Array, isize) -> Option<String>,
}

impl Reader {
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
            mark: Array::mark::<T>,
            find_stranger: Array::find_stranger::<T>,
        }
    }
}

/// Why a board of an array is no position.
pub enum Flaw {
    /// This plane holds a number that it may not.
    Number(usize),
    /// The plane of free cells does not fit the others.
    Free,
    Fault(Fault),
}

#[pyclass(frozen, module = "c4_tablebase._native")]
pub struct Array {
    board: engine::Board,
    view: View<4>,
    /// Which of the first two planes is the observer's.
    own_plane: usize,
    reader: Reader,
    /// For each cell, its offset within a plane and its bit in a bitboard.
    cells: Vec<(isize, u8)>,
    observers: Option<Bytes>,
    /// Whether an unknown observer was taken to be the side to move, and whether one was not it.
    has_assumed: AtomicBool,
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
    ) -> PyResult<Self> {
        let board = board.0;
        let view = View::<4>::new(planes)?;
        let size = [usize::from(board.height()), usize::from(board.width())];
        let reader = Reader::new(planes)
            .filter(|_| (1..=3).contains(&view.shape[1]) && view.shape[2..] == size)
            .ok_or_else(|| PyValueError::new_err("the array has the wrong type or shape"))?;
        let mut cells = Vec::with_capacity(board.cells().into());
        for (line, row) in (0..).zip((0..board.height()).rev()) {
            for column in 0..board.width() {
                let offset = line * view.strides[2] + isize::from(column) * view.strides[3];
                cells.push((offset, board.bit(column, row).trailing_zeros() as u8));
            }
        }
        let observers = observers.map(|array| Bytes::new(array, view.shape[0]));
        Ok(Self {
            board,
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
        let refuse = |flaw| bad_position(self.explain(0, flaw));
        self.read(0).map(Position).map_err(refuse)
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
    pub fn read(&self, row: usize) -> Result<engine::Position, Flaw> {
        if self.view.shape[1] == 1 {
            return cells::from_cells(self.board, self.plane(row, 0)?).map_err(Flaw::Fault);
        }
        let own = self.stones(row, self.own_plane)?;
        let other = self.stones(row, 1 - self.own_plane)?;
        if self.view.shape[1] == 3 {
            let free = self.stones(row, 2)?;
            let is_rest = (own | other | free).count_ones() == u32::from(self.board.cells());
            if !is_rest || free & (own | other) != 0 {
                return Err(Flaw::Free);
            }
        }
        let observer = match &self.observers {
            Some(observers) => Observer::from_number(observers.get(row)),
            None => Observer::Unknown,
        };
        let position = cells::from_planes(self.board, own, other, observer).map_err(Flaw::Fault)?;
        if observer == Observer::Unknown && !position.is_over() {
            if own.count_ones() > other.count_ones() {
                raise(&self.has_waiting);
            } else if own.count_ones() == other.count_ones() && own != 0 {
                raise(&self.has_assumed);
            }
        }
        Ok(position)
    }

    /// The cause and the remedy.
    pub fn explain(&self, row: usize, flaw: Flaw) -> String {
        match flaw {
            Flaw::Fault(fault) => fault.explain(self.board),
            Flaw::Free => "the third plane is not the free cells; check the layout".to_owned(),
            Flaw::Number(plane) => {
                // SAFETY: the reader is for the array's type, and `offset` gives a plane's.
                let found = unsafe { (self.reader.find_stranger)(self, self.offset(row, plane)) };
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
    fn plane(&self, row: usize, plane: usize) -> Result<Marked, Flaw> {
        // SAFETY: the reader is for the array's type, and `offset` gives a plane's.
        unsafe { (self.reader.mark)(self, self.offset(row, plane)) }.ok_or(Flaw::Number(plane))
    }

    #[inline]
    fn stones(&self, row: usize, plane: usize) -> Result<u64, Flaw> {
        let marked = self.plane(row, plane)?;
        let is_binary = marked.twos | marked.minus_ones == 0;
        is_binary.then_some(marked.ones).ok_or(Flaw::Number(plane))
    }

    /// Sorts the cells of a plane by their numbers.
    ///
    /// # Safety
    ///
    /// The array holds `T`, and a plane starts at `plane`.
    unsafe fn mark<T: Number>(&self, plane: isize) -> Option<Marked> {
        let mut codes = [0i8.code(); 64];
        for &(offset, bit) in &self.cells {
            // SAFETY: the caller vouches for the plane, and `cells` lie within one.
            codes[usize::from(bit % 64)] = unsafe { self.view.read::<T>(plane + offset) }.code();
        }
        Marked::new(&codes)
    }

    /// The first number that the plane may not hold.
    ///
    /// # Safety
    ///
    /// As for [`mark`](Self::mark).
    unsafe fn find_stranger<T: Number>(&self, plane: isize) -> Option<String> {
        let allowed: [i8; 2] = if self.view.shape[1] == 1 {
            [-1, 2]
        } else {
            [0, 1]
        };
        let allowed = allowed[0].code()..=allowed[1].code();
        // SAFETY: the caller vouches for the plane, and `cells` lie within one.
        let read = |&(offset, _): &(isize, u8)| unsafe { self.view.read::<T>(plane + offset) };
        let mut numbers = self.cells.iter().map(read);
        let stranger = numbers.find(|number| !allowed.contains(&number.code()));
        stranger.map(|number| number.to_string())
    }
}

/// Sets a flag that many threads read, without writing to its cache line each time.
#[inline]
fn raise(flag: &AtomicBool) {
    if !flag.load(Relaxed) {
        flag.store(true, Relaxed);
    }
}
