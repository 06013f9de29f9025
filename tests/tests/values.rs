//! Tables of every kind against minimax and against published results.

use c4_builder::{Layout, Solution, Trim, trim_in_memory, verify};
use c4_reader::{Board, Outcome, Player, Position, ProbeError, Table, Values};
use c4_tests::{
    minimax::{Grid, Minimax},
    published::PERFECT_GAMES,
    tables::{children, random_positions, table, under_all_rules},
};
use fastrand::Rng;

/// Checks each way of storing a board on all that can follow the `starts`.
fn check_against_minimax(board: Board, starts: impl IntoIterator<Item = Grid>) {
    let exact = table(board, Values::Scores, Layout::Full);
    let trimmed = |values, layout| {
        let mut trim = Trim::default();
        (trim.values, trim.layout) = (Some(values), layout);
        trim_in_memory(&exact, &trim).unwrap()
    };
    let files = [
        table(board, Values::Outcomes, Layout::Full),
        table(board, Values::Outcomes, Layout::Small),
        table(board, Values::Scores, Layout::Small),
        trimmed(Values::Outcomes, Layout::Full),
        trimmed(Values::Scores, Layout::Small),
        exact.clone(),
    ];
    let tables = files.each_ref().map(|bytes| Table::new(bytes).unwrap());
    for bytes in &files {
        assert!(verify(bytes, |_| {}).unwrap().positions > 0);
    }
    let mut minimax = Minimax::default();
    for start in starts {
        start.for_each_reachable(|grid| {
            let play = |position: Position, &column| position.play(column).unwrap();
            let position = grid.moves().iter().fold(Position::new(board), play);
            let expected = if grid.is_over() {
                Err(ProbeError::GameOver)
            } else {
                Ok(minimax.score(grid))
            };
            for (kind, table) in tables.iter().enumerate() {
                let (found, expected) = match table.holds(0) {
                    Some(Values::Scores) => {
                        (table.probe_score(&position).map(|s| s.get()), expected)
                    }
                    _ => (
                        table.probe(&position).map(|o| o as i8),
                        expected.map(i8::signum),
                    ),
                };
                assert_eq!(found, expected, "{board}, table {kind}, {:?}", grid.moves());
            }
        });
    }
}

fn check_every_position(board: &str) {
    let board: Board = board.parse().unwrap();
    check_against_minimax(board, [Grid::named(&board.to_string())]);
}

fn check_late_positions(board: &str, games: usize) {
    let board: Board = board.parse().unwrap();
    let mut rng = Rng::with_seed(5);
    let start = || {
        (0..board.cells() - 9).try_fold(Grid::named(&board.to_string()), |grid, _| {
            let next = grid
                .open_columns()
                .into_iter()
                .map(|column| grid.play(column));
            rng.choice(next.filter(|grid| !grid.is_over()).collect::<Vec<_>>())
        })
    };
    check_against_minimax(board, std::iter::repeat_with(start).flatten().take(games));
}

#[test]
fn every_position_of_4x4() {
    check_every_position("4x4");
}

#[test]
fn every_position_of_5x4() {
    check_every_position("5x4");
}

#[test]
fn every_position_of_4x5() {
    check_every_position("4x5");
}

#[test]
fn every_position_of_degenerate_boards() {
    for board in ["1x1", "3x3", "1x8", "8x1", "2x7", "5x2", "11x1", "1x63"] {
        check_every_position(board);
    }
}

#[test]
fn every_position_of_4x4_under_every_rule() {
    for board in under_all_rules("4x4", &[3, 4]) {
        check_every_position(&board);
    }
}

#[test]
fn every_position_of_5x3_under_every_rule() {
    for board in under_all_rules("5x3", &[3, 4, 5]) {
        check_every_position(&board);
    }
}

#[test]
fn every_position_of_narrow_and_flat_boards_under_every_rule() {
    for (size, lengths) in [
        ("1x1", &[3][..]),
        ("3x4", &[3, 4]),
        ("2x7", &[3, 5]),
        ("1x63", &[3, 8]),
        ("6x2", &[3, 6]),
        ("9x1", &[3, 7, 8]),
    ] {
        for board in under_all_rules(size, lengths) {
            check_every_position(&board);
        }
    }
}

