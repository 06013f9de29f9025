//! The tests across crates. They are one program, so that they link once and share their tables.

mod builder;
mod engine;
mod reader;
mod released;
mod search;
