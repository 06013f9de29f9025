//! `find_game` and `winning_cells`, against playing out every game.

use super::{boards, random_game};
use c4_reader::{Board, Position, notation::Game};
use fastrand::Rng;
use std::collections::HashSet;

/// Whether a game was found, after checking that it reaches the position.
fn is_reached(position: &Position) -> bool {
    let Some(game) = position.find_game() else {
        return false;
    };
    let replayed = Game::from_columns(position.board(), game.columns().iter().copied());
    assert_eq!(replayed, Ok(game));
    assert_eq!(game.position(), *position);
    true
}

fn reachable(board: Board) -> HashSet<Position> {
    let mut seen = HashSet::new();
    let mut open = vec![Position::new(board)];
    while let Some(position) = open.pop() {
        if seen.insert(position) {
            open.extend((0..board.width()).filter_map(|column| position.play(column).ok()));
        }
    }
    seen
}

/// Every way to stack stones in the columns from `column` on.
fn stack(board: Board, column: u8, row: u8, stones: [u64; 2], visit: &mut impl FnMut([u64; 2])) {
    if column == board.width() {
        return visit(stones);
    }
    stack(board, column + 1, 0, stones, visit);
    if row < board.height() {
        let bit = board.bit(column, row);
        stack(board, column, row + 1, [stones[0] | bit, stones[1]], visit);
        stack(board, column, row + 1, [stones[0], stones[1] | bit], visit);
    }
}

#[test]
fn a_game_is_found_for_just_the_positions_that_play_reaches() {
    for board in ["4x4", "5x3", "3x5", "2x8", "7x2", "11x1", "1x12"] {
        let board = board.parse().unwrap();
        let (reachable, mut found) = (reachable(board), 0);
        stack(board, 0, 0, [0, 0], &mut |[first, second]| {
            if let Ok(position) = Position::from_bitboards(board, first, second) {
                assert_eq!(
                    is_reached(&position),
                    reachable.contains(&position),
                    "{position:?}"
                );
                found += usize::from(reachable.contains(&position));
            }
        });
        assert_eq!(found, reachable.len());
    }
}

#[test]
fn a_played_position_has_a_game_on_every_board() {
    let mut rng = Rng::with_seed(7);
    for board in boards().flat_map(|board| [board; 100]) {
        assert!(is_reached(&random_game(board, &mut rng).position()));
    }
}

#[test]
fn the_winning_cells_are_those_of_every_four() {
    let (mut rng, mut wins) = (Rng::with_seed(8), 0);
    for board in boards().flat_map(|board| [board; 100]) {
        let position = random_game(board, &mut rng).position();
        let stones = position.stones(position.to_move().opponent());
        let mut expected = 0;
        for (column, row) in
            (0..board.width()).flat_map(|c| (0..board.height()).map(move |r| (c, r)))
        {
            for (right, up) in [(1, 0), (0, 1), (1, 1), (1, -1)] {
                let cell = |step: u8| {
                    board.bit(
                        column + right * step,
                        row.wrapping_add_signed(up * step as i8),
                    )
                };
                let line: u64 = (0..4).map(cell).sum();
                if (line & stones).count_ones() == 4 {
                    expected |= line;
                }
            }
        }
        assert_eq!(position.winning_cells(), expected);
        wins += usize::from(expected != 0);
    }
    assert!(wins > 500, "{wins}");
}
