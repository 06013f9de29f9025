//! The levels of play, against each other.

use crate::engine::{Shelf, board, position_after};
use c4_engine::{Board, Level, Player, Position, Solver, Tablebase};
use c4_tests::tables::random_positions;
use fastrand::Rng;

/// The wins of `level` and of the level below it in 200 games, each beginning half of them.
fn contest(solver: &mut Solver, level: u8) -> [u32; 2] {
    let mut rng = Rng::with_seed(level.into());
    let mut wins = [0; 2];
    for strong in [Player::First, Player::Second].repeat(100) {
        let mut position = Position::new(solver.board());
        while !position.is_over() {
            let level = Level::new(level - u8::from(position.to_move() != strong)).unwrap();
            let column = solver.move_at(level, &position, rng.u64(..)).unwrap();
            position = position.play(column).unwrap();
        }
        if let Some(winner) = position.winner() {
            wins[usize::from(winner != strong)] += 1;
        }
    }
    wins
}

fn check_ladder(mut solver: Solver) {
    for level in 2..=5 {
        let [higher, lower] = contest(&mut solver, level);
        println!(
            "level {level} against {}: {higher} wins, {lower} losses",
            level - 1
        );
        assert!(higher > lower + 20, "level {level}: {higher} to {lower}");
    }
}

#[test]
fn each_level_beats_the_one_below() {
    let shelf = Shelf::new();
    check_ladder(Solver::on(shelf.exact(board("5x5"))));
}

#[test]
#[ignore = "takes minutes, unless $C4_TABLE names an exact 7x6 table"]
fn each_level_beats_the_one_below_on_7x6() {
    check_ladder(Solver::on(Tablebase::find(Some(Board::STANDARD)).unwrap()));
}

#[test]
fn small_errors_are_the_likeliest_and_lower_levels_make_more() {
    let mut solver = Solver::new();
    let mut rng = Rng::with_seed(1);
    // The columns score -2, -1, 0, 1, 0, -1, -2.
    let empty = Position::new(Board::STANDARD);
    let mut last_best = 0;
    for level in (1..=5).filter_map(Level::new) {
        let mut played = [0; 7];
        for _ in 0..10_000 {
            played[usize::from(solver.move_at(level, &empty, rng.u64(..)).unwrap())] += 1;
        }
        assert!(played[..4].is_sorted(), "{level:?}: {played:?}");
        assert!(played[3] > last_best, "{level:?}: {played:?}");
        last_best = played[3];
    }
    assert_eq!(last_best, 10_000);
}

#[test]
fn the_lowest_level_still_completes_four() {
    let mut solver = Solver::new();
    let position = position_after(Board::STANDARD, &[3, 0, 3, 0, 3, 6]);
    let level = Level::new(1).unwrap();
    for random in (0..100).map(|n| n * 1_234_567) {
        assert_eq!(solver.move_at(level, &position, random).unwrap(), 3);
    }
}

#[test]
fn in_misere_no_level_completes_a_line_while_it_has_another_move() {
    let board = board("5x4-connect3-misere");
    let mut solver = Solver::on(Tablebase::new(board));
    let mut rng = Rng::with_seed(2);
    let (mut traps, mut errors) = (0, 0);
    for position in random_positions(board, 100, 3) {
        let loses = |column| position.play(column).unwrap().winner().is_some();
        let scores = solver.column_scores(&position).unwrap();
        let open = || (0..5).filter(|&column| position.play(column).is_ok());
        let has_safe_move = !open().all(loses);
        traps += usize::from(has_safe_move && open().any(loses));
        for level in (1..=5).filter_map(Level::new) {
            let column = level.choose(&position, &scores, rng.u64(..)).unwrap();
            assert_eq!(loses(column), !has_safe_move, "{position:?} {level:?}");
            let is_best = scores.iter().max() == scores.get(usize::from(column));
            assert!(is_best || level != Level::PERFECT);
            errors += usize::from(!is_best);
        }
    }
    assert!(traps > 100 && errors > 100, "{traps} {errors}");
}
