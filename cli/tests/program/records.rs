//! The files that people have: tables, JSON Lines, and the samples in `tests/inputs`.

use crate::support::Folder;
use std::{fs, path::Path};

const BY_COLUMNS: &str =
    "b,b,b,b,b,b,b,b,b,b,b,b,o,b,b,b,b,b,x,o,b,b,b,b,x,b,b,b,b,b,b,b,b,b,b,b,b,b,b,b,b,b";
const BY_ROWS: &str =
    "0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,2,0,0,0,0,0,2,1,1,0,0";

#[test]
fn every_sample_has_its_right_result() {
    let samples = Path::new(env!("CARGO_MANIFEST_DIR")).join("../tests/inputs");
    let mut seen = 0;
    for entry in fs::read_dir(samples).unwrap() {
        let path = entry.unwrap().path();
        // `kinds` has the folders.
        if path.is_dir() {
            continue;
        }
        let text = fs::read_to_string(&path).unwrap();
        let folder = Folder::with("in", &text);
        let matches = |count| {
            let summary = format!("{count} of {count} match\n");
            assert_eq!(folder.run("batch --check in").ok(), summary, "{path:?}");
            let answers = folder.feed("batch", &text);
            if answers.code == Some(0) {
                assert_eq!(folder.feed("batch --check", answers.ok()).ok(), summary);
            }
        };
        match path.file_name().unwrap().to_str().unwrap() {
            "boards.jsonl" => matches(3),
            "cells-by-column.csv" | "own-export.csv" | "spreadsheet.csv" => matches(2),
            "column-scores.txt" => matches(1),
            "typed.tsv" => text.lines().skip(1).for_each(check_typed),
            name => {
                assert!(name.starts_with("grid-"), "{name}");
                let object = folder.feed("probe - --json", &text).json();
                assert!(object["moves"] == "4453" && object["score"] == -2, "{name}");
                assert_eq!(folder.run("batch in").ok(), "4453 -2\n", "{name}");
                assert_eq!(folder.run("batch in --zero-based").ok(), "3342 -2\n");
            }
        }
        seen += 1;
    }
    assert_eq!(seen, 10);
}

fn check_typed(row: &str) {
    let (text, answer) = row.split_once('\t').unwrap();
    let folder = Folder::new();
    let probe = folder.run(&format!("probe --json {text}"));
    let batch = folder.feed("batch", text);
    if let Some(cause) = answer.strip_prefix("refused") {
        let cause = cause.trim_start_matches([':', ' ']);
        probe.refuses(&[cause]);
        batch.refuses(&[cause]);
    } else {
        assert_eq!(probe.json()["score"].to_string(), answer, "{text}");
        assert_eq!(batch.ok(), format!("{text} {answer}\n"));
    }
}

/// Files that hold the position 4453 with its value, once.
fn files() -> Vec<String> {
    let square = |n: u8| format!("{}{}", char::from(b'a' + n / 6), n % 6 + 1);
    let squares = (0..42).map(square).collect::<Vec<_>>().join(",");
    let numbers = (0..42).map(|n| n.to_string()).collect::<Vec<_>>().join(",");
    let drawing = ".......\n.......\n.......\n.......\n...o...\n..oxx..";
    let mut files = Vec::from(
        [
            ",moves,score\n0,4453,-2.0\n",
            "\"\",\"Moves\",\"Score\"\n\"1\",\"4453\",-2\n",
            "sep=;\r\nNote;MOVES;Outcome\r\n\"a; \"\"b\"\"\r\nc\";4453;Loss\r\n;;\r\n",
            "\nBoard,7x6\n\nscore\tid\tmoves\n−2\t1,2\td1 d2 e1 c1\n",
            "moves, score\n\"4,4,5,3\", -2\nmoves, score\n# the end\n",
            "# moves,score\n=\"4453\",-2,,\n",
            "| moves | score |\n|---|--:|\n| 4453 | -2 |\n",
            "moves,score,note\n4453.0,-2,\n,,\n",
            "```csv\nmoves;score\n4,453E+03;-2\n```\n",
            "{'moves': [4, 4, 5, 3], 'score': -2}",
            "board,moves,outcome\n12,4453,-1\n",
            "{\"Moves\": [4, 4, 5, 3], \"score\": -2.0, \"columns\": 7}\n\n",
            "\u{feff}{\"moves\": 4453, \"board\": \"7x6\", \"outcome\": \"loss\", \"score\": null}",
        ]
        .map(String::from),
    );
    files.extend([
        format!("{squares},class\n{BY_COLUMNS},loss\n"),
        format!(",{numbers},score\n0,{BY_ROWS},-2\n"),
        format!("board,score\n\"[{BY_ROWS}]\",-2\n"),
        format!("board;moves;score\n{BY_COLUMNS};4453;-2\n"),
        format!("board,score\n\"{drawing}\",-2\n"),
        format!("{{\"observation\": {{\"board\": [{BY_ROWS}], \"mark\": 1}}, \"score\": -2}}"),
        format!("{{\"board\": {drawing:?}, \"score\": \"-2\"}}"),
    ]);
    files
}

