//! Drills, tricky play, puzzles and what explanations say happens soon, against exact tables.

use crate::engine::{Shelf, board, position_after};
use c4_engine::{
    Board, Error, Game, Level, Limits, Notation, Opponent, Outcome, Player, Position, Solver,
    Tablebase,
    puzzle::{Puzzles, is_solved},
};
use c4_tests::teaching::{Examiner, level_4_wins};
use std::{collections::HashSet, time::Duration};

fn examiner(name: &str, shelf: &Shelf) -> Examiner {
    Examiner {
        solver: Solver::on(Tablebase::new(board(name))),
        table: Solver::on(shelf.exact(board(name))),
        random: fastrand::Rng::with_seed(39),
    }
}

#[test]
fn thousands_of_cases_agree_with_the_exact_table() {
    for (name, cases) in [
        ("5x4", 1000),
        ("5x4-connect3-misere", 200),
        ("5x4-cylinder", 200),
    ] {
        let shelf = Shelf::new();
        let mut examiner = examiner(name, &shelf);
        let (mut tries, mut sentences) = (0, 0);
        for _ in 0..cases {
            tries += examiner.drill(2..=10);
            sentences += examiner.explanation(2..=10);
            examiner.tricky_move(2..=10);
        }
        examiner.puzzles(cases, 2..=14, 0);
        examiner.puzzles(5, 3..=12, 2);
        assert!(
            tries > 2 * cases && sentences > cases / 2,
            "{name}: {tries}, {sentences}"
        );
    }
}

#[test]
fn level_4_wins_a_third_as_often_against_tricky_play() {
    let (mut attacker, mut defender) = (Solver::new(), Solver::new());
    let start = Position::new(Board::STANDARD);
    let players: [fn(u64) -> Opponent; 2] =
        [|seed| Opponent::new(Level::PERFECT, seed), Opponent::tricky];
    let [plain, tricky] = players.map(|player| {
        let wins = (0..60).filter(|&seed| {
            let mut own = player(seed);
            let defend = |now: &Position| defender.play(&mut own, now, None).unwrap().column;
            level_4_wins(&mut attacker, start, seed, defend)
        });
        wins.count()
    });
    assert!(
        plain >= 9 && 3 * tricky <= plain,
        "{tricky} against {plain}"
    );
}

#[test]
fn a_trap_can_be_sought_in_slices_and_without_one_the_move_is_still_sound() {
    let position = Position::from_moves(Board::STANDARD, "44444156666").unwrap();
    let whole = Solver::new().play(&mut Opponent::tricky(1), &position, None);
    let (mut solver, mut opponent) = (Solver::new(), Opponent::tricky(1));
    let mut is_done = |nodes| {
        solver
            .ponder(&mut opponent, &position, Limits::nodes(nodes))
            .unwrap()
    };
    assert!(!is_done(0), "the table ends before the trap does");
    assert!((1..10_000).any(|slice| is_done(100 * slice)));
    assert_eq!(opponent.play(&position), whole.ok());

    let hasty = solver.play(&mut Opponent::tricky(1), &position, Limits::nodes(0));
    assert!(
        solver
            .best_moves(&position)
            .unwrap()
            .contains(&hasty.unwrap().column)
    );
}

#[test]
fn a_trap_is_found_even_in_the_shortest_of_frames() {
    let (mut solver, mut opponent) = (Solver::new(), Opponent::tricky(1));
    let mut position = position_after(Board::STANDARD, &[3]);
    let frame = Duration::from_micros(100);
    while !position.is_over() {
        assert!((0..100_000).any(|_| solver.ponder(&mut opponent, &position, frame).unwrap()));
        position = position
            .play(opponent.play(&position).unwrap().column)
            .unwrap();
    }
    assert_eq!(
        (position.winner(), position.ply() > 36),
        (Some(Player::First), true)
    );
}

#[test]
fn the_replies_of_a_drill_vary() {
    let (mut solver, after_4) = (Solver::new(), position_after(Board::STANDARD, &[3]));
    let mut reply = |seed| {
        let drill = solver.drill(&after_4, None, seed).unwrap();
        assert_eq!(
            (drill.side(), drill.outcome()),
            (Player::First, Outcome::Win)
        );
        drill.moves()[0]
    };
    assert!(HashSet::<_>::from_iter((0..40).map(&mut reply)).len() >= 4);
    assert_eq!(reply(3), reply(3));
    let lost = solver.drill(&after_4, Some(Player::Second), 0);
    assert!(matches!(lost, Err(Error::Drill(_))));
}

#[test]
fn an_explanation_of_the_opening_begins_with_what_happens_soon() {
    let mut solver = Solver::new();
    let why = solver.explain(&position_after(Board::STANDARD, &[3, 3, 4, 2]));
    let text = why
        .unwrap()
        .text(Notation::new(Board::STANDARD))
        .to_string();
    let threat = "X plays column 6 for a threat in column 7, row 1, which O must block. After columns 6 7 3, O wins";
    assert!(text.starts_with(threat), "{text}");
    // The line begins at move 5, and its zugzwang follows move 38 of the game.
    assert!(
        text.contains("After move 34 of the line, X is in zugzwang"),
        "{text}"
    );
}

#[test]
fn a_puzzle_of_the_opening_lasts_three_moves() {
    let mut solver = Solver::new();
    let puzzle = Puzzles::new(0, None)
        .of_plies(0..=0)
        .next(&mut solver)
        .unwrap();
    assert_eq!(puzzle.solution[0], 3);
    let after = |count| position_after(Board::STANDARD, &puzzle.solution[..count]);
    assert!(!is_solved(0, Outcome::Win, &after(4)) && is_solved(0, Outcome::Win, &after(5)));

    let game = |columns: &[u8]| Game::from_columns(Board::STANDARD, columns.to_vec()).unwrap();
    for mut puzzles in [
        Puzzles::new(0, None).of_plies(42..=50),
        Puzzles::new(0, None)
            .of_plies(0..=1)
            .arising_from(game(&[3, 3])),
        Puzzles::new(0, None).arising_from(game(&[0, 1, 0, 1, 0, 1, 0])),
    ] {
        assert!(matches!(puzzles.next(&mut solver), Err(Error::Scope(_))));
    }
}
