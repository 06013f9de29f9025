//! Tables as earlier releases wrote them must open and answer for ever.
//!
//! The files in `tables/` are never made again; a new format version adds files of its own. Each
//! has ranked blocks in its first plies and diagrams in the rest.

use c4_builder::{info, verify};
use c4_reader::{Position, Table, Values};
use c4_tests::minimax::{Grid, Minimax};

/// Compares all positions that follow the `opening` with minimax.
fn check(bytes: &[u8], values: Values, opening: &[u8]) {
    verify(bytes, |_| {}).unwrap();
    let info = info(bytes).unwrap();
    assert!(info.plies.iter().all(|ply| ply.values == values));
    for coding in ["ranked", "diagram"] {
        assert!(info.plies.iter().any(|ply| ply.coding() == coding));
    }
    let table = Table::new(bytes).unwrap();
    let board = info.board;
    let mut minimax = Minimax::default();
    let empty = Grid::new(board.width(), board.height());
    opening
        .iter()
        .fold(empty, |grid, &column| grid.play(column))
        .for_each_reachable(|grid| {
            let play = |position: Position, &column| position.play(column).unwrap();
            let position = grid.moves().iter().fold(Position::new(board), play);
            if grid.is_over() {
                return;
            }
            let expected = minimax.score(grid);
            match values {
                Values::Scores => assert_eq!(table.probe_score(&position).unwrap().get(), expected),
                _ => assert_eq!(table.probe(&position).unwrap() as i8, expected.signum()),
            }
        });
}

#[test]
fn version_1_outcomes() {
    check(
        include_bytes!("../tables/v1-4x4-wdl.c4t"),
        Values::Outcomes,
        &[],
    );
}

#[test]
fn version_1_small_layout_with_levels_of_several_chunks() {
    check(
        include_bytes!("../tables/v1-5x4-exact-small.c4t"),
        Values::Scores,
        &[2, 2, 1, 3, 0],
    );
}

#[test]
fn version_1_scores() {
    check(
        include_bytes!("../tables/v1-4x4-exact.c4t"),
        Values::Scores,
        &[],
    );
}
