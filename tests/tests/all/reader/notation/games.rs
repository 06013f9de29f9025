//! Moves, squares, records, lists and links.

use super::{STANDARD, boards, position, random_game, refuses};
use c4_reader::{
    Board, Numbering, ParseError, Position,
    notation::{ErrorKind, Game, Notation, Setting},
};
use fastrand::Rng;

/// The moves of a game as numbers, and where the alphabet allows as letters and as squares.
fn spellings(game: &Game, numbering: Numbering) -> Vec<Vec<String>> {
    let columns = game.columns();
    let spell = |word: &dyn Fn(usize) -> String| (0..columns.len()).map(word).collect();
    let letter = |ply: usize| char::from(b'a' + columns[ply]).to_string();
    let row = |ply: usize| {
        columns[..=ply]
            .iter()
            .filter(|&&c| c == columns[ply])
            .count()
    };
    let mut all = vec![spell(&|ply| (columns[ply] + numbering.first()).to_string())];
    if game.position().board().width() <= 26 {
        all.push(spell(&letter));
        all.push(spell(&|ply| format!("{}{}", letter(ply), row(ply))));
        all.push(spell(&|ply| {
            format!("{}{}", letter(ply).to_uppercase(), row(ply))
        }));
    }
    all
}

fn forms(moves: &[String]) -> Vec<String> {
    let numbered = |each: usize, sign: &str, gap: &str| {
        let groups = (1..).zip(moves.chunks(each));
        let groups = groups.map(|(number, group)| format!("{number}{sign}{}", group.join(" ")));
        groups.collect::<Vec<_>>().join(gap)
    };
    let mut forms =
        Vec::from([" ", ",", ", ", ";", "\t", "-", " - ", "->", "!? "].map(|gap| moves.join(gap)));
    forms.extend([
        format!("[{}]", moves.join(", ")),
        format!("( {} )", moves.join(" ")),
        format!("[\n  {}\n]", moves.join(",\n  ")),
        format!("{moves:?}"),
        format!("{} # a note", moves.join(" ")),
        numbered(2, ". ", " "),
        numbered(2, ") ", "\r\n"),
        numbered(1, ".", " "),
        numbered(1, ": ", "\n"),
    ]);
    if !moves.is_empty() {
        forms.push(numbered(2, ". ", " ") + "# 1-0");
        forms.push(numbered(2, ".", " ") + " 1/2-1/2");
    }
    forms
}

#[test]
fn a_game_in_any_form_reads_back_on_every_board() {
    let mut rng = Rng::with_seed(1);
    for board in boards().chain([Board::STANDARD; 200]) {
        let game = random_game(board, &mut rng);
        let mut notation = Notation::new(board);
        for numbering in [Numbering::FromOne, Numbering::FromZero] {
            notation.numbering = numbering;
            let spellings = spellings(&game, numbering);
            let mut texts: Vec<_> = spellings.iter().flat_map(|moves| forms(moves)).collect();
            let joinable = spellings.iter().skip(notation.uses_letters().into());
            texts.extend(joinable.map(|moves| moves.concat()));
            texts.push(notation.write(game.columns()).to_string());
            for text in texts {
                match notation.read(&text).map_err(|error| error.kind()) {
                    Ok(reading) => assert_eq!(reading.position(), game.position(), "{text:?}"),
                    Err(_) if text == "1.0" => {}
                    Err(ErrorKind::OnlyComment) if game.columns().is_empty() => {}
                    Err(ErrorKind::OneMoveOrTwo(_)) if game.columns().len() == 1 => {}
                    Err(ErrorKind::GameOrGrid) if board.width() <= 3 || board.height() == 1 => {}
                    Err(error) => panic!("{text:?} on {board}: {error:?}"),
                }
            }
        }
    }
}

#[test]
fn games_are_read_as_people_write_them() {
    for text in [
        "４４５３",
        "４，４，５，３",
        "d1d2e1c1",
        "1.d1 d2! 2.e1?! c1+ 0-1",
        "1. d1, d2; 2. e1, c1 *",
        "1. d1 1... d2 2. e1 2… c1",
        "1. 44 2. 53",
        "# Round 2\n1. d1 d2 # the centre\n\n2. e1 c1\n½-½\n",
        "d1 d2\ne1 c1",
        "4\n4\n5\n3\n",
        "['d', 'd', 'e', 'c']",
        "'4453",
        "“4453”",
        "4→4→5→3",
        "4|4|5|3",
        "44 53",
        "4,4 5,3",
        "4-4 5-3",
        "P@d1 P@d2 p@e1 @c1",
        "1. d1 d2 2. e1 c1.",
        "1. 4 4 2. 5 3.",
        "4, 4, 5, 3.",
        "https://example.org/a-b/?x=1.5&pos=4453#top",
    ] {
        let read = STANDARD.read(text).map(|reading| reading.position());
        assert_eq!(read, Ok(position("4453")), "{text:?}");
    }
}

