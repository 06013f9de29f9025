//! Tables of every kind against minimax and against published results.

use super::{exact, for_each_grid, outcomes, trimmed};
use c4_builder::{Layout, Solution, verify};
use c4_reader::{Board, Outcome, Player, Position, ProbeError, Table, Values};
use c4_tests::{
    minimax::{Grid, Minimax},
    published::PERFECT_GAMES,
    tables::{children, position_of, random_positions, table, under_all_rules},
};
use fastrand::Rng;

/// Checks the scores and the outcomes that a build stores, on all that can follow the `starts`. Each
/// position is also looked up in one of the tables that a trim makes of those, in turn.
fn check_against_minimax(name: &str, starts: impl IntoIterator<Item = Grid>) {
    let (exact, outcomes) = (exact(name), outcomes(name));
    let small = |bytes| trimmed(bytes, |trim| trim.layout = Layout::Small).unwrap();
    let signs = trimmed(&exact, |trim| trim.values = Some(Values::Outcomes)).unwrap();
    let files = [&exact, &outcomes, &signs, &small(&exact), &small(&outcomes)];
    for bytes in [&exact, &signs] {
        assert!(verify(bytes, |_| {}).unwrap().positions > 0);
    }
    let tables = files.map(|bytes| Table::new(bytes).unwrap().unchecked());
    let (mut minimax, mut turn) = (Minimax::default(), 0);
    for start in starts {
        minimax.for_each_new(&start, |grid, score| {
            let position = position_of(tables[0].board(), grid);
            let expected = if grid.is_over() {
                Err(ProbeError::GameOver)
            } else {
                Ok(score)
            };
            turn += 1;
            for kind in [0, 1, 2 + turn % 3] {
                let table = &tables[kind];
                let (found, expected) = match table.holds(0) {
                    Some(Values::Scores) => {
                        (table.probe_score(&position).map(|s| s.get()), expected)
                    }
                    _ => (
                        table.probe(&position).map(|o| o as i8),
                        expected.map(i8::signum),
                    ),
                };
                assert_eq!(found, expected, "{name}, table {kind}, {:?}", grid.moves());
            }
        });
    }
}

fn check_every_position(board: &str) {
    check_against_minimax(board, [Grid::named(board)]);
}

fn check_late_positions(board: &str, games: usize) {
    let (empty, mut rng) = (Grid::named(board), Rng::with_seed(5));
    check_against_minimax(board, (0..games).map(|_| empty.endgame(9, &mut rng)));
}

/// So the checks of a trimmed table hold for a built one too.
#[test]
fn a_build_of_the_small_layout_has_the_blocks_of_a_trim() {
    let plain = ["1x1", "1x63", "8x2", "4x4", "5x4"].map(String::from);
    for name in plain.into_iter().chain(under_all_rules("5x3", &[3, 4])) {
        for values in [Values::Outcomes, Values::Scores] {
            // A trim writes the plies in another order than a build, so both go through one.
            let [of_full, of_small] = [Layout::Full, Layout::Small].map(|layout| {
                let built = table(name.parse().unwrap(), values, layout);
                trimmed(&built, |trim| trim.layout = Layout::Small).unwrap()
            });
            assert!(of_full == of_small, "{name} {values:?}");
        }
    }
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
fn every_position_of_small_and_degenerate_boards() {
    for board in [
        "1x1", "3x3", "4x4", "1x8", "8x1", "2x7", "5x2", "11x1", "1x63",
    ] {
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

/// The seven moves of 7x3 fill the kernel's narrow requests, and 9x2 needs its wide ones.
#[test]
fn late_positions_of_larger_boards() {
    for board in ["6x5", "7x3", "9x2"] {
        check_late_positions(board, 100);
    }
    let (bytes, mut minimax, mut rng) = (exact("7x4"), Minimax::default(), Rng::with_seed(5));
    let table = Table::new(&bytes).unwrap();
    for _ in 0..100 {
        minimax.for_each_new(&Grid::named("7x4").endgame(9, &mut rng), |grid, score| {
            let found = table.probe_score(&position_of(table.board(), grid));
            assert_eq!(
                found.ok().map(|s| s.get()),
                (!grid.is_over()).then_some(score)
            );
        });
    }
}

/// By induction from the full board, a table that passes is right even where no game can arrive.
#[test]
fn every_balanced_colouring_equals_the_best_of_its_children() {
    for name in ["4x4", "4x4-misere", "4x4-cylinder"] {
        let mut unfinished = 0;
        Grid::named(name).for_each_reachable(|grid| unfinished += u32::from(!grid.is_over()));
        let bytes = exact(name);
        let table = Table::new(&bytes).unwrap().unchecked();
        let score = |p: &Position| {
            p.final_score()
                .unwrap_or_else(|| table.probe_score(p).unwrap())
        };
        let mut checked = 0;
        for_each_grid(table.board(), |position| {
            if !position.is_over() {
                let best = children(position).map(|child| -score(&child)).max();
                assert_eq!(Some(score(&position)), best);
                checked += 1;
            }
        });
        assert!(checked > unfinished, "no more than the reachable positions");
    }
}

#[test]
fn columns_and_unpruned_diagrams_agree_with_probes() {
    let board: Board = "5x5".parse().unwrap();
    let solution = Solution::new(board, Values::Outcomes).unwrap();
    let bytes = outcomes("5x5");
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
        let bytes = exact(game.board);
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
