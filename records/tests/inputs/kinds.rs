//! Variations of each kind of input that is easily misread.

use crate::{Outcome, check_pipes, options};
use c4_records::{ErrorKind, Records, read_one};

/// Flags, an input, and its games: `!` is a bad record. `refused: ...` is a part of the one message.
/// In an input, `@` is the four free rows at the top of a grid.
#[rustfmt::skip]
const CASES: &[(&str, &str, &str)] = &[
    // Fields
    ("", "4 3 1\n4453 3 1\n", "refused: --field 1"),
    ("", "1\t4\n2\t445\n", "refused: --field 2"),
    ("", "1;4\n2;44\n3;445\n", "refused: --field 2"),
    ("", "1|4\n2|44\n3|445\n", "refused: --field 2"),
    ("", "[1, 4]\n[2, 445]\n", "refused: --field"),
    ("", "44\nscore,moves\n1,4\n", "refused: several fields"),
    ("", "44 12\n4453 0.25\n", "refused: --field 1"),
    ("", "4 -1\n44 1\n4 2\n", "refused: --check"),
    ("", "4453\n44 1\n445\n", "4453 ! 445"),
    ("", "44 53\n4 4 5 3\n445 311 2\n", "4453 4453 4453112"),
    ("--field all", "4 453\n44 5\n", "4453 445"),
    ("--field 1", "4,4,5,3 2 1\n4,4 1 1\n", "4453 44"),
    ("--field 2", "1,4 4 5 3\n2,4 4\n", "4453 44"),
    ("--field 2", "1, 4453, a note\n2, 44, x\n", "4453 44"),
    ("--field 2", "1\t4,4,5,3\t7\n2\t4,4\t7\n", "4453 44"),
    ("--field 2", "(1, [4, 4, 5, 3])\n(2, [4, 4])\n", "4453 44"),
    ("--field 3", "a b 4453\nc d\n", "4453 !"),
    ("--field 2 --check", "7,4453,-2\n8,44,1\n", "4453:-2 44:1"),
    ("--field 1 --check", "4453 -2 31 2\n", "!"),
    // Headers
    ("", "n;line\n1;4\n2;5\n", "refused: --field line"),
    ("", "a,b\n1,4\n2,5\n", "refused: names no column"),
    ("", "moves\n1,445\n2,443\n", "refused: --field"),
    ("", "id,moves\n1,4 453\n", "4453"),
    ("", "number game\n1 4\n2 5\n", "refused: --field game"),
    ("--field game", "number game\n1 4\n2 5\n", "4 5"),
    ("--field Line", "A title\nn;line\n1;4\n2;5\n", "4 5"),
    ("--field 0", ",0\n0,4453\n1,44\n", "4453 44"),
    ("--field nothing", "id,game\n1,4453\n2,44\n", "refused: --field game"),
    ("--field nothing", "4453\n44\n", "refused: `nothing`"),
    ("--check", "   moves  score\n0   4453     -2\n1      4     -1\n\n[2 rows x 2 columns]\n", "4453:-2 4:-1 !"),
    ("", "  moves\n1     4\n2     5\n", "4 5"),
    ("", "moves\n1 4\n2 45\n", "refused: several fields"),
    ("", "0    4453\n1       4\nName: moves, dtype: int64\n", "refused: --field 2"),
    ("", "Opening moves\n4453\n", "! 4453"),
    ("", "moves\n\"4,453\"\n", "4453"),
    ("--check", "moves,score\n44,1\nscore;id;moves\n2;7;445\n", "44:1 445:2"),
    ("", "moves,score\n44,1\nscore,game\n2,445\n", "refused: another header"),
    // Rows that could vanish
    ("", "id;moves\n1;#NV\n#REF!;44\n3;\n;\n", "! 44 !"),
    ("", "4453\n#N/A\n#GAMES\n#DIV/0!\n", "4453 ! !"),
    ("", "moves\n44\n\"\"\n4\n", "44 ! 4"),
    ("", "moves;note\n4453;\"5\n44;ok\n445;7\"\n4;x\n", "4453 44 445 4"),
    ("", "note,moves\n\"5 inch,4453\nok,44\n\"x\",445\n", "4453 44 445"),
    ("", "note,moves,more\n[a,4453,b]\n", "4453"),
    ("", "id,moves\n1,[4, 4]\n", "44"),
    ("", "id,note,moves\n1,\"a\nb, c, 44\",4453\n", "4453"),
    ("", "moves,note\n\"4,4\n44,\"x\"\n", "! 44"),
    // The numbering
    ("", "233\n3,3,0\n", "refused: --zero-based"),
    ("", "{\"moves\": [3, 3]}\n{\"moves\": [0]}\n", "refused: --zero-based"),
    ("--board 5x4", "moves\n11\n02\n", "refused: --zero-based"),
    ("", "447\n330\n17\n", "447 ! 17"),
    ("", "dd\n330\n", "44 !"),
    ("", "{\"moves\": [0], \"zero_based\": true}\n{\"moves\": [3]}\n", "1 3"),
    ("--zero-based", "{\"moves\": [1], \"zero_based\": false}\n{\"moves\": [3]}\n", "1 4"),
    // Who began
    ("", "@......./..xo...\n@...x.../...o...\n", "refused: --first o"),
    ("", "@......./..ry...\n@......./.yry...\n", "refused: --first yellow"),
    ("--first yellow", "@......./..ry...\n@......./.yry...\n@......./.ryr...\n", "43 234 !"),
    ("--first 2", "@......./..xo...\n", "!"),
    ("--first black", "@......./..●○...\n", "34"),
    ("--first -1", "0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,1,0,0,0,0,0,0,-1,0,0,0", "44"),
    ("", "@......./.oxo...\n@...o.../...x...\n@......./..xo...\n", "234 44 34"),
    ("", "board,turn\n@......./..xo...,o\n@......./..xo...,x\n", "43 34"),
    // The order of cells
    ("", "...x.../......./......./......./......./.......\n@......./...x...\n", "refused: --cells"),
    ("--cells rows-up", "...x.../......./......./......./......./.......\n@......./...x...\n", "4 !"),
    ("--board 3x2", "0,0,0,1,0,0\n0,0,0,0,1,0\n", "1 2"),
    ("--board 3x2", "0,0,0,0,1,0\n0,0,0,0,1,0\n", "refused: --cells"),
    ("--board 2x2", "[[0 0]\n [0 0]]\n[[0 0]\n [1 0]]\n", " 1"),
    // Bitboards
    ("--bitboards first,second", "0x200000 0\n0 0\n1 1\n", "4  !"),
    ("--bitboards mover,all --field p,m", "{\"p\": 0, \"m\": 2097152}\n", "4"),
    ("", "id;x;o\n", "!"),
    ("", "n;one;two\n5;270532608;4210688\n6;2097152;0\n", "refused: --field one,two --bitboards first,second"),
    // Scores
    ("--check --board 2x2", "1,2 0\n1 2 0\n", "12:0 12:0"),
    ("--check --board 2x2", "1,2 0 0\n1 0 0\n", "12:0:0 1:0:0"),
    ("--check", "4 4 1 2 2 3 1 2 1\n4 -1 2 2 3 1 2 1\n", "44:1:2:2:3:1:2:1 4:-1:2:2:3:1:2:1"),
    ("--check", "{\"pos\": \"444444\", \"score\": [1, 2, 3, 100, 5, 6, 7]}", "444444:1:2:3:5:6:7"),
    // JSON
    ("", "[\n {\n  \"moves\": \"44\"\n },\n {\"moves\": \"8\"},\n {\"moves\": \"4\"}\n]\n", "44 ! 4"),
    ("", "{\n \"moves\": \"44\"\n}\n{\n \"moves\": \"4\"\n}\n", "44 4"),
    ("", "{\"moves\": \"44\", \"inarow\": 5}\n{\"moves\": \"44\", \"rows\": 6}", "! 44"),
    ("", "{\"rows\": 5, \"cols\": 8}\n{\"moves\": \"44\"}\n{\"moves\": \"4\"}", "refused: --board 8x5"),
    ("", "[\"4453\", \"44\"]\n", "4453 44"),
    ("", "https://example.org/?pos=44&rows=5\n4\n", "! 4"),
    // Games
    ("", "[Variant \"misere\"]\n\n44\n\n45\n", "refused: --board 7x6-misere"),
    ("", "1. d1 d2\n2. e1\n1. a1 {a\nlong one} a2\n", "445 11"),
    ("", "44 {sad\n4455\n4 }\n", "! 4455 !"),
    ("", "# Made by OpenSpiel\n[Meta]\nVersion: 1\n\n[Game]\nconnect_four()\n[State]\n3\n3\n\n", "44"),
    ("--board 10x4", "a1\n9a\n", "ja ij"),
    ("--board 10x4", "bc\n9a\n", "refused: after 9"),
    // Whose turn it is
    ("--board 3x2", "board,player\n000/210,2\n000/010,2\n", "12 2"),
    ("--board 3x2", "board,player\n000/210,0\n000/010,1\n000/120,1\n", "21 2 21"),
    ("--board 3x2", "board,player\n000/210,2\n000/010,1\n", "refused: not the side to move"),
    ("--first either", "@......./..xo... b\n@......./..xo... w\n", "43 34"),
    // No records
    ("", "\x7fELF\x02\x01\n\x01\x02\n44\n\x03\n", "refused: not text"),
    ("", "one thing\n\nand another\nand a third\n", "refused: none of the first 3 records"),
    ("", "\n\nmoves\n44\n", "44"),
    ("--zero-based", "0021100\n0002000\n0000000\n0000000\n0000000\n0000000\n", "4453"),
];

