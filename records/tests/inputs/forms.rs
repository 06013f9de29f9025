//! Files as programs write them, and the advice for a record that cannot be read.

use crate::{Outcome, options};
use c4_records::Records;

const BY_COLUMNS: &str =
    "b,b,b,b,b,b,b,b,b,b,b,b,o,b,b,b,b,b,x,o,b,b,b,b,x,b,b,b,b,b,b,b,b,b,b,b,b,b,b,b,b,b";
const BY_ROWS: &str =
    "0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,2,0,0,0,0,0,2,1,1,0,0";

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
            "{\"game\": \"connect_four()\", \"history\": [3, 3, 4, 2], \"score\": -2}",
            "history_str,score\n\"3, 3, 4, 2\",-2\n",
            "rows,cols,variant,turn,moves,score\n6,7,standard,x,4453,-2\n",
            "board,moves,outcome\n12,4453,-1\n",
            "{\"Moves\": [4, 4, 5, 3], \"score\": -2.0, \"columns\": 7}\n\n",
            "\u{feff}{\"moves\": 4453, \"board\": \"7x6\", \"outcome\": \"loss\", \"score\": null}",
        ]
        .map(String::from),
    );
    files.extend([
        format!("Connect-4, all\n\n{BY_COLUMNS},loss\n\n"),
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
        assert_eq!(Outcome::of_file(&file, &options("")).answers(), ["4453"]);
        let checked = Outcome::of_file(&file, &options("--check"));
        assert!(
            matches!(
                checked.answers()[..],
                ["4453:-2" | "4453:loss" | "4453:loss:-2" | "4453:-2:loss"]
            ),
            "{file}"
        );
    }
}

#[test]
fn files_may_have_any_usual_encoding_and_line_ending() {
    for text in [
        "4455\r\n44553\r\n",
        "4455\r44553\r",
        "  4455\t\n\u{a0}44553 ",
        "\u{feff}4455\n\u{feff}44553\n",
    ] {
        let utf16 = |bytes: fn(u16) -> [u8; 2]| {
            let marked = format!("\u{feff}{text}");
            marked.encode_utf16().flat_map(bytes).collect()
        };
        for bytes in [
            Vec::from(text),
            utf16(u16::to_le_bytes),
            utf16(u16::to_be_bytes),
        ] {
            let outcome = Outcome::of_file(bytes, &options(""));
            assert_eq!(outcome.answers(), ["4455", "44553"], "{text:?}");
        }
    }
}

