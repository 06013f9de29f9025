//! The reader's rules, notation and format, and what it makes of damage.

mod damage;
mod device;
mod format;
mod notation;
mod rules;

use c4_reader::Board;

/// Every size that fits 64 bits.
fn boards() -> impl Iterator<Item = Board> {
    (1..=32).flat_map(|width| (1..64 / width).map(move |height| Board::new(width, height).unwrap()))
}
