//! The tables against the published method, which finds its values in a wholly different way.

use super::outcomes;
use c4_reader::{Board, Outcome, Position, Table};
use c4_tests::{paper, tables::children};
use rustc_hash::FxHashSet;

/// Compares every reachable position, and returns how many are lost, drawn and won.
fn compare(board: &str) -> [usize; 3] {
    let bytes = outcomes(board);
    let board: Board = board.parse().unwrap();
    let reference = paper::solve(board, 1).unwrap();
    let table = Table::new(&bytes).unwrap();
    let mut seen = [0; 3];
    let mut positions = FxHashSet::from_iter([Position::new(board)]);
    while !positions.is_empty() {
        for position in &positions {
            let outcome = match position.final_score() {
                Some(score) => score.outcome(),
                None => table.probe(position).unwrap(),
            };
            assert_eq!(reference.outcome(position), Some(outcome), "{position:?}");
            seen[(outcome as isize + 1) as usize] += 1;
        }
        positions = positions.into_iter().flat_map(children).collect();
    }
    seen
}

#[test]
fn tables_agree_on_every_reachable_position() {
    // The totals are from the paper. Each board has positions of all three outcomes.
    for (board, total) in [("4x4", 161_029), ("5x3", 158_911), ("3x6", 235_781)] {
        let seen = compare(board);
        assert_eq!(seen.iter().sum::<usize>(), total, "{board}");
        assert!(!seen.contains(&0), "{board}: {seen:?}");
    }
}

#[test]
fn a_position_that_no_game_reaches_has_no_outcome() {
    let board = Board::new(4, 4).unwrap();
    let reference = paper::solve(board, 1).unwrap();
    let stacked = |first, second| {
        let position = Position::from_bitboards(board, board.bit(0, first), board.bit(0, second));
        reference.outcome(&position.unwrap())
    };
    assert_eq!(stacked(0, 1), Some(Outcome::Draw));
    assert_eq!(stacked(1, 0), None);
}
