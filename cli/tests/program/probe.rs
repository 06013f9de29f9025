//! `probe`: its text and JSON, finished games, and which table answers.

use crate::support::{EXACT_4X4, Folder, Run, table};
use c4_reader::Values;
use serde_json::{Value, json};

#[test]
fn the_text_has_the_board_the_winner_and_every_column() {
    let folder = Folder::with("4x4.c4t", &*EXACT_4X4);
    let run = folder.run("probe 1212124 --board 4x4");
    let expected = "\
| .  .  .  . |
| X  O  .  . |
| X  O  .  . |
| X  O  . [X]|
+------------+
  1  2  3  4

To move: second player (O)
Outcome: win in 1 ply (score 5); the second player (O) wins on move 8

column  outcome  score  plies to end
     1  draw         0             9
     2  win          5             1  best
     3  loss        -4             2
     4  loss        -4             2

Best:    2
Table:   4x4.c4t
";
    assert_eq!(run.ok(), expected);
}

#[test]
fn json_has_distances_unless_weak_and_null_for_a_full_column() {
    let probe = |flags| {
        Folder::new()
            .run(&format!("probe --board 4x4 --json {flags}"))
            .json()
    };
    let value = |outcome, score, plies| json!({"outcome": outcome, "score": score, "plies_to_end": plies, "estimate": null});
    let mut expected = json!({
        "board": "4x4", "moves": "4444121212", "ply": 10, "to_move": "first", "game_over": false,
        "outcome": "win", "score": 3, "plies_to_end": 1, "winner": "first", "best": [1],
        "columns": [value("win", 3, 1), value("draw", 0, 6), value("loss", -3, 2), null],
        "proven": true, "table": null, "searched": true, "estimate": null, "expected_line": null,
    });
    assert_eq!(probe("4444121212"), expected);
    let from_zero = probe("3333010101 --zero-based");
    assert!(from_zero["best"] == json!([0]) && from_zero["zero_based"] == true);
    // The rules alone tell these scores, but they were not asked for.
    let weak = probe("4444121212 --weak");
    expected = json!({"outcome": "win", "score": null, "plies_to_end": null, "estimate": null});
    assert!(weak["columns"][0] == expected && weak["score"].is_null());
    assert_eq!(probe("--weak")["best"], json!([1, 2, 3, 4]));
}

#[test]
fn a_finished_game_is_reported_as_such() {
    let folder = Folder::new();
    let run = folder.run("probe 1212121").exits(0);
    run.prints(&["Game over: the first player (X) won on move 7."]);
    let run = folder.run("probe 1122 --board 2x2").exits(0);
    run.prints(&["Game over: a draw"]);
    let over = folder.run("probe 1212121 --json --weak").json();
    let found = "game_over outcome winner score plies_to_end best".split(' ');
    assert_eq!(
        Value::from_iter(found.map(|key| over[key].clone())),
        json!([true, "loss", "first", -18, 0, []])
    );
}

#[test]
fn tables_are_found_in_the_stated_order() {
    let folder = Folder::new();
    let answered_by = |flags: &str, variable: &str| {
        let mut probe = folder.command(&format!("probe --json --board 4x4 {flags}"));
        Run::of(probe.env("C4_TABLE", variable)).json()["table"].clone()
    };
    assert_eq!(answered_by("", ""), json!(null));
    for name in ["4x4.c4t", "variable", "flag"] {
        folder.write(name, &*EXACT_4X4);
    }
    assert_eq!(answered_by("", ""), "4x4.c4t");
    assert_eq!(answered_by("", "variable"), "variable");
    assert_eq!(answered_by("--table flag", "variable"), "flag");
    assert_eq!(folder.run("probe --json -t flag").json()["board"], "4x4");
}

#[test]
fn a_table_that_cannot_be_used_is_never_passed_over() {
    let folder = Folder::new();
    let run = Run::of(folder.command("probe 4455").env("C4_TABLE", "gone"));
    run.refuses(&["$C4_TABLE", "gone"]);
    folder.write("7x6.c4t", "text");
    folder
        .run("probe 4455")
        .refuses(&["7x6.c4t: not a c4 table"]);
    folder.write("7x6.c4t", &*EXACT_4X4);
    folder
        .run("probe 4455")
        .refuses(&["7x6.c4t is a table for 4x4"]);
}

#[test]
fn a_short_search_needs_no_table_and_no_warning() {
    let run = Folder::new().run("probe --board 4x4").exits(0);
    assert_eq!(run.prints(&["Outcome: draw", "Table:   none"]).stderr, "");
}

#[test]
fn a_table_of_outcomes_in_the_folder_leaves_the_built_in_scores_in_use() {
    let opening = include_bytes!("../../../engine/opening-7x6.c4t");
    let folder = Folder::with("opening", opening);
    folder
        .run("trim opening --values wdl --max-ply 4 -o 7x6.c4t")
        .ok();
    let answer = folder.run("probe 4 --json").json();
    assert_eq!(
        json!([answer["score"], answer["searched"], answer["table"]]),
        json!([-1, false, "7x6.c4t"])
    );
    let run = folder.run("probe 4").exits(0);
    run.prints(&["Table:   7x6.c4t and the built-in opening table\n"]);
    let run = folder.run("export --ply 2").exits(0);
    assert_eq!(run.stderr, "");
    assert_eq!(run.stdout, Folder::new().run("export --ply 2").ok());
}

#[test]
fn repeated_tables_add_up_and_each_must_be_sound() {
    let folder = Folder::with("t", &*EXACT_4X4);
    folder.run("trim t --values wdl -o outcomes").ok();
    folder.run("trim t --max-ply 5 -o opening").ok();
    let run = folder.run("probe 33 -t outcomes -t opening").exits(0);
    run.prints(&["Table:   outcomes and opening\n"]);
    folder.run("probe -t t -t gone").refuses(&["gone"]);
    folder.write("other", table("3x3", Values::Scores));
    folder
        .run("probe -t t -t other")
        .refuses(&["other is a table for 3x3", "one board"]);
}

#[test]
fn completions_know_the_commands_and_their_flags() {
    let folder = Folder::new();
    for shell in ["bash", "fish"] {
        let run = folder.run(&format!("completions {shell}")).exits(0);
        run.prints(&["c4-cli", "probe", "zero-based", "checkpoint-every"]);
    }
    folder.run("completions dos").exits(2);
}
