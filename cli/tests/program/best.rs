//! `batch --best`: its moves against minimax, with a budget, at a level and as a device.

use crate::support::{EXACT_4X4, Folder, each, opponent_games, random_positions, text};
use c4_reader::{Position, strategy::Strategy};
use c4_tests::minimax::{Grid, Minimax};
use serde_json::{Value, json};

fn lines(positions: &[Grid]) -> String {
    positions.iter().map(|grid| text(grid) + "\n").collect()
}

/// The column from 0 of each reply, and whether it is proven.
fn moves(folder: &Folder, flags: &str, positions: &[Grid]) -> Vec<(u8, bool)> {
    let run = folder.feed(&format!("batch --best --json {flags}"), lines(positions));
    let column = |reply: &Value| reply["column"].as_u64().unwrap() as u8 - 1;
    let one = |reply: &Value| (column(reply), reply["proven"] == true);
    let moves = Vec::from_iter(run.exits(0).objects().as_array().unwrap().iter().map(one));
    assert_eq!(moves.len(), positions.len());
    moves
}

#[test]
fn the_move_is_a_best_one_unless_the_budget_ran_out() {
    let (folder, mut minimax) = (Folder::new(), Minimax::default());
    let mut positions = random_positions(4, 4, 10);
    let perfect = moves(&folder, "--board 4x4", &positions);
    let hurried = moves(&folder, "--board 4x4 --budget 50", &positions);
    assert!(perfect.iter().all(|&(_, proven)| proven));
    assert!(hurried.iter().any(|&(_, proven)| !proven));
    for ((grid, &perfect), &hurried) in positions.iter().zip(&perfect).zip(&hurried) {
        for (column, proven) in [perfect, hurried] {
            let is_best = -minimax.score(&grid.play(column)) == minimax.score(grid);
            assert!(is_best || !proven, "{}", text(grid));
        }
    }
    let run = folder.feed("batch --best --board 4x4", "121212");
    assert_eq!(run.ok(), "121212 1\n");

    positions.reverse();
    let mut backwards = moves(&folder, "--board 4x4 --budget 50", &positions);
    backwards.reverse();
    assert_eq!(backwards, hurried);
}

#[test]
fn a_level_and_a_seed_give_the_moves_that_every_language_has() {
    for [board, start, level, seed, moves] in opponent_games() {
        let games = (0..moves.len()).map(|len| format!("{start}{}\n", &moves[..len]));
        let flags = format!("--board {board} --level {level} --seed {seed} --threads 1");
        let run = Folder::new().feed(
            &format!("batch --best --json {flags}"),
            String::from_iter(games),
        );
        let columns = Value::from_iter(moves.bytes().map(|letter| letter - b'a' + 1));
        assert_eq!(each(&run.objects(), "column"), columns, "{start} {flags}");
    }
}

#[test]
fn a_level_has_a_legal_move_under_any_limit_and_varies_without_a_seed() {
    let (folder, positions) = (Folder::new(), random_positions(9, 7, 3));
    for limit in ["--budget 0", "--time 0"] {
        let found = moves(
            &folder,
            &format!("--board 9x7 --level 2.5 {limit}"),
            &positions,
        );
        assert!(found.iter().any(|&(_, proven)| !proven));
        for (grid, (column, _)) in positions.iter().zip(found) {
            assert!(grid.open_columns().contains(&column), "{}", text(grid));
        }
    }
    let unseeded = || {
        folder
            .feed("batch --best --level 1", "44\n".repeat(40))
            .ok()
    };
    assert_ne!(unseeded(), unseeded());
    folder.run("batch --level 1").exits(2);
    let run = folder.run("batch --best --level 2.55");
    run.exits(2).says(&["in tenths"]);
}

#[test]
fn with_a_strategy_it_plays_as_the_device_does() {
    let folder = Folder::with("4x4.c4t", &*EXACT_4X4);
    folder.run("strategy -t 4x4.c4t -o s --budget 20").ok();
    let bytes = folder.read("s");
    let strategy = Strategy::new(&bytes).unwrap();
    let positions = random_positions(4, 4, 20);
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
    for help in ["-t 4x4.c4t", "--budget 1000000"] {
        let helped = moves(&folder, &format!("--strategy s {help}"), &positions);
        for ((grid, alone), (column, proven)) in positions.iter().zip(&expected).zip(helped) {
            assert!(proven && (column == alone.0 || !alone.1));
            let kept = -minimax.score(&grid.play(column)).signum();
            assert_eq!(kept, minimax.score(grid).signum());
        }
    }

    for (flags, cause) in [
        ("s --budget 19", "needs 20 nodes"),
        ("s --memory 1k", "raise --memory"),
        ("s --board 7x6", "a strategy for 4x4"),
        ("s --board 4x4-misere", "plain rules"),
        ("4x4.c4t", "not a c4 strategy"),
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
    assert!(reply["game_over"] == true && reply["column"] == json!(null));
    folder.run("batch --budget 5").exits(2);
}
