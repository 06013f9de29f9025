//! The rules and the notation against the plain grid, on every board that there is.

use super::boards;
use c4_reader::{
    Board, BoardError, MoveError, Moves, Numbering, ParseError, Player, Position, PositionError,
    Rules,
    format::{Settled, settle},
};
use c4_tests::minimax::{Grid, Minimax};
use fastrand::Rng;

/// Every board under every set of rules that it allows.
fn boards_under_all_rules() -> impl Iterator<Item = Board> {
    let all_rules = || (0..=u8::MAX).filter_map(Rules::from_code);
    boards().flat_map(move |size| all_rules().flat_map(move |rules| size.with_rules(rules)))
}

fn player(first: bool) -> Player {
    if first { Player::First } else { Player::Second }
}

/// Calls `visit` on every position of some random games on each board, 1x1, 1x63 and 32x1 included.
fn in_random_games(games: usize, visit: impl FnMut(&Grid, &Position)) {
    in_games_on(boards().flat_map(|board| vec![board; games]), visit);
}

/// Calls `visit` on every position of one random game on each of `boards`.
fn in_games_on(boards: impl Iterator<Item = Board>, mut visit: impl FnMut(&Grid, &Position)) {
    let mut rng = Rng::with_seed(1);
    for board in boards {
        let mut grid = Grid::named(&board.to_string());
        let mut position = Position::new(board);
        visit(&grid, &position);
        while let Some(column) = rng.choice(grid.open_columns()) {
            (grid, position) = (grid.play(column), position.play(column).unwrap());
            visit(&grid, &position);
        }
    }
}

#[test]
fn a_board_is_any_size_that_fits_in_64_bits() {
    for (width, height) in (0..=255).flat_map(|width| (0..=255).map(move |height| (width, height)))
    {
        let expected = match u32::from(width) * (u32::from(height) + 1) {
            _ if width == 0 || height == 0 => Err(BoardError::Empty),
            65.. => Err(BoardError::TooLarge),
            _ => Ok((width, height)),
        };
        let board = Board::new(width, height);
        assert_eq!(board.map(|board| (board.width(), board.height())), expected);
        assert_eq!(format!("{width}x{height}").parse(), board);
    }
    for text in ["7X6", "7×6", " 7 x 6 "] {
        assert_eq!(text.parse(), Ok(Board::STANDARD));
    }
    for text in ["", "7", "7x", "x6", "7x6x5", "+7x6", "-7x6", "7*6"] {
        assert_eq!(text.parse::<Board>(), Err(BoardError::Syntax), "{text}");
    }
    assert_eq!("263x6".parse::<Board>(), Err(BoardError::TooLarge));
}

#[test]
fn a_name_carries_the_rules() {
    assert_eq!(
        (0..=u8::MAX).filter_map(Rules::from_code).count(),
        6 * 2 * 2
    );
    for board in boards_under_all_rules() {
        assert_eq!(board.to_string().parse(), Ok(board));
    }
    for (text, name) in [
        ("7x6-connect4", "7x6"),
        (
            "6x5-connect3-cylinder-misere",
            "6x5-connect3-cylinder-misere",
        ),
        (
            "6X5-Misère-CYLINDER-Connect3",
            "6x5-connect3-cylinder-misere",
        ),
        ("3x3-cylinder-connect3", "3x3-connect3-cylinder"),
        ("2x2-connect8", "2x2-connect8"),
    ] {
        assert_eq!(text.parse::<Board>().unwrap().to_string(), name);
    }
    for (text, error) in [
        ("7x6-", BoardError::UnknownRule),
        ("7x6-popout", BoardError::UnknownRule),
        ("7x6-connect", BoardError::UnknownRule),
        ("7x6-connect+5", BoardError::UnknownRule),
        ("7x6-misere-misere", BoardError::UnknownRule),
        ("7x6-connect4-connect5", BoardError::UnknownRule),
        ("7x6-connect2", BoardError::LineLength),
        ("7x6-connect9", BoardError::LineLength),
        ("7x6-connect260", BoardError::LineLength),
        ("3x6-cylinder", BoardError::NarrowCylinder),
        ("7x6-cylinder-connect8", BoardError::NarrowCylinder),
    ] {
        assert_eq!(text.parse::<Board>(), Err(error), "{text}");
    }
}

#[test]
fn the_cells_of_a_line_round_the_cylinder_are_named() {
    let board: Board = "7x6-cylinder".parse().unwrap();
    let position = Position::from_moves(board, "6677112").unwrap();
    let cells = [5, 6, 0, 1].map(|column| board.bit(column, 0));
    assert_eq!(position.winning_cells(), cells.iter().sum::<u64>());
}