/// These have diagonals of five stones, and lines round the cylinder that leave out several columns.
#[test]
fn late_positions_under_every_rule() {
    for board in [
        "5x5-connect5-cylinder",
        "5x5-connect5-misere",
        "6x4-cylinder-misere",
    ] {
        check_late_positions(board, 10);
    }
}

#[test]
fn late_positions_of_6x5() {
    check_late_positions("6x5", 100);
}

#[test]
fn late_positions_of_7x4() {
    check_late_positions("7x4", 100);
}

/// More than seven moves take more than one pass of the kernel.
#[test]
fn late_positions_of_9x2() {
    check_late_positions("9x2", 100);
}

/// By induction from the full board, a table that passes is right even where no game can arrive.
#[test]
fn every_balanced_colouring_equals_the_best_of_its_children() {
    for name in ["4x4", "4x4-misere", "4x4-cylinder"] {
        let mut unfinished = 0;
        Grid::named(name).for_each_reachable(|grid| unfinished += u32::from(!grid.is_over()));
        let checked = check_every_colouring(name.parse().unwrap());
        assert!(checked > unfinished, "no more than the reachable positions");
    }
}

/// Gives the number of positions that it checked.
fn check_every_colouring(board: Board) -> u32 {
    let bytes = table(board, Values::Scores, Layout::Full);
    let table = Table::new(&bytes).unwrap();
    let score = |p: &Position| {
        p.final_score()
            .unwrap_or_else(|| table.probe_score(p).unwrap())
    };
    let mut checked = 0;
    for code in 0..31u32.pow(4) {
        let cell = |column: u8, row: u8| {
            // The colours of a column's stones, under a leading one.
            let stones = (code / 31u32.pow(column.into()) % 31 + 1) >> row;
            (stones > 1).then_some([Player::First, Player::Second][stones as usize % 2])
        };
        if let Some(position) = Position::from_grid(board, cell)
            .ok()
            .filter(|p| !p.is_over())
        {
            assert_eq!(
                Some(score(&position)),
                children(position).map(|c| -score(&c)).max()
            );
            checked += 1;
        }
    }
    checked
}

#[test]
fn columns_and_unpruned_diagrams_agree_with_probes() {
    let board: Board = "5x5".parse().unwrap();
    let solution = Solution::new(board, Values::Outcomes).unwrap();
    let bytes = table(board, Values::Outcomes, Layout::Full);
    let table = Table::new(&bytes).unwrap();
    for position in random_positions(board, 2000, 6) {
        assert_eq!(
            solution.value(&position),
            Some(table.probe(&position).unwrap() as i8)
        );
        let columns = table.probe_moves(&position).unwrap();
        assert_eq!(columns.len(), 5);
        for (column, outcome) in (0..).zip(columns) {
            let value = |c: Position| {
                solution
                    .value(&c)
                    .unwrap_or(-i8::from(c.winner().is_some()))
            };
            assert_eq!(
                outcome.map(|o| o as i8),
                position.play(column).ok().map(|c| -value(c))
            );
        }
    }
}

#[test]
fn winners_and_last_moves_are_the_published_ones() {
    let mut checked = 0;
    for game in PERFECT_GAMES {
        let start = Position::new(game.board.parse().unwrap());
        if start.board().cells() > 30 {
            continue;
        }
        let bytes = table(start.board(), Values::Scores, Layout::Small);
        let score = Table::new(&bytes).unwrap().probe_score(&start).unwrap();
        let winner = match score.outcome() {
            Outcome::Win => Some(Player::First),
            Outcome::Draw => None,
            Outcome::Loss => Some(Player::Second),
        };
        assert_eq!(winner, game.winner, "{game:?}");
        assert_eq!(score.plies_to_end(&start), game.last_move, "{game:?}");
        checked += 1;
    }
    assert_eq!(checked, 10);
}
