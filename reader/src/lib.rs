//! Probes and searches Connect Four tables without `std`, allocation or `unsafe`.

#![no_std]
#![forbid(unsafe_code)]

mod rules;

pub use rules::{
    Board, BoardError, MAX_WIDTH, MoveError, Moves, Numbering, Outcome, ParseError, Player,
    Position, PositionError, Score,
};
