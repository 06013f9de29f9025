//! `batch --best`: its moves against minimax, with a budget and as a device.

use crate::support::{EXACT_5X4, Folder, random_positions, text};
use c4_reader::{Position, strategy::Strategy};
use c4_tests::minimax::{Grid, Minimax};
use serde_json::Value;

fn lines(positions: &[Grid]) -> String {
    positions.iter().map(|grid| text(grid) + "\n").collect()
}

/// The column from 0 of each reply, and whether it is proven.
fn moves(folder: &Folder, flags: &str, positions: &[Grid]) -> Vec<(u8, bool)> {
    let run = folder.feed(&format!("batch --best --json {flags}"), lines(positions));
    let one = |reply| {
        let reply: Value = serde_json::from_str(reply).unwrap();
        let column = reply["column"].as_u64().unwrap() as u8 - 1;
        (column, reply["proven"] == true)
    };
    let moves: Vec<_> = run.ok().lines().map(one).collect();
    assert_eq!(moves.len(), positions.len());
    moves
}

#[test]
fn the_move_is_a_best_one_unless_the_budget_ran_out() {
    let (folder, mut minimax) = (Folder::new(), Minimax::default());
    let mut positions = random_positions(5, 4, 10);
    let perfect = moves(&folder, "--board 5x4", &positions);
    let hurried = moves(&folder, "--board 5x4 --budget 50", &positions);
    assert!(perfect.iter().all(|&(_, proven)| proven));
    assert!(hurried.iter().any(|&(_, proven)| !proven));
    let mut plain = String::new();
    for ((grid, &perfect), &hurried) in positions.iter().zip(&perfect).zip(&hurried) {
        plain += &format!("{} {}\n", text(grid), perfect.0 + 1);
        for (column, proven) in [perfect, hurried] {
            let is_best = -minimax.score(&grid.play(column)) == minimax.score(grid);
            assert!(is_best || !proven, "{}", text(grid));
        }
    }
    let run = folder.feed("batch --best --board 5x4", lines(&positions));
    assert_eq!(run.ok(), plain);

    positions.reverse();
    let mut backwards = moves(&folder, "--board 5x4 --budget 50", &positions);
    backwards.reverse();
    assert_eq!(backwards, hurried);
}

#[test]
fn with_a_strategy_it_plays_as_the_device_does() {
    let folder = Folder::with("5x4.c4t", &*EXACT_5X4);
    folder.run("strategy -t 5x4.c4t -o s --budget 20").ok();
    let bytes = folder.read("s");
    let strategy = Strategy::new(&bytes).unwrap();
    let positions = random_positions(5, 4, 20);
    let on_device = |grid: &Grid| {
        let position = Position::from_moves(strategy.board(), &text(grid)).unwrap();
        let decision = strategy.choose_move(&position, &mut [0; 4096]).unwrap();
        (decision.column, decision.proven)
    };
    let expected: Vec<_> = positions.iter().map(on_device).collect();
    assert!(expected.iter().any(|&(_, proven)| !proven));
    // The table lies in the folder, and is used only if it is named.
    assert_eq!(moves(&folder, "--strategy s", &positions), expected);
    let same_budget = moves(&folder, "--strategy s --budget 20", &positions);
    assert_eq!(same_budget, expected);

    let mut minimax = Minimax::default();
    let helped = moves(&folder, "--strategy s -t 5x4.c4t", &positions);
    for ((grid, alone), (column, proven)) in positions.iter().zip(expected).zip(helped) {
        assert!(proven && (column == alone.0 || !alone.1));
        let kept = -minimax.score(&grid.play(column)).signum();
        assert_eq!(kept, minimax.score(grid).signum());
    }

    for (flags, cause) in [
        ("s --budget 19", "needs 20 nodes"),
        ("s --memory 1k", "raise --memory"),
        ("s --board 7x6", "a strategy for 5x4"),
        ("5x4.c4t", "not a c4 strategy"),
        ("gone", "cannot read gone"),
    ] {
        let run = folder.feed(&format!("batch --best --strategy {flags}"), "1\n");
        run.refuses(&[cause]);
    }
}

#[test]
fn a_finished_game_has_no_move() {
    let folder = Folder::new();
    folder.feed("batch --best", "1212121").refuses(&["no move"]);
    let reply = folder.feed("batch --best --json", "1212121").json();
    assert!(reply["game_over"] == true && reply["column"].is_null());
    folder.run("batch --budget 5").exits(2);
}