fn expanded(text: &str) -> String {
    text.replace('@', &"......./".repeat(4))
}

#[test]
fn each_is_read_rightly_or_refused_with_its_flag() {
    let mut failures = Vec::new();
    for (flags, text, expected) in CASES {
        let outcome = Outcome::of_file(expanded(text), &options(flags));
        let games: Vec<_> = outcome
            .entries
            .iter()
            .map(|(_, game)| game.as_deref().unwrap_or("!"))
            .collect();
        let is_right = match (expected.strip_prefix("refused: "), &outcome.refusal) {
            (Some(part), Some(error)) => error.to_string().contains(part) && games.is_empty(),
            (None, None) => games.join(" ") == *expected,
            _ => false,
        };
        let refusal = outcome.refusal.as_ref().map(ToString::to_string);
        failures.extend((!is_right).then(|| format!("{flags} {text:?}: {games:?} {refusal:?}")));
    }
    assert!(failures.is_empty(), "{}", failures.join("\n"));
}

#[test]
fn on_a_pipe_each_gets_the_same_answers_or_a_refusal() {
    for (flags, text, _) in CASES {
        check_pipes(expanded(text).as_bytes(), &options(flags));
    }
    let utf16 = "\u{feff}moves\r\n44\r\n\r\n４"
        .encode_utf16()
        .flat_map(u16::to_le_bytes);
    check_pipes(&utf16.collect::<Vec<_>>(), &options(""));
    check_pipes(
        include_bytes!("../../../tests/inputs/refused/games.txt.gz"),
        &options(""),
    );
}