/// The search and the builder take threats from the same place as a probe, so this covers them.
#[test]
fn the_rules_settle_what_two_plies_of_play_show() {
    in_games_on(boards_under_all_rules(), |grid, position| {
        if grid.is_over() {
            return;
        }
        let ends_game = |grid: &Grid, column| grid.play(column).is_won();
        let can_end_game = |grid: &Grid| grid.open_columns().iter().any(|&c| ends_game(grid, c));
        let misere = position.board().rules().is_misere();
        let loses = |column| match misere {
            true => ends_game(grid, column),
            false => !ends_game(grid, column) && can_end_game(&grid.play(column)),
        };
        let columns = grid.open_columns();
        let holding = Vec::from_iter(columns.iter().copied().filter(|&column| !loses(column)));
        let context = format!("{} {:?}", position.board(), grid.moves());
        match settle(position) {
            Settled::Decided(score) if score.get() > 0 => {
                assert!(!misere && can_end_game(grid), "{context}");
                assert_eq!(score.plies_to_end(position), 1, "{context}");
            }
            Settled::Decided(score) => {
                assert!(holding.is_empty(), "{context}");
                assert_eq!(score.plies_to_end(position), 2 - u8::from(misere));
            }
            Settled::Forced(cell) => {
                let column = cell.trailing_zeros() as u8 / (position.board().height() + 1);
                assert!(holding.iter().all(|&held| held == column), "{context}");
            }
            Settled::Quiet if misere => assert!(holding.len() > 1 || holding == columns),
            Settled::Quiet => assert!(!can_end_game(grid), "{context}"),
        }
    });
}

#[test]
fn positions_follow_the_grid() {
    let plain = boards().flat_map(|board| [board; 7]);
    in_games_on(plain.chain(boards_under_all_rules()), |grid, position| {
        let board = position.board();
        let ply = grid.moves().len();
        assert_eq!(usize::from(position.ply()), ply);
        assert_eq!(position.to_move(), player(ply % 2 == 0));
        assert_eq!(
            position.winner(),
            grid.is_won()
                .then(|| player((ply % 2 == 1) != board.rules().is_misere()))
        );
        assert_eq!(position.is_over(), grid.is_over());
        assert_eq!(
            position.final_score().map(|score| score.get()),
            grid.is_over().then(|| Minimax::default().score(grid))
        );
        for column in 0..=board.width() {
            for row in 0..=board.height() {
                let expected = grid.cell(column.into(), row.into()).map(player);
                assert_eq!(position.cell(column, row), expected);
            }
            let refusal = if grid.open_columns().contains(&column) {
                None
            } else if column == board.width() {
                Some(MoveError::NoSuchColumn)
            } else if grid.is_over() {
                Some(MoveError::GameOver)
            } else {
                Some(MoveError::ColumnFull)
            };
            assert_eq!(position.play(column).err(), refusal);
        }
    });
}

#[test]
fn grids_bitboards_and_mirrors_give_the_same_position() {
    in_random_games(4, |grid, position| {
        let board = position.board();
        let cell = |column: u8, row: u8| grid.cell(column.into(), row.into()).map(player);
        assert_eq!(Position::from_grid(board, cell), Ok(*position));
        let reflected = |column, row| cell(board.width() - 1 - column, row);
        assert_eq!(
            Position::from_grid(board, reflected),
            Ok(position.mirrored())
        );
        let [first, second] = [Player::First, Player::Second].map(|side| position.stones(side));
        assert_eq!(
            Position::from_bitboards(board, first, second),
            Ok(*position)
        );
    });
}

#[test]
fn impossible_stones_are_refused() {
    let board = Board::STANDARD;
    let stack = |column, stones| (0..stones).map(|row| board.bit(column, row)).sum::<u64>();
    for (first, second, error) in [
        (1 << 6, 0, PositionError::OffBoard),
        (1 << 63, 0, PositionError::OffBoard),
        (1, 1, PositionError::Overlap),
        (board.bit(3, 1), 0, PositionError::Floating),
        (0, 1, PositionError::Unbalanced),
        (stack(0, 2), 0, PositionError::Unbalanced),
        (
            stack(0, 4),
            stack(1, 3) | stack(2, 1),
            PositionError::PlayedOn,
        ),
    ] {
        assert_eq!(Position::from_bitboards(board, first, second), Err(error));
    }
}

#[test]
fn every_way_to_write_a_game_is_read() {
    in_random_games(2, |grid, position| {
        let board = position.board();
        let write = |separator: &str, label: &dyn Fn(u8) -> String| {
            Vec::from_iter(grid.moves().iter().map(|&column| label(column))).join(separator)
        };
        for numbering in [Numbering::FromOne, Numbering::FromZero] {
            let read = |text: String| Moves::new(board, &text, numbering).position();
            let number = |column: u8| (column + numbering.first()).to_string();
            // The comma at the end tells a lone two-digit column from two moves.
            assert_eq!(read(write(",", &number) + ","), Ok(*position));
            assert_eq!(read(write(" \t", &number) + ", "), Ok(*position));
            if board.width() + numbering.first() <= 10 {
                assert_eq!(read(write("", &number)), Ok(*position));
            }
            for a in [b'a', b'A'].into_iter().filter(|_| board.width() <= 26) {
                let letter = |column| char::from(a + column).to_string();
                assert_eq!(read(write("", &letter)), Ok(*position));
            }
        }
    });
}

#[test]
fn a_bad_move_is_named_and_ends_the_game() {
    let illegal = |number, column, cause| ParseError::Move {
        number,
        column,
        cause,
    };
    for (text, error) in [
        ("4404", ParseError::ColumnZero { number: 3 }),
        (
            "4é4",
            ParseError::Character {
                number: 2,
                character: 'é',
            },
        ),
        ("484", illegal(2, 7, MoveError::NoSuchColumn)),
        ("44444441", illegal(7, 3, MoveError::ColumnFull)),
        ("121212134", illegal(8, 2, MoveError::GameOver)),
    ] {
        assert_eq!(Position::from_moves(Board::STANDARD, text), Err(error));
        let moves = Moves::new(Board::STANDARD, text, Numbering::FromOne);
        assert_eq!(moves.last(), Some(Err(error)));
    }
}
