//! The builder's public calls: the values and the bytes of tables, and the care that it takes of files.

mod builds;
mod census;
mod compact;
mod forecast;
mod hashes;
mod order;
mod paper;
mod trim;
mod values;

use c4_builder::{Error, Layout, Trim, trim_in_memory};
use c4_reader::{Board, Position, Values};
use c4_tests::tables::table;
use std::path::PathBuf;
use tempfile::{TempDir, tempdir};

/// The scores of every ply.
fn exact(board: &str) -> Vec<u8> {
    table(board.parse().unwrap(), Values::Scores, Layout::Full)
}

/// The outcomes of every ply.
fn outcomes(board: &str) -> Vec<u8> {
    table(board.parse().unwrap(), Values::Outcomes, Layout::Full)
}

fn trimmed(bytes: &[u8], set: impl FnOnce(&mut Trim)) -> Result<Vec<u8>, Error> {
    let mut trim = Trim::default();
    set(&mut trim);
    trim_in_memory(bytes, &trim)
}

/// An empty folder, and the path of a table in it.
fn target() -> (TempDir, PathBuf) {
    let folder = tempdir().unwrap();
    let path = folder.path().join("t.c4t");
    (folder, path)
}

/// Calls `visit` on every grid that is a position, whether or not a game reaches it.
fn for_each_grid(board: Board, mut visit: impl FnMut(Position)) {
    fill(board, 0, [0; 2], &mut visit);
}

/// Goes through every way to fill the columns from `column` on, beside the `stones` of both sides.
fn fill(board: Board, column: u8, [first, second]: [u64; 2], visit: &mut impl FnMut(Position)) {
    if column == board.width() {
        if first.count_ones().wrapping_sub(second.count_ones()) <= 1
            && let Ok(position) = Position::from_bitboards(board, first, second)
        {
            visit(position);
        }
        return;
    }
    let bottom = board.bit(column, 0);
    for height in 0..=board.height() {
        let all = (1 << height) - 1;
        for own in 0..=all {
            let more = [first | (own * bottom), second | ((all ^ own) * bottom)];
            fill(board, column + 1, more, visit);
        }
    }
}