/// Flags, an input, and a part of the message about it or about its first record.
#[rustfmt::skip]
const ADVICE: &[(&str, &str, &str)] = &[
    ("", "id,moves\n1,4,4,5,3", "the row has 5 cells"),
    ("", "id,moves\n1;4453", "ends before `moves`"),
    ("", "moves,Moves\n4,4", "`moves` twice"),
    ("", "id,game\n1,4453", "--field game"),
    ("", "id,game\n1,3302", "--field game --zero-based"),
    ("", "4\x004\x005\x00\n\x00", "not text"),
    ("", "{\"history\": [3, 3]}", "--zero-based"),
    ("", "{\"moves\": \"4\", \"moves\": \"44\"}", "twice"),
    ("", "[{\"n\": 1, \"col\": 4}, {\"n\": 3, \"col\": 4}]", "in order"),
    ("", "[Result \"O wins\"]\n44 resign", "who resigned"),
    ("", "moves\n", "no position in it"),
    ("", ".....\n.....\n.....\n..x..\nRules: misere", "--board 5x4-misere"),
    ("--board 3x2", "board,turn\n000/210,NaN", "`turn` holds NaN"),
    ("--board 3x2", "top 000\n000\n210", "no row of cells"),
    ("", "# 44\n", "no position in it"),
    ("", "moves\n4.45312E+17", "spreadsheet"),
    ("", "moves\n4.4531E+05", "spreadsheet"),
    ("--zero-based", "moves\n3342.0", "spreadsheet"),
    ("", "moves\nNaN", "`moves` holds \"NaN\""),
    ("", ",0\n0,4453\n1,44", "--field 2"),
    ("", "  moves score\n1 48 1\n2 1\n3", "use commas or tabs"),
    ("", "PK\x03\x04\n44", "save it as CSV"),
    ("", "board\n121", "3 cells"),
    ("", "moves,board\n44,......./......./......./......./......./...x...", "not one position"),
    ("", "moves,c0,c1,c2,c3,c4,c5,c6\n33", "add --zero-based"),
    ("", "{\"moves\": 445312271166335544227}", "in quotes"),
    ("", "{\"moves\": \"44\", \"board\": \"6x5\"}", "--board 6x5"),
    ("", "{\"game\": \"44\"}", "--field game"),
    ("--check", "moves,value\n44,1", "`score` or `outcome`"),
    ("--check", "moves,score\n44,", "no value"),
    ("--check", "moves,score\n44,0.5", "0.5 is no value"),
    ("--check", "moves,outcome\n44,2", "2 is no outcome"),
    ("--check", "44 55", "no score"),
    ("--check", "game,value\n4455,18\n", "\"game,value\" looks like"),
    ("", "Game 1\n4455\n", "\"Game 1\" looks like a title"),
    ("", "alice,4455,win", "a row of a table"),
    ("", "4455,win,18", "a row of a table"),
    ("", "4455,win", "--check"),
    ("", "4453 -2", "--check"),
    ("", "4453,2", "--check"),
    ("", "4453\t12", "--check"),
    ("", "4,4,5,3 2", "--check"),
    ("", "ddec 0", "--check"),
    ("", "4453 1 2 2 3 1 2 1", "--check"),
    ("", "https://example.org/?pos=4453 2", "--check"),
    ("", "b,b,x,o,b,b,b,b,b", "9 cells"),
    ("", "0 0 0 2 0 0 0", "one row of a grid"),
    ("", "00000000000000000000000000000000000000000", "41 cells"),
    ("", "3307", "count from 1"),
    ("", "3302", "add --zero-based"),
    ("--zero-based", "337", "0-6 with --zero-based"),
    ("", "448", "move 3: no such column; a 7x6 board has columns 1-7"),
    ("", "12121212", "move 8: the game is already over"),
    ("", "44\u{fffd}53", "save it as UTF-8"),
    ("--board 12x1", "12", "one move or two"),
    ("--zero-based", "0000000\n0000000\n0000000\n0001000\n0000000\n0021200\n", "floats"),
    ("--zero-based", "0000000\n0000000\n0000000\n0000000\n0000000\n0000000\n0021100\n", "7 rows of 7"),
    ("--zero-based --board 4x4", "0001\n0002\n0021\n0112\n", "games or the rows of a grid"),
    ("--board 4x4-connect3", "..../..../ooo./xxx.", "both sides have three in a row"),
    ("--board 5x4-cylinder", "...../...../oo.oo/xx.xx", "both sides have four"),
    ("--board 7x6-connect3-misere", "...../...../...../..x..", "--board 5x4-connect3-misere"),
    ("--board 4x4", "{\"moves\": \"1\", \"configuration\": {\"columns\": 4, \"inarow\": 3}}", "--board 4x4-connect3"),
];

#[test]
fn what_may_mean_something_else_gets_the_advice_that_is_true_of_it() {
    for (flags, text, advice) in ADVICE {
        let mut records = Records::of_bytes(text.as_bytes(), &options(flags)).unwrap();
        let first = records.next().unwrap().and_then(|entry| entry.record);
        let message = first.expect_err(text).to_string();
        assert!(message.contains(advice), "{text:?}: {message}");
        let is_unfounded =
            |word| message.contains(word) && !advice.contains(word) && flags.is_empty();
        assert!(
            !is_unfounded("title") && !is_unfounded("add --zero-based"),
            "{text:?}: {message}"
        );
    }
}
