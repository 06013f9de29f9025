//! The native part of `c4_tablebase`. The Python files beside it are the interface: they sort out
//! what the caller gave, and call this module, which is private.

mod array;
mod build;
mod cells;
mod errors;
mod position;
mod results;
mod rows;
mod sample;
mod signals;
mod solver;
mod texts;
mod view;

#[pyo3::pymodule]
mod _native {
    #[pymodule_export]
    use crate::{
        array::Array,
        build::build,
        position::{Board, Position},
        rows::List,
        solver::{Drill, Opponent, Solver},
        texts::TextReader,
    };

    #[pymodule_export]
    const FULL: i8 = c4_engine::batch::FULL;
    #[pymodule_export]
    const MASKED: &str = crate::array::MASKED;
    #[pymodule_export]
    const SKIPPED: i8 = c4_engine::batch::SKIPPED;
    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");
}