#[test]
fn late_evidence_refuses_a_file_before_any_answer_and_ends_a_pipe() {
    for (early, late, flag) in [
        ("33\n", "30\n", "--zero-based"),
        ("4 4\n", "445 1\n", "several fields"),
        ("@......./..xo...\n", "@...x.../...o...\n", "--first o"),
        ("33\n", "# 9x7\n", "--board 9x7"),
    ] {
        let (early, late, options) = (expanded(early), expanded(late), options(""));
        let pipe = Outcome::of_pipe(&[early.as_bytes(), late.as_bytes()], &options);
        let file = Outcome::of_file(early.repeat(1000) + &late, &options);
        for (outcome, count) in [(pipe, 1), (file, 0)] {
            assert_eq!(outcome.answers().len(), count);
            let error = outcome.refusal.unwrap();
            assert_eq!(error.kind() == ErrorKind::Contradicted, count > 0);
            assert!(error.to_string().contains(flag), "{error}");
        }
    }
}

#[test]
fn a_caption_that_comes_after_the_answer_ends_a_pipe_only_if_it_disagrees() {
    let grid = expanded("@......./..xo...\n\n").replace('/', "\n");
    for (caption, is_refused) in [("To move: X\n", false), ("To move: O\n", true)] {
        let pipe = Outcome::of_pipe(&[grid.as_bytes(), caption.as_bytes()], &options(""));
        assert_eq!(
            (pipe.answers(), pipe.refusal.is_some()),
            (vec!["34"], is_refused)
        );
    }
}

#[test]
fn an_empty_line_is_the_empty_board_only_on_a_pipe() {
    let (text, options) = (b"44\n\n4\n", options(""));
    assert_eq!(Outcome::of_file(text, &options).answers(), ["44", "4"]);
    assert_eq!(
        Outcome::of_pipe(&[text], &options).answers(),
        ["44", "", "4"]
    );
}

#[test]
fn a_list_of_texts_has_an_entry_for_each() {
    let drawing = expanded("@......./...x...").replace('/', "\n");
    let texts = ["", "# no", "4,4", &drawing, "{\"moves\": \"445\"}", "8"];
    let records = Records::of_texts(&texts, &options("")).unwrap();
    let plies = records.map(|entry| Some(entry.unwrap().record.ok()?.reading.position().ply()));
    assert_eq!(
        plies.collect::<Vec<_>>(),
        [Some(0), None, Some(2), Some(1), Some(3), None]
    );
}

#[test]
fn a_front_end_may_spell_the_options_in_its_own_way() {
    let error = read_one("3302", &options("")).unwrap_err();
    assert!(error.to_string().ends_with("add --zero-based"));
    assert!(
        error
            .message(|flag| flag.name.to_uppercase())
            .ends_with("add ZERO-BASED")
    );
}
