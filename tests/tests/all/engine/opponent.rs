//! The opponent: its levels against each other, its seeds, and its thinking within limits.

use crate::engine::{Shelf, board, position_after, random_positions};
use c4_engine::{Board, Level, Limits, Opponent, Player, Position, Solver, Tablebase};
use std::time::Duration;

fn levels() -> impl Iterator<Item = Level> {
    (0..=u8::MAX).filter_map(Level::from_tenths)
}

/// The moves that every language plays. Those of the whole levels are as release 2217b39 played them.
#[test]
fn a_level_and_a_seed_give_the_listed_moves() {
    let mut solver = Solver::new();
    for row in include_str!("../../../opponent.csv").lines().skip(1) {
        let [name, start, level, seed, moves] = row.split(',').collect::<Vec<_>>()[..] else {
            panic!("{row}");
        };
        if solver.board() != board(name) {
            solver = Solver::on(Tablebase::new(board(name)));
        }
        let columns = |game: &str| Vec::from_iter(game.bytes().map(|letter| letter - b'a'));
        let (level, seed) = (level.parse().unwrap(), seed.parse().unwrap());
        let mut position = position_after(solver.board(), &columns(start));
        let first = solver.move_at(level, &position, seed).unwrap();
        assert_eq!(first, columns(moves)[0], "{row}");
        let mut opponent = Opponent::new(level, seed);
        for column in columns(moves) {
            let choice = solver.play(&mut opponent, &position, None).unwrap();
            assert_eq!((choice.column, choice.proven), (column, true), "{row}");
            position = position.play(column).unwrap();
        }
    }
}

#[test]
fn levels_are_the_tenths_from_1_to_5() {
    assert_eq!(levels().count(), 41);
    assert!(levels().all(|level| level.to_string().parse() == Ok(level)));
    for text in [
        "0", "0.9", "5.1", "2.55", "-3", "NaN", "inf", "26.6", "2,5", "",
    ] {
        assert!(text.parse::<Level>().is_err(), "{text}");
    }
}

/// Plays `games` between each whole level and the one below it, each beginning half of them.
fn check_ladder(mut solver: Solver, games: usize) {
    for level in 2..=5 {
        let mut players = [level, level - 1].map(|own| Opponent::new(Level::new(own).unwrap(), 1));
        let mut wins = [0; 2];
        for higher in [Player::First, Player::Second].repeat(games / 2) {
            let mut position = Position::new(solver.board());
            while !position.is_over() {
                let player = &mut players[usize::from(position.to_move() != higher)];
                let choice = solver.play(player, &position, None).unwrap();
                position = position.play(choice.column).unwrap();
            }
            if let Some(winner) = position.winner() {
                wins[usize::from(winner != higher)] += 1;
            }
        }
        assert!(wins[0] > wins[1] + games / 10, "level {level}: {wins:?}");
    }
}

#[test]
fn each_level_beats_the_one_below() {
    let shelf = Shelf::new();
    check_ladder(Solver::on(shelf.exact(board("5x5"))), 200);
    let mut limited = Solver::new();
    limited.set_limits(Limits::nodes(500));
    check_ladder(limited, 60);
}

/// The seeds are those of a counter.
#[test]
fn each_tenth_gives_away_less_than_the_last_and_small_errors_are_the_likeliest() {
    // The columns score -2, -1, 0, 1, 0, -1, -2.
    let empty = Position::new(Board::STANDARD);
    let scores = Solver::new().column_scores(&empty).unwrap();
    let (narrow, mut last) = (empty.fit::<u64>().unwrap(), u32::MAX);
    for level in levels() {
        let mut played = [0; 7];
        for seed in 0..40_000 {
            let column = Opponent::new(level, seed).play_by_scores(&narrow, &scores);
            played[usize::from(column.unwrap())] += 1;
        }
        assert!(played[..4].is_sorted(), "{level}: {played:?}");
        let given_away = (0..7).map(|column| played[column] * column.abs_diff(3) as u32);
        let given_away = given_away.sum();
        assert!(given_away < last, "{level}: {played:?}");
        last = given_away;
    }
    assert_eq!(last, 0);
}

#[test]
fn with_any_limits_it_plays_a_legal_move_and_sees_a_line_of_its_own() {
    let limits = [Limits::nodes(0), Limits::nodes(300), Duration::ZERO.into()];
    let mut seed = 0;
    for name in ["7x6", "8x7", "5x4-connect3-misere", "7x6-cylinder", "1x9"] {
        let mut solver = Solver::on(Tablebase::new(board(name)));
        for position in random_positions(board(name), 12, 3) {
            // What a move brings its side at once: -1 for a loss, and 1 for a win.
            let at_once = |column| {
                let score = position.play(column).ok()?.final_score();
                Some(score.map_or(0, |score| -score.get().signum()))
            };
            let best = (0..position.board().width()).map(at_once).max().unwrap();
            for limits in &limits {
                seed += 1;
                let mut opponent = Opponent::new(levels().nth(seed % 41).unwrap(), seed as u64);
                let unthinking = opponent.play(&position).unwrap();
                let choice = solver.play(&mut opponent, &position, limits.clone());
                let columns = [unthinking.column, choice.unwrap().column];
                assert_eq!(columns.map(at_once), [best; 2], "{position:?}");
            }
        }
    }
}

#[test]
fn thinking_in_frames_proves_the_same_move_for_little_more_work() {
    let position = Position::from_moves(Board::STANDARD, "475772722323").unwrap();
    let opponent = Opponent::new("3.5".parse().unwrap(), 9);
    let mut solver = Solver::new();
    let at_once = solver.play(&mut opponent.clone(), &position, None).unwrap();
    let nodes = solver.nodes();

    let (mut solver, mut opponent, mut frames) = (Solver::new(), opponent, 0);
    while !opponent.analysis(&position).is_proven() {
        let frame = Limits::nodes(nodes / 100);
        solver.think(opponent.analysis(&position), frame).unwrap();
        frames += 1;
        assert!(frames < 200);
    }
    assert!(frames > 50);
    assert_eq!(opponent.play(&position), Some(at_once));
}