#[test]
fn tables_and_objects_are_read_as_programs_write_them() {
    for file in files() {
        let utf16 = file.encode_utf16().flat_map(u16::to_le_bytes).collect();
        for bytes in [file.clone().into_bytes(), utf16] {
            let folder = Folder::with("in", &bytes);
            assert_eq!(folder.run("batch in").ok(), "4453 -2\n", "{file}");
            let run = folder.feed("batch --check", bytes);
            assert_eq!(run.ok(), "1 of 1 match\n", "{file}");
        }
    }
}

#[test]
fn a_line_of_the_uci_data_set_is_read_with_its_outcome() {
    let (folder, line) = (Folder::new(), format!("{BY_COLUMNS},loss"));
    let run = folder.feed("batch", format!("Connect-4, all\n\n{line}\n\n"));
    assert_eq!(run.ok(), format!("{line} -2\n"));
    let run = folder.run(&format!("probe --json {line}"));
    assert_eq!(run.json()["moves"], "4453");
}

#[test]
fn a_record_that_may_mean_something_else_is_refused() {
    let other = format!("moves,board\n44,\"{BY_ROWS}\"");
    for (flags, file, cause) in [
        ("", "id,moves\n1,4,4,5,3", "line 2: the row has 5 cells"),
        ("", "id,moves\n1;4453", "ends before `moves`"),
        ("", "moves,Moves\n4,4", "`moves` twice"),
        ("", "id,game\n1,4453", "--field game"),
        ("", "moves\n4.45312E+17", "spreadsheet"),
        ("", "moves\n4.4531E+05", "spreadsheet"),
        ("--zero-based", "moves\n3342.0", "spreadsheet"),
        ("", "moves\nNaN", "`moves` holds \"NaN\""),
        ("", ",0\n0,4453\n1,44", "--field 2"),
        ("", "  moves score\n1 48 1\n2 1\n3", "use commas or tabs"),
        ("", "PK\x03\x04\n44", "save it as CSV"),
        ("", "board\n121", "3 cells"),
        ("", &other, "not one position"),
        ("", "moves,c0,c1,c2,c3,c4,c5,c6\n33", "add --zero-based"),
        ("", "{\"moves\": 445312271166335544227}", "in quotes"),
        ("", "{\"moves\": \"44\", \"board\": \"6x5\"}", "--board 6x5"),
        ("", "{\"game\": \"44\"}", "no position"),
        ("--check", "moves,value\n44,1", "`score` or `outcome`"),
        ("--check", "moves,score\n44,", "line 2: no value"),
        ("--check", "moves,score\n44,0.5", "0.5 is no value"),
        ("--check", "moves,outcome\n44,2", "2 is no outcome"),
    ] {
        let run = Folder::new().feed(&format!("batch {flags}"), file);
        run.refuses(&[cause]);
    }
}

#[test]
fn a_bad_record_costs_only_itself_and_is_named_by_its_line() {
    let folder = Folder::new();
    let rows = "Title\nmoves,note\n44,\"two\nlines\"\n48,\n\"4,open\n4455,\n";
    let run = folder.feed("batch", rows).exits(1);
    let run = run.says(&["line 5: move 2", "line 6: a quote is not closed"]);
    assert_eq!(run.stdout, "44 1\n4455 18\n");

    let objects = "{\"moves\": \"4\n{\"moves\": \"44\"}\n4453\n{\"moves\": \"4455\"}";
    let run = folder.feed("batch", objects).exits(1);
    let run = run.says(&["line 1: this is not one JSON", "line 3: "]);
    assert_eq!(run.stdout, "44 1\n4455 18\n");
}