#[test]
fn what_is_not_surely_one_game_is_refused() {
    for (text, cause) in [
        ("d1 d3", "move 2 lands on d2"),
        ("d6", "move 1 lands on d1"),
        ("d0", "move 1 lands on d1"),
        ("d12", "move 1 lands on d1"),
        ("4d53", "move 2: letters and digits"),
        ("d 1 d 2", "move 2: letters and digits"),
        ("d1 d e1", "move 2: letters and digits"),
        ("R4 Y4", "marks of the sides"),
        ("44?3", "'?' is not a column"),
        ("4 4 ? 3", "'?' is not a column"),
        ("4453-2", "'-' is not a column"),
        ("4 -4 5 3", "several fields"),
        ("4.4.5.3", "move number 4"),
        ("1. d1 d2 4. e1", "move number 4"),
        ("2. d1 d2", "move number 2"),
        ("1. 4453", "move number 1"),
        ("1. 4 4 2. 5 3 2", "move number 2"),
        ("1. 4 2. 4 5 3. 3", "move number 3"),
        ("4 4 2. 5 3", "move number 2"),
        ("1. 4 4 2.", "move number 2"),
        ("[(1, 4), (2, 4)]", "brackets"),
        ("(1,4) (2,4)", "brackets"),
        ("[4, 4, 5", "brackets"),
        ("[4, 4] 5", "brackets"),
        ("4453 2", "final 2 looks like a score"),
        ("4-4-5-3 2", "final 2 looks like a score"),
        ("d1 d2 1", "final 1 looks like a score"),
        ("[4, 4] -1", "final -1 looks like a score"),
        ("4453\n44", "one game or several"),
        ("1212121\n1212121", "one game or several"),
        ("444447 3 1", "several fields"),
        ("1,4453", "several fields"),
        ("1|4453", "several fields"),
        ("1\t4 4 5 3", "several fields"),
        ("4,4,5,3 2 1", "several fields"),
        ("445311 223366", "several fields"),
        ("[4453, 2]", "several fields"),
        ("ddec a", "several fields"),
        ("1. 4 2.", "move number 2"),
        ("line = [4, 4]", "a name stands before"),
        ("# 4453", "only a comment"),
        ("4453.0", "spreadsheet"),
        ("1.0", "spreadsheet"),
        ("1.234", "spreadsheet"),
        ("4,45312E+17", "spreadsheet"),
        ("1.23457e+11", "spreadsheet"),
        ("445312271166335000", "spreadsheet"),
    ] {
        refuses(STANDARD, text, cause);
    }
}

#[test]
fn any_grouping_and_letters_are_there_on_request() {
    let mut notation = STANDARD;
    (notation.any_grouping, notation.letters) = (true, true);
    let game = notation.read_game("4 45 3").unwrap();
    assert_eq!(notation.write(game.columns()).to_string(), "ddec");
}

#[test]
fn a_result_is_told_from_moves_that_count_from_zero() {
    let mut notation = STANDARD;
    notation.numbering = Numbering::FromZero;
    for (text, moves) in [("1-0", "21"), ("3-3-1-0", "4421"), ("3 3 1-0", "44")] {
        assert_eq!(notation.read(text).unwrap().position(), position(moves));
    }
    refuses(notation, "3-3 1-0", "a result or two moves");
}

#[test]
fn an_error_names_the_setting_that_would_settle_it() {
    let setting = |text| STANDARD.read(text).unwrap_err().setting();
    assert_eq!(setting("3302"), Some(Setting::Numbering));
    assert_eq!(setting("448"), None);
    assert_eq!(setting(&"0".repeat(41)), None);
}

#[test]
fn from_moves_reads_squares_and_no_other_mix() {
    let read = |text| Position::from_moves(Board::STANDARD, text);
    assert_eq!(read("d1"), read("4"));
    assert_eq!(read("D1, d2 e1c1"), Ok(position("4453")));
    assert_eq!(read("4d53"), Err(ParseError::Mixed { number: 2 }));
    let lands_on_d2 = ParseError::Row {
        number: 2,
        column: 3,
        row: 1,
    };
    assert_eq!(read("d1 d3"), Err(lands_on_d2));
}

#[test]
fn a_board_wider_than_the_alphabet_is_written_in_numbers() {
    let mut notation = Notation::new(Board::new(29, 1).unwrap());
    notation.numbering = Numbering::FromZero;
    for (columns, text) in [(&[10][..], "k"), (&[1, 0], "ba"), (&[28, 1], "28 1")] {
        assert_eq!(notation.write(columns).to_string(), text);
        assert_eq!(notation.read_game(text).unwrap().columns(), columns);
    }
    refuses(notation, "28", "one move or two");
    assert_eq!(notation.read_game("[28]").unwrap().columns(), [28]);
}
