//! `play`: either side, perfect replies, hints, undo and mistyped moves.

use crate::support::{EXACT_5X4, Folder};
use c4_tests::minimax::{Grid, Minimax};

/// The game that `play` ended with.
fn moves(stdout: &str) -> &str {
    stdout.rsplit_once("Moves: ").unwrap().1.trim()
}

#[test]
fn every_move_of_the_machine_is_perfect_on_either_side() {
    let (folder, mut minimax) = (Folder::with("t", &*EXACT_5X4), Minimax::default());
    let mut random = fastrand::Rng::with_seed(3);
    for (side, machine) in [("first", 1), ("second", 0)].repeat(3) {
        let input: String = (0..200)
            .map(|_| format!("{}\n", random.u8(1..=5)))
            .collect();
        let run = folder.feed(&format!("play -t t --side {side}"), input);
        let mut grid = Grid::new(5, 4);
        for digit in moves(&run.prints(&["Game over"]).ok()).bytes() {
            let next = grid.play(digit - b'1');
            if grid.moves().len() % 2 == machine {
                assert_eq!(-minimax.score(&next), minimax.score(&grid));
            }
            grid = next;
        }
        assert!(grid.is_over());
    }
}

#[test]
fn undo_takes_back_both_moves_even_after_the_end() {
    let folder = Folder::new();
    let run = folder.feed("play 121212", "7\nundo\nu\nhint\n1\nquit\n2\n");
    let run = run.prints(&["The machine plays 2.", "The machine wins."]);
    let run = run.prints(&["Best:    1\n", "You win!"]);
    assert_eq!(moves(&run.says(&["no move to take back"]).ok()), "1212121");
}

#[test]
fn a_mistyped_move_costs_nothing() {
    let run = Folder::new().feed("play 111111454545", "1\n8\n0\nwhat\n\nD\n");
    let run = run.says(&["column 1 is full", "no such column", "hint, undo or quit"]);
    assert_eq!(moves(&run.ok()), "1111114545454");
}

#[test]
fn a_seed_repeats_a_game_and_a_low_level_errs() {
    let folder = Folder::with("t", &*EXACT_5X4);
    let input = "1\n2\n3\n4\n5\n".repeat(10);
    let game =
        |flags: &str| moves(&folder.feed(&format!("play -t t {flags}"), &input).ok()).to_owned();
    let errs = |game: String| {
        let review = folder.run(&format!("review -t t --json {game}")).json();
        let mut replies = review["moves"]
            .as_array()
            .unwrap()
            .iter()
            .skip(1)
            .step_by(2);
        replies.any(|reply| reply["verdict"] != "best")
    };
    assert_eq!(game("--level 2 --seed 9"), game("--level 2 --seed 9"));
    assert!((0..5).any(|seed| errs(game(&format!("--level 1 --seed {seed}")))));
    assert!((0..5).all(|seed| !errs(game(&format!("--level 5 --seed {seed}")))));
    folder.run("play --level 6").exits(2);
}

#[test]
fn a_review_is_offered_at_the_end() {
    let run = Folder::new().feed("play 121212", "7\nreview\n");
    let run = run.says(&["`review` shows"]);
    run.prints(&["first player (X) lost the game on move 7, in column 7; column 1"])
        .ok();
}
