//! Input as people paste and save it, and a message instead of a guess where it is ambiguous.

use crate::support::{EXACT_5X4, Folder, Run};

/// The first player wins in three plies on 7x6, which no shifted or reordered reading gives.
const GAME: &str = "4455";

fn utf16(text: &str, to_bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(to_bytes).collect()
}

#[test]
fn files_may_have_any_usual_encoding_and_line_ending() {
    let (plain, marked) = ("4455\r\n44553\r\n", "\u{feff}4455\r\n44553\r\n");
    for bytes in [
        plain.into(),
        marked.into(),
        "4455\r44553\r".into(),
        "4455\n44553".into(),
        "  4455\t\n\u{a0}44553 \n".into(),
        "\u{feff}4455\n\u{feff}44553\n".into(),
        utf16(marked, u16::to_le_bytes),
        utf16(marked, u16::to_be_bytes),
        utf16(plain, u16::to_le_bytes),
        utf16(plain, u16::to_be_bytes),
    ] {
        let folder = Folder::with("in", &bytes);
        for run in [folder.run("batch in"), folder.feed("batch", &bytes)] {
            assert_eq!(run.ok(), "4455 18\n44553 -18\n", "{bytes:?}");
        }
    }
}

#[test]
fn moves_may_be_separated_lettered_or_linked() {
    let folder = Folder::new();
    let expected = folder.run(&format!("probe --json {GAME}")).json();
    for moves in [
        "4,4,5,5",
        "4 4 5 5",
        "4, 4, 5, 5",
        "4;4;5;5",
        "44 55",
        "ddee",
        "DDEE",
        "D D E E",
        "\u{feff}4455",
        "\"4455\"",
        "https://example.org/?pos=4455",
        "https://example.org/en/?a=1&pos=4455&b=2#top",
    ] {
        let found = folder.run(&format!("probe --json {moves}")).json();
        assert_eq!(found, expected, "{moves}");
        let echo = moves.trim_start_matches('\u{feff}');
        assert_eq!(folder.feed("batch", moves).ok(), format!("{echo} 18\n"));
        let check = folder.feed("batch --check", format!("{moves} 18"));
        assert_eq!(check.ok(), "1 of 1 match\n", "{moves}");
    }
}

#[test]
fn a_board_may_be_written_with_any_cross() {
    for board in ["7x6", "7X6", "7×6"] {
        let run = Folder::new().run(&format!("probe {GAME} --json --board {board}"));
        assert_eq!(run.json()["board"], "7x6");
    }
}

#[test]
fn a_wide_board_takes_letters_or_separated_numbers() {
    let folder = Folder::new();
    let probe = |moves: &str| folder.run(&format!("probe --json --board 12x1 {moves}"));
    assert_eq!(probe("11 2").json()["moves"], "kb");
    assert_eq!(probe("kb").json(), probe("11,2").json());
    probe("12").refuses(&["one move or two", "letters"]);
}

#[test]
fn column_zero_points_to_zero_based() {
    let folder = Folder::new();
    folder
        .run("probe 3302")
        .refuses(&["move 3", "--zero-based"]);
    let run = folder.feed("batch", "3302");
    run.refuses(&["line 1", "move 3", "--zero-based"]);
    let run = folder.run("probe 337 --zero-based");
    run.refuses(&["move 3", "0-6 with --zero-based"]);
}

#[test]
fn a_score_after_the_moves_points_to_check() {
    let folder = Folder::new();
    for line in [
        "4453 -2",
        "4453 2",
        "4453 0",
        "4453 12",
        "4453,2",
        "4453\t2",
        "4,4,5,3 2",
        "4 4 5 3 -2",
        "ddec 2",
        "4453 1 2 2 3 1 2 1",
        "https://example.org/?pos=4453 2",
    ] {
        folder.feed("batch", line).refuses(&["line 1", "--check"]);
        folder.run(&format!("probe {line}")).refuses(&["--check"]);
    }
}

