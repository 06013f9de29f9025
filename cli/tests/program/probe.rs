//! `probe`: its text and JSON, finished games, and which table answers.

use crate::support::{EXACT_4X4, EXACT_5X4, Folder, Run};
use serde_json::json;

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
    let folder = Folder::new();
    let exact = folder.run("probe 111111454545 --json").json();
    assert_eq!(exact["columns"][0], json!(null));
    let win = json!({"outcome": "win", "score": 15, "plies_to_end": 1});
    assert_eq!(exact["columns"][3], win);
    for (key, value) in [
        ("outcome", json!("win")),
        ("winner", json!("first")),
        ("score", json!(15)),
        ("plies_to_end", json!(1)),
        ("game_over", json!(false)),
        ("best", json!([4])),
    ] {
        assert_eq!(exact[key], value, "{key}");
    }
    let weak = folder.run("probe 111111454545 --json --weak").json();
    let win = json!({"outcome": "win", "score": null, "plies_to_end": null});
    assert_eq!((&weak["columns"][3], &weak["score"]), (&win, &json!(null)));
    let zero_based = folder.run("probe 000000343434 --json --zero-based").json();
    assert_eq!(zero_based["best"], json!([3]));
    assert_eq!(zero_based["columns"], exact["columns"]);
}

#[test]
fn a_finished_game_is_reported_as_such() {
    let folder = Folder::new();
    let run = folder.run("probe 1212121").exits(0);
    run.prints(&["Game over: the first player (X) won on move 7."]);
    let run = folder.run("probe 1122 --board 2x2").exits(0);
    run.prints(&["Game over: a draw"]);
    let over = folder.run("probe 1212121 --json").json();
    let found = [
        "game_over",
        "outcome",
        "winner",
        "score",
        "plies_to_end",
        "best",
    ];
    assert_eq!(
        json!(found.map(|key| &over[key])),
        json!([true, "loss", "first", -18, 0, []])
    );
}

#[test]
fn tables_are_found_in_the_stated_order() {
    let folder = Folder::new();
    let answered_by = |flags: &str, variable: &str| {
        let mut probe = folder.command(&format!("probe --json --board 5x4 {flags}"));
        Run::of(probe.env("C4_TABLE", variable)).json()["table"].clone()
    };
    assert_eq!(answered_by("", ""), json!(null));
    for name in ["5x4.c4t", "variable", "flag"] {
        folder.write(name, &*EXACT_5X4);
    }
    assert_eq!(answered_by("", ""), "5x4.c4t");
    assert_eq!(answered_by("", "variable"), "variable");
    assert_eq!(answered_by("--table flag", "variable"), "flag");
    assert_eq!(folder.run("probe --json -t flag").json()["board"], "5x4");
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
        .run("trim opening --values wdl --max-ply 8 -o 7x6.c4t")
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
    let folder = Folder::with("t", &*EXACT_5X4);
    folder.run("trim t --values wdl -o outcomes").ok();
    folder.run("trim t --max-ply 5 -o opening").ok();
    let run = folder.run("probe 33 -t outcomes -t opening").exits(0);
    run.prints(&["Table:   outcomes and opening\n"]);
    folder.run("probe -t t -t gone").refuses(&["gone"]);
    folder.write("other", &*EXACT_4X4);
    folder
        .run("probe -t t -t other")
        .refuses(&["other is a table for 4x4", "one board"]);
}

#[test]
fn completions_know_the_commands_and_their_flags() {
    let folder = Folder::new();
    for shell in ["bash", "zsh", "fish", "powershell", "elvish"] {
        let run = folder.run(&format!("completions {shell}")).exits(0);
        run.prints(&["c4-cli", "probe", "zero-based", "checkpoint-every"]);
    }
    folder.run("completions dos").exits(2);
}
