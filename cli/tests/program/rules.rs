//! Connect-K, the cylinder and misère in every command: values against minimax, and true words.

use crate::support::{Folder, text};
use c4_tests::minimax::{Grid, Minimax};

/// The unfinished positions of some random games.
fn positions(board: &str) -> Vec<Grid> {
    let (mut random, mut positions) = (fastrand::Rng::with_seed(7), Vec::new());
    for _ in 0..10 {
        let mut grid = Grid::named(board);
        while let Some(column) = random.choice(grid.open_columns()) {
            let next = grid.play(column);
            positions.push(std::mem::replace(&mut grid, next));
        }
    }
    positions
}

#[test]
fn every_command_follows_the_rules_in_a_boards_name() {
    for board in [
        "4x4-connect3",
        "4x4-cylinder",
        "4x4-misere",
        "4x3-connect3-cylinder-misere",
    ] {
        let (folder, mut minimax) = (Folder::new(), Minimax::default());
        let line = |grid: &Grid| format!("{} {}\n", text(grid), minimax.score(grid));
        let truth: String = positions(board).iter().map(line).collect();
        let summary = format!("{0} of {0} match\n", truth.lines().count());
        let check =
            |flags: &str, input: &str| folder.feed(&format!("batch --check {flags}"), input);
        assert_eq!(check(&format!("--board {board}"), &truth).ok(), summary);

        folder
            .run(&format!("build --board {board} --values exact"))
            .ok();
        let name = format!("{board}.c4t");
        folder.run(&format!("verify {name}")).ok();
        folder
            .run(&format!("trim {name} --layout small --out small"))
            .ok();
        assert_eq!(folder.run("info small --json").json()["board"], board);
        assert_eq!(check("-t small", &truth).ok(), summary);
        let probe = folder.run(&format!("probe --json --board {board}")).json();
        assert!(probe["table"] == name && probe["board"] == board);

        for command in [
            "sample --count 50",
            "sample --count 20 --from play",
            "export --ply 5",
        ] {
            let rows = folder.run(&format!("{command} -t small --digits")).ok();
            for row in rows.lines().skip(1) {
                let cells: Vec<_> = row.split(',').collect();
                let grid =
                    (cells[0].bytes()).fold(Grid::named(board), |grid, c| grid.play(c - b'1'));
                assert_eq!(cells[2], minimax.score(&grid).to_string(), "{board} {row}");
            }
        }
        let drawing = folder
            .run("probe 121 -t small")
            .exits(0)
            .prints(&["Rules:"]);
        let again = folder
            .feed("probe - --json -t small", drawing.stdout)
            .json();
        assert_eq!(
            again["columns"],
            folder.run("probe 121 --json -t small").json()["columns"]
        );
        folder.run("probe -t small --board 4x4").refuses(&[board]);
    }
}

#[test]
fn in_misere_the_side_that_completes_a_line_loses() {
    let folder = Folder::new();
    let ending = "second player (O) won, since the other completed 4 in a row on move 7.";
    for command in ["probe", "review"] {
        let run = folder.run(&format!("{command} 1212121 --board 4x4-misere"));
        run.exits(0).prints(&[ending]);
        let run = folder.run(&format!("{command} 1212121 --board 4x4-misere --json"));
        assert_eq!(run.json()["winner"], "second");
    }
    let run = folder
        .feed("play 121212 --board 4x4-misere", "1\n")
        .exits(0);
    run.prints(&["4 in a row loses", ending, "The machine wins."]);
}

#[test]
fn a_line_may_run_round_the_cylinder() {
    let folder = Folder::new();
    let run = folder.run("probe 1122554 --board 5x4-cylinder").exits(0);
    run.prints(&[
        "first player (X) won on move 7",
        "from the right edge into the left",
    ]);
    let run = folder.run("probe ...../...../oo.oo/xx.xx --board 5x4-cylinder");
    run.refuses(&["both sides have four"]);
}

#[test]
fn a_grid_is_judged_by_the_rules_and_its_size_keeps_them() {
    let folder = Folder::new();
    let run = folder.run("probe ..../..../ooo./xxx. --board 4x4-connect3");
    run.refuses(&["both sides have three in a row"]);
    let run = folder.run("probe ...../...../oooo./xxxx. --board 5x4-connect5 --json");
    assert_eq!(run.json()["game_over"], false);
    let run = folder.run("probe ...../...../...../..x.. --board 7x6-connect3-misere");
    run.refuses(&["--board 5x4-connect3-misere"]);
    let kaggle = r#"{"moves": "1", "configuration": {"columns": 4, "rows": 4, "inarow": 3}}"#;
    let run = folder.feed("batch --board 4x4", kaggle);
    run.refuses(&["--board 4x4-connect3"]);
    folder.feed("batch --board 4x4-connect3", kaggle).ok();
}

#[test]
fn counts_and_strategies_refuse_other_rules() {
    let folder = Folder::new();
    folder
        .run("count --board 4x4-misere")
        .refuses(&["only the plain rules", "--census"]);
    assert_eq!(
        folder.run("count --board 2x2-connect4").ok(),
        folder.run("count --board 2x2").ok()
    );
    for board in ["4x4", "4x4-misere"] {
        folder.run(&format!("build --board {board}")).ok();
    }
    folder
        .run("strategy -t 4x4-misere.c4t -o s")
        .refuses(&["plain rules"]);
    folder.run("strategy -t 4x4.c4t -o s").ok();
    let run = folder.feed("batch --best --strategy s --board 4x4-misere", "1\n");
    run.refuses(&["plain rules"]);
    folder
        .run("probe --board 7x6-torus")
        .exits(2)
        .says(&["-cylinder"]);
    folder
        .run("probe --board 3x6-cylinder")
        .refuses(&["columns"]);
}
