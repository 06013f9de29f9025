//! `play`: either side, perfect replies, hints, undo and mistyped moves.

use crate::support::{EXACT_4X4, Folder, opponent_games};
use c4_tests::minimax::{Grid, Minimax};

/// The game that `play` ended with.
fn moves(stdout: &str) -> &str {
    stdout.rsplit_once("Moves: ").unwrap().1.trim()
}

#[test]
fn every_move_of_the_machine_is_perfect_on_either_side() {
    let (folder, mut minimax) = (Folder::with("t", &*EXACT_4X4), Minimax::default());
    let mut random = fastrand::Rng::with_seed(3);
    for (side, machine) in [("first", 1), ("second", 0)] {
        let input: String = (0..200)
            .map(|_| format!("{}\n", random.u8(1..=4)))
            .collect();
        let run = folder.feed(&format!("play -t t --side {side}"), input);
        let mut grid = Grid::new(4, 4);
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
    let run = folder.feed(
        "play 121212 --board 5x4 --time 600",
        "5\nundo\nu\nhint\n1\nquit\n2\n",
    );
    let run = run.prints(&["The machine plays 2.", "The machine wins."]);
    let run = run.prints(&["Best:    1\n", "You win!"]);
    assert_eq!(moves(&run.says(&["no move to take back"]).ok()), "1212121");
}

#[test]
fn a_mistyped_move_costs_nothing() {
    let run = Folder::new().feed("play 111111454545", "1\n8\n0\nwhat\n\nD\n");
    let run = run.says(&[
        "column 1 is full",
        "no such column",
        "hint, why, undo or quit",
    ]);
    assert_eq!(moves(&run.ok()), "1111114545454");
}

#[test]
fn a_seed_gives_the_moves_of_the_level_and_no_seed_varies() {
    let folder = Folder::with("t", &*EXACT_4X4);
    for [board, start, level, seed, moves] in opponent_games().into_iter().take(4) {
        let flags = format!("--board {board} --level {level} --seed {seed} --letters");
        let run = folder.run(&format!("play {start} --side first {flags}"));
        run.prints(&[&format!("Moves: {start}{}\n", &moves[..1])]);
    }
    // Several replies are perfect, and after each undo the machine chooses afresh.
    let replies = || folder.feed("play -t t", "1\nundo\n".repeat(40)).ok();
    assert_ne!(replies(), replies());
    folder.run("play --level 6").exits(2);
}

#[test]
fn a_review_is_offered_at_the_end() {
    let run = Folder::new().feed("play 121212 --board 5x4 --time 600", "5\nreview\n");
    let run = run.says(&["`review` judges"]);
    run.prints(&["first player (X) lost the game on move 7, in column 5; column 1"])
        .ok();
}
