//! Large boards, `--time` and `--threads`. A question here is either trivial or would take years.

use crate::support::{EXACT_4X4, Folder, text};
use c4_tests::minimax::{Grid, Minimax};
use serde_json::json;

#[test]
fn late_positions_of_a_large_board_equal_minimax() {
    let (folder, mut rng) = (Folder::new(), fastrand::Rng::with_seed(1));
    let (board, mut minimax) = ("9x7-cylinder", Minimax::default());
    let grids = [(); 5].map(|()| Grid::named(board).endgame(9, &mut rng));
    let line = |grid: &Grid| format!("{} {}\n", text(grid), minimax.score(grid));
    folder.write("truth.txt", String::from_iter(grids.iter().map(line)));
    for flags in ["--threads 3", "--time 600"] {
        let check = folder.run(&format!("batch --board {board} --check truth.txt {flags}"));
        assert_eq!(check.ok(), "5 of 5 match\n");
    }
    let probe = |flags| {
        folder.run(&format!(
            "probe --board {board} {} {flags}",
            text(&grids[0])
        ))
    };
    assert_eq!(probe("--time 600").ok(), probe("").ok());
    let (timed, score) = (probe("--json --time 600").json(), minimax.score(&grids[0]));
    assert!(timed["proven"] == true && timed["bounds"] == json!([score, score]));
}

#[test]
fn an_answer_that_ran_out_of_time_says_so_and_has_no_guessed_value() {
    let folder = Folder::new();
    let answer = folder
        .run("probe --board 8x8 --time 0.01 --json 445")
        .json();
    let keys = ["proven", "score", "outcome", "winner"];
    assert_eq!(
        json!(keys.map(|key| &answer[key])),
        json!([false, null, null, null])
    );
    assert!(answer["bounds"][0].as_i64() < Some(0) && answer["bounds"][1].as_i64() > Some(0));
    assert_eq!(answer["best"].as_array().unwrap().len(), 1);
    // The rules alone show that all moves but one lose.
    folder.run("probe --board 8x8 --time 0 12121").prints(&[
        "Outcome: unproven (score -28 to 29)",
        "     2  loss       -29             2",
        "Best:    1\nTime:    ran out",
    ]);
    folder
        .run("probe --board 9x7 --time 0.01")
        .prints(&["  guess", " (unproven)\n"]);

    let batch = |flags: &str, input: &str| {
        folder.feed(&format!("batch --board 8x8 --time 0.01 {flags}"), input)
    };
    assert_eq!(batch("", "44\n121212\n").ok(), "44 ?\n121212 29\n");
    assert_eq!(
        batch("-aw", "12121\n").ok(),
        "12121 ? -1 -1 -1 -1 -1 -1 -1\n"
    );
    let moves = batch("--best", "12121\n44\n").ok();
    assert!(
        moves.starts_with("12121 1\n44 ") && moves.ends_with(" ?\n"),
        "{moves}"
    );
    assert_eq!(batch("--best --json", "44\n").json()["proven"], false);
    assert_eq!(
        batch("--check", "44 1\n121212 29\n").ok(),
        "1 of 2 match; 1 unproven\n"
    );
    assert_eq!(
        batch("--check --json", "44 1\n").json()["matches"],
        json!(null)
    );
    batch("--check", "44 32\n")
        .exits(1)
        .prints(&["line 1: 44 32: the score is from ", "0 of 1 match"]);
}

#[test]
fn answers_that_ran_out_of_time_read_back() {
    let folder = Folder::new();
    let batch = |flags: &str, input: &str| {
        folder.feed(&format!("batch --board 9x7 --time 0 {flags}"), input)
    };
    for (flags, summary) in [
        ("", "1 of 2 match; 1 unproven\n"),
        ("--json", "1 of 2 match; 1 unproven\n"),
        ("-a", "0 of 2 match; 2 unproven\n"),
        ("-a --json", "0 of 2 match; 2 unproven\n"),
    ] {
        let answers = batch(flags, "55\n121212\n").ok();
        assert_eq!(batch("--check", &answers).ok(), summary, "{answers}");
    }
}

#[test]
fn a_review_says_how_far_it_got() {
    let folder = Folder::new();
    let run = folder.run("review --board 8x7 --time 0.01 --json 4455667");
    let review = run.json();
    assert!(review["proven"] == false && review["winner"] == "first");
    assert_eq!(
        review["unjudged"],
        7 - review["moves"].as_array().unwrap().len()
    );
    folder.run("review --board 8x8 --time 0.01 44").prints(&[
        "its value is unproven",
        "with 0 moves judged, from the end back; the first 2 are left",
    ]);
    assert_eq!(
        folder.run("review --time 600 4455667").ok(),
        folder.run("review 4455667").ok()
    );
}

#[test]
fn play_has_a_time_and_levels_where_there_is_no_table() {
    let folder = Folder::new();
    folder
        .run("play --board 8x7")
        .says(&["at most 2.0 s a move"]);
    let game = folder.feed("play --board 8x7 --level 1.5 --time 0", "4\n");
    game.prints(&[" (unproven).\n"]);
    let game = folder.feed(
        "play --board 9x7 --time 0.01 --seed 1 1212",
        "1\nhint\nreview\n",
    );
    game.prints(&[
        "The machine plays 1.\n",
        "Outcome: unproven",
        "The time ran out",
    ]);
}

#[test]
fn what_needs_a_table_refuses_a_large_board() {
    let folder = Folder::new();
    for command in ["build", "order", "sample -n 1", "export --ply 1"] {
        let run = folder.run(&format!("{command} --board 8x8"));
        run.refuses(&[
            "at most 64",
            "`probe`, `batch`, `play` and `review` can search it",
        ]);
    }
    folder.run("probe --board 11x11").refuses(&["at most 128"]);
    let run = Folder::with("t", &*EXACT_4X4).run("probe --board 8x8 -t t");
    run.refuses(&["too large for any"]);
    for flags in [
        "--time -1",
        "--time soon",
        "--threads 0",
        "--best --budget 5 --time 1",
    ] {
        folder.feed(&format!("batch {flags}"), "").exits(2);
    }
}

#[test]
fn what_is_not_proven_has_an_estimate_which_is_told_apart_from_a_value() {
    let folder = Folder::new();
    let answer = folder.run("probe --board 9x7 --time 0.5 --json 415").json();
    for column in answer["columns"]
        .as_array()
        .unwrap()
        .iter()
        .chain([&answer])
    {
        let chances = ["win", "draw", "loss"].map(|key| column["estimate"][key].as_f64());
        let total = chances
            .into_iter()
            .sum::<Option<f64>>()
            .map(|total| (total * 100.0).round());
        assert_eq!(total, column["outcome"].is_null().then_some(100.0));
    }
    assert_eq!(answer["expected_line"][0], answer["best"][0]);
    let proven = folder.run("probe --json 4453").json();
    assert_eq!(
        [proven.get("estimate"), proven.get("expected_line")],
        [Some(&json!(null)); 2]
    );
    folder.run("probe --board 9x7 --time 0.5 415").prints(&[
        "Chances: about ",
        "guess  about ",
        "Expect:  ",
    ]);

    let review = folder
        .run("review --board 8x8 --time 4 --json 4455667")
        .json();
    let mut doubts = review["doubtful"].as_array().unwrap().iter();
    assert!(doubts.any(|doubt| doubt["number"] == 4
        && doubt["column"] == 5
        && doubt["fall"].as_f64() > Some(0.1)));
}
