//! The files in `tests/inputs/misread` and `refused`, which are of the kinds that are easily misread
//! or refused, and the flags that say what an input is.

use crate::support::{Folder, Run};
use Expected::{Prints, Refused, Scores};
use serde_json::json;
use std::{collections::BTreeSet, fs, path::Path};

enum Expected {
    /// The last word of each line of the output, and the number of bad records.
    Scores(&'static str, usize),
    Prints(&'static str),
    /// One message, with this in it.
    Refused(&'static str),
}

#[rustfmt::skip]
const CASES: &[(&str, &str, Expected)] = &[
    ("misread/bitboards.csv", "batch", Refused("--field mover_bits,all_bits --bitboards mover,all")),
    ("misread/bitboards.csv", "batch --field mover_bits,all_bits --bitboards mover,all", Scores("-2 2 1", 0)),
    ("misread/bitboards.csv", "batch --bitboards mover,all --check", Prints("3 of 3 match")),
    ("misread/book-best-columns.txt", "batch", Refused("--field 1")),
    ("misread/book-best-columns.txt", "batch --field 1", Scores("-5 -2", 0)),
    ("misread/book-three-fields.txt", "batch", Refused("--field 1")),
    ("misread/book-three-fields.txt", "batch --field 1", Scores("2 2 4", 0)),
    ("misread/five-wide-bars.txt", "probe -", Refused("--board 5x6")),
    ("misread/five-wide-bars.txt", "probe - --board 5x6", Prints("(score -6)")),
    ("misread/from-zero.txt", "batch", Refused("--zero-based")),
    ("misread/from-zero.txt", "batch --zero-based", Scores("4 4 3 3", 0)),
    ("misread/index-header.csv", "batch", Refused("--field game")),
    ("misread/index-header.csv", "batch --field game", Scores("-2 1", 0)),
    ("misread/index-header.csv", "batch --field 2", Scores("-2 1", 0)),
    ("misread/index.txt", "batch", Refused("--field 2")),
    ("misread/index.txt", "batch --field 2", Scores("-2 1 2", 0)),
    ("misread/joined.csv", "batch", Scores("-2 1 2", 0)),
    ("misread/na.csv", "batch", Scores("-2 1", 2)),
    ("misread/one-bad-grid.txt", "batch", Scores("-2 1 -1 18 1", 1)),
    ("misread/other-mark-starts.tsv", "batch", Refused("--first 2")),
    ("misread/other-mark-starts.tsv", "batch --first 2", Scores("4 -2 -2 -4 -2", 0)),
    ("misread/printed-frame.txt", "batch --zero-based", Scores("-2 1 2", 0)),
    ("misread/score-nodes-time.txt", "batch", Refused("--field 1")),
    ("misread/score-nodes-time.txt", "batch --field 1", Scores("2 5", 0)),
    ("misread/stray-quote.csv", "batch", Scores("-2 1 2 -1", 0)),
    ("misread/stray-quote.tsv", "batch", Scores("-2 1 2 2 -1", 0)),
    ("misread/stray-quote.tsv", "batch --check", Prints("2 of 5 match")),
    ("misread/vacant.csv", "batch", Scores("-2 1", 1)),
    ("refused/assignment.txt", "batch", Refused("a name stands before the moves")),
    ("refused/cells-by-column.json", "batch", Scores("1 4", 0)),
    ("refused/cells-then-outcome.txt", "batch --check", Prints(" of 2 match")),
    ("refused/drops.txt", "probe -", Prints("(score 4)")),
    ("refused/episode.json", "review - --json", Prints(r#""game":"1427""#)),
    ("refused/escaped-rows.csv", "batch", Scores("3 2", 0)),
    ("refused/fen.txt", "probe -", Prints("(score 0)")),
    ("refused/five-wide-digits.txt", "probe -", Refused("--board 5x4")),
    ("refused/five-wide-digits.txt", "batch", Refused("--board 5x4")),
    ("refused/full-stop.txt", "probe -", Prints("(score -2)")),
    ("refused/games.txt.gz", "batch", Prints(" 4\n")),
    ("refused/letter-cells.json", "batch", Scores("-2", 0)),
    ("refused/other-free-emoji.txt", "probe -", Prints("(score -3)")),
    ("refused/other-names.csv", "batch", Refused("--field Snapshot")),
    ("refused/other-names.csv", "batch --field Snapshot", Scores("3 2", 0)),
    ("refused/other-scale.txt", "batch -w --check", Prints("3 of 3 match")),
    ("refused/reply.json", "batch --check", Prints("1 of 1 match")),
    ("refused/shortcodes.txt", "probe -", Prints("(score 3)")),
    ("refused/side-and-column.txt", "batch", Refused("marks of the sides")),
    ("refused/state.json", "batch", Scores("2", 0)),
    ("refused/transcript.txt", "batch", Refused("several grids")),
    ("refused/transcript.txt", "probe -", Refused("several grids")),
    ("refused/two-columns.txt", "batch --check --board 2x2", Prints("2 of 2 match")),
];

fn input(name: &str) -> Vec<u8> {
    fs::read(
        Path::new(env!("CARGO_MANIFEST_DIR"))
            .join("../tests/inputs")
            .join(name),
    )
    .unwrap()
}

fn scores(run: &Run) -> Vec<&str> {
    run.stdout
        .lines()
        .filter_map(|line| line.rsplit(' ').next())
        .collect()
}

fn holds(expected: &Expected, run: &Run) -> bool {
    let errors = run.stderr.matches("error: ").count();
    match *expected {
        Scores(all, bad) => {
            scores(run).join(" ") == all && errors == bad && run.code == Some((bad > 0).into())
        }
        Prints(part) => run.stdout.contains(part) && errors == 0,
        Refused(part) => {
            run.stderr.contains(part) && errors == 1 && run.stdout.is_empty() && run.code == Some(1)
        }
    }
}

#[test]
fn every_file_is_read_rightly_or_refused_with_its_flag() {
    let mut failures = Vec::new();
    for (name, command, expected) in CASES {
        let folder = Folder::with("in", input(name));
        let mut runs = vec![folder.feed(command, input(name))];
        runs.extend(
            command
                .starts_with("batch")
                .then(|| folder.run(&format!("{command} in"))),
        );
        let wrong = runs.iter().find(|run| !holds(expected, run));
        failures.extend(wrong.map(|run| format!("{name}, {command}: {run:?}")));
    }
    assert!(failures.is_empty(), "{}", failures.join("\n"));

    let inputs = Path::new(env!("CARGO_MANIFEST_DIR")).join("../tests/inputs");
    let files =
        ["misread", "refused"].map(|folder| fs::read_dir(inputs.join(folder)).unwrap().count());
    let tested: BTreeSet<_> = CASES.iter().map(|(name, ..)| name).collect();
    assert_eq!(tested.len(), files.iter().sum::<usize>());
}

#[test]
fn a_gzipped_file_is_read_whole_or_refused() {
    let (folder, packed) = (Folder::new(), input("refused/games.txt.gz"));
    let run = folder.feed("batch", &packed).exits(0);
    assert_eq!(
        (scores(&run).len(), &scores(&run)[..3]),
        (30, &["4", "-2", "-2"][..])
    );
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

#[test]
fn a_grid_that_only_the_other_mark_reaches_points_to_first() {
    let (folder, grid) = (
        Folder::new(),
        "......./......./......./......./...x.../...o...",
    );
    folder
        .run(&format!("probe -w {grid}"))
        .exits(0)
        .says(&["--first o"]);
    assert_eq!(
        folder.run(&format!("probe --json --first o {grid}")).json()["moves"],
        "44"
    );
}
