//! The flags that say what an input is, and what a reply repeats of its record.

use crate::{cases::input, support::Folder};
use serde_json::json;

#[test]
fn stated_values_are_checked_in_every_layout() {
    for (name, flags, summary) in [
        ("boards.jsonl", "", "3 of 3"),
        ("cells-by-column.csv", "", "2 of 2"),
        ("column-scores.txt", "", "1 of 1"),
        ("own-export.csv", "", "2 of 2"),
        ("spreadsheet.csv", "", "2 of 2"),
        ("misread/bitboards.csv", "--bitboards mover,all", "3 of 3"),
        ("misread/stray-quote.tsv", "", "2 of 5"),
        ("refused/cells-then-outcome.txt", "", "2 of 2"),
        ("refused/other-scale.txt", "--weak", "3 of 3"),
        ("refused/reply.json", "", "1 of 1"),
        ("refused/two-columns.txt", "--board 2x2", "2 of 2"),
    ] {
        let run = Folder::new().feed(&format!("batch --check {flags}"), input(name));
        run.prints(&[&format!("{summary} match")]);
    }
}

#[test]
fn a_gzipped_file_that_is_cut_short_gets_no_answer() {
    let (folder, packed) = (Folder::new(), input("refused/games.txt.gz"));
    folder.write("cut", &packed[..packed.len() - 20]);
    folder.run("batch cut").refuses(&["cut: cannot read"]);
}

#[test]
fn fields_after_a_game_are_not_taken_for_moves() {
    let folder = Folder::new();
    folder
        .run("probe 444447 3 1")
        .refuses(&["--field all", "--field 1"]);
    for (flags, moves) in [("--field 1", "444447"), ("--field all", "44444731")] {
        assert_eq!(
            folder
                .run(&format!("probe 444447 3 1 --json {flags}"))
                .json()["moves"],
            moves
        );
    }
    let run = folder.run("probe 133 903 --json --bitboards mover,all");
    assert_eq!(run.json()["score"], -2);
}

#[test]
fn a_flag_that_would_be_ignored_is_a_usage_error() {
    for arguments in [
        "batch --budget 5 -a",
        "batch --budget 5 -w --json",
        "batch --strategy s --check",
        "batch --field a,b",
        "batch --field a --bitboards mover,all",
        "batch --field all --bitboards mover,all",
        "batch --bitboards mover,all --first o",
        "batch --bitboards all",
        "batch --first .",
        "probe --bitboards first,second --grid",
        "review 44 --first o",
        "review 44 --bitboards mover,all",
        "export --ply 1 --field 1",
        "info t --letters",
        "probe --digits",
        "sample -n 1 --digits --letters",
    ] {
        assert_eq!(
            Folder::new().run(arguments).exits(2).stdout,
            "",
            "{arguments}"
        );
    }
}

#[test]
fn a_reply_has_the_id_and_numbering_of_its_record_and_names_unknown_keys() {
    let requests = r#"{"id": 12345678901234567890123, "moves": [3, 3, 4, 2], "zero_based": true}
{"id": {"a": 1}, "moves": [4, 4, 5, 3], "level": 2}
{"id": "bad", "moves": "8"}"#;
    let folder = Folder::new();
    let run = folder.feed("batch --json", requests).exits(1);
    assert!(run.stdout.starts_with(r#"{"id":12345678901234567890123,"#) && run.stderr.is_empty());
    let replies: Vec<serde_json::Value> = run
        .stdout
        .lines()
        .map(|line| line.parse().unwrap())
        .collect();
    let keys = |index: usize| {
        json!(["moves", "best", "zero_based", "ignored"].map(|key| &replies[index][key]))
    };
    assert_eq!(keys(0), json!(["3342", [2, 5, 6], true, null]));
    assert_eq!(keys(1), json!(["4453", [3, 6, 7], null, ["level"]]));
    assert_eq!(
        json!([replies[1]["id"], replies[2]["id"]]),
        json!([{"a": 1}, "bad"])
    );
    assert_eq!(
        folder.feed("batch --check", run.stdout).ok(),
        "2 of 2 match\n"
    );
    let run = folder
        .feed("batch", requests)
        .says(&["\"level\" means nothing"]);
    assert_eq!(run.stdout, "4453 -2\n4453 -2\n");
}

#[test]
fn games_are_letters_in_csv_and_elsewhere_on_request() {
    let folder = Folder::new();
    for command in [
        "sample --count 20 --plies 6",
        "export --ply 2",
        "puzzles -n 2",
    ] {
        let run = folder.run(&format!("{command} --zero-based")).exits(0);
        assert_eq!(
            folder
                .run(&format!("{command} --zero-based --letters"))
                .ok(),
            run.stdout
        );
        assert!(
            run.stderr.is_empty()
                && run
                    .stdout
                    .lines()
                    .all(|row| row.starts_with(char::is_alphabetic))
        );
        folder
            .feed("batch --check --zero-based", run.stdout)
            .exits(0);
    }
    assert_eq!(folder.feed("batch --letters", "4453\n").ok(), "ddec -2\n");
    assert_eq!(
        folder.run("probe 4453 --letters --json").json()["moves"],
        "ddec"
    );
    assert_eq!(
        folder.run("review 4453 --letters --json").json()["game"],
        "ddec"
    );
    folder
        .feed("batch --check --zero-based", "moves,score\n3,4\n")
        .exits(1)
        .says(&["as letters"]);
}
