//! Reads the numbers of a NumPy array in place, whatever its type and strides, without the GIL.

#![allow(unsafe_code)]

use numpy::{PyArrayDescrMethods, PyUntypedArray, PyUntypedArrayMethods};
use pyo3::{exceptions::PyValueError, prelude::*};

/// A type of number that an array may hold. Every pattern of bits is one.
pub trait Number: Copy + ToString {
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
pub struct View<const DIMENSIONS: usize> {
    _owner: Py<PyUntypedArray>,
    data: Data,
    pub shape: [usize; DIMENSIONS],
    pub strides: [isize; DIMENSIONS],
}

impl<const DIMENSIONS: usize> View<DIMENSIONS> {
    pub fn new(array: &Bound<PyUntypedArray>) -> PyResult<Self> {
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
    pub unsafe fn read<T: Number>(&self, offset: isize) -> T {
        // SAFETY: the caller meets the conditions above.
        unsafe { self.data.0.offset(offset).cast::<T>().read_unaligned() }
    }
}

/// An array with one `int8` for each row of a batch.
pub struct BytePerRow(View<1>);

impl BytePerRow {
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