#[test]
fn a_title_is_named_by_its_line() {
    let folder = Folder::new();
    let run = folder.feed("batch", "Game 1\n4455\nposition\n").exits(1);
    let run = run.says(&["line 1: \"Game 1\" looks like a title", "line 3: \"pos"]);
    assert_eq!(run.stdout, "4455 18\n");
    let run = folder.feed("batch --check", "game,value\n4455,18\n");
    let run = run.exits(1).says(&["line 1: \"game,value\" looks like"]);
    assert_eq!(run.stdout, "1 of 1 match; 1 bad line\n");
}

#[test]
fn advice_is_given_only_where_it_is_true() {
    let folder = Folder::new();
    for (line, right, wrong) in [
        ("alice,4455,win", "a row of a table", "title"),
        ("4455,win,18", "a row of a table", "title"),
        ("4455,win", "--check", "title"),
        ("b,b,x,o,b,b,b,b,b", "9 cells", "title"),
        ("0 0 0 2 0 0 0", "one row of a grid", "--zero-based"),
        (&"0".repeat(41), "41 cells", "--zero-based"),
        ("3307", "count from 1", "--zero-based"),
    ] {
        let run = folder.feed("batch", line).exits(1).says(&[right]);
        assert!(!run.stderr.contains(wrong), "{run:?}");
    }
}

#[test]
fn a_table_a_board_or_a_file_in_place_of_a_position_is_sent_to_its_flag() {
    let folder = Folder::with("game.txt", GAME);
    for command in ["probe", "review", "play", "batch"] {
        let run = folder.run(&format!("{command} 6x5.c4t"));
        run.refuses(&["--table 6x5.c4t"]);
    }
    folder.run("probe 6x5 44").refuses(&["--board 6x5"]);
    folder.run("probe game.txt").refuses(&["- < game.txt"]);
}

#[test]
fn standard_input_holds_one_position() {
    let folder = Folder::new();
    let expected = folder.run(&format!("probe --json {GAME}")).json();
    for bytes in [
        "1. d1 d2\r\n2. e1 e2\r\n".into(),
        utf16("\u{feff}4455\r\n", u16::to_le_bytes),
        expected.to_string().into(),
        Run::of(folder.command("probe 4455").env("CLICOLOR_FORCE", "1"))
            .ok()
            .into(),
    ] {
        let found = folder.feed("probe - --json", bytes).json();
        assert_eq!(found["columns"], expected["columns"]);
    }
    assert_eq!(folder.feed("review - --json", GAME).json()["game"], GAME);
    folder.run("probe -").refuses(&["is empty"]);
    for many in ["4455\n44\n".to_owned(), "4455\n".repeat(20_000)] {
        folder
            .feed("probe -", many)
            .refuses(&["`batch` reads many"]);
    }
}

#[test]
fn a_board_that_differs_from_the_tables_names_both() {
    let folder = Folder::with("t", &*EXACT_5X4);
    for command in ["probe", "batch", "play", "export --ply 1"] {
        let run = folder.run(&format!("{command} --table t --board 6x5"));
        run.refuses(&["5x4", "6x5"]);
    }
}

#[test]
fn a_bad_move_is_named_with_its_cause() {
    let folder = Folder::new();
    for (moves, cause) in [
        ("448", "move 3: no such column; a 7x6 board has columns 1-7"),
        ("4444444", "move 7: column 4 is full"),
        ("12121212", "move 8: the game is already over"),
        ("44!", "move 3: '!' is not a column"),
        ("4.45312E+17", "spreadsheet"),
    ] {
        folder.run(&format!("probe {moves}")).refuses(&[cause]);
    }
    let run = folder.feed("batch", b"44\xa053");
    run.refuses(&["line 1: move 3", "save it as UTF-8"]);
}

#[test]
fn a_file_that_cannot_be_read_is_named() {
    let folder = Folder::new();
    folder.run("batch gone").refuses(&["cannot open gone"]);
    folder.run("batch .").refuses(&["is a directory"]);
}
