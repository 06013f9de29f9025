//! Which [method](super::method) takes a test, and how the two share the memory of a search.

use super::{method::depth, reasons::chart::Chart, word::LINE_WORDS};
use crate::rules::{Bitboard, Geometry, RawPosition};

/// The least [`depth`] of a test that goes by reasons. The others are too short to use a reason twice.
const REASON_DEPTH: i32 = 12;

/// The fewest words of memory with which reasons are used: 64 KiB.
const LEAST_WORDS: usize = 1 << 13;

/// Positions then get this part of the memory.
const POSITIONS_SHARE: usize = 16;

/// The integer that holds a set of a board's cells, and one of its lines.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Width {
    /// `u64`.
    Narrow,
    /// `u128`.
    Wide,
}

/// The parts of a search's memory, for one board.
#[derive(Clone, Copy, Default)]
pub struct Division {
    /// That of the reasons, if they are used.
    width: Option<Width>,
    /// The words at the front, which hold positions. The others are for reasons.
    pub positions: usize,
}

impl Division {
    /// Divides so many `words`.
    pub fn new<B: Bitboard>(board: Geometry<B>, words: usize) -> Self {
        let width = match board.fit::<u64>() {
            _ if words < LEAST_WORDS => None,
            Some(narrow) if Chart::suits(narrow) => Some(Width::Narrow),

            _ => Chart::suits(board.cast::<u128>()).then_some(Width::Wide),
        };
        let share = words / POSITIONS_SHARE / LINE_WORDS * LINE_WORDS;
        Self {
            width,
            positions: if width.is_some() { share } else { words },
        }
    }

    /// The width of the reasons, if a test goes by those.
    pub fn reasons_for<B: Bitboard>(
        &self,
        position: &RawPosition<B>,
        target: i32,
    ) -> Option<Width> {
        self.width
            .filter(|_| depth(position.free(), target) >= REASON_DEPTH)
    }
}
