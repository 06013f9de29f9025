//! Drawn grids, lines of cells and arrays.

use super::{
    STANDARD, boards,
    drawings::{self, CHARACTERS, SPACES, WORDS},
    position, random_game, refuses,
};
use c4_reader::{
    Board, Numbering, Position,
    notation::{CellOrder, ErrorKind, Mark, Notation, Setting},
};
use fastrand::Rng;

fn ordered(board: Board, order: CellOrder) -> Notation {
    let mut notation = Notation::new(board);
    notation.cells = Some(order);
    notation
}

/// Every drawing of a position, from the top or from the bottom.
fn every_drawing(position: &Position, order: CellOrder) -> Vec<String> {
    let rows = |marks| {
        let mut rows = drawings::rows(position, marks);
        if order == CellOrder::RowsUp {
            rows.reverse();
        }
        rows
    };
    let mut all = drawings::ruled(&rows(SPACES));
    all.extend(drawings::spaced(&rows(SPACES)));
    for marks in CHARACTERS.into_iter().chain(WORDS) {
        all.extend(drawings::ruled(&rows(marks)));
        all.extend(drawings::separated(&rows(marks)));
    }
    all.extend(
        CHARACTERS
            .iter()
            .flat_map(|&marks| drawings::compact(&rows(marks))),
    );
    all
}

/// Whether gravity holds upside down too.
fn fits_both_ways_up(position: &Position) -> bool {
    let board = position.board();
    let is_level =
        |c| position.cell(c, 0).is_some() == position.cell(c, board.height() - 1).is_some();
    (0..board.width()).all(is_level)
}

#[test]
fn every_drawing_reads_back() {
    let mut rng = Rng::with_seed(2);
    for board in ["7x6"; 10]
        .into_iter()
        .chain(["4x4", "5x4", "6x7", "8x7", "12x4"])
    {
        let board = board.parse().unwrap();
        let position = random_game(board, &mut rng).position();
        for order in [CellOrder::Rows, CellOrder::RowsUp] {
            let needs_order = order == CellOrder::RowsUp && fits_both_ways_up(&position);
            let mut notation = Notation::new(board);
            notation.cells = needs_order.then_some(order);
            for text in every_drawing(&position, order) {
                let read = notation.read(&text).map(|reading| reading.position());
                assert_eq!(read, Ok(position), "\n{text}");
            }
        }
    }
}

#[test]
fn on_no_board_is_a_drawing_read_as_another_position() {
    let mut rng = Rng::with_seed(3);
    for board in boards() {
        let position = random_game(board, &mut rng).position();
        let mut notation = Notation::new(board);
        notation.numbering = [Numbering::FromOne, Numbering::FromZero][rng.usize(..2)];
        // On the smallest boards a drawing may be no more than `b` or `1 2`.
        notation.grid = board.width() < 4 || board.height() == 1;
        let mut read = 0;
        for text in every_drawing(&position, CellOrder::Rows) {
            if let Ok(reading) = notation.read(&text) {
                assert_eq!(reading.position(), position, "{board}\n{text}");
                read += 1;
            }
        }
        assert!(read > 100, "{board}: {read}");
    }
}

#[test]
fn a_drawing_of_another_board_is_refused() {
    let mut rng = Rng::with_seed(4);
    for board in ["7x7", "7x5", "8x6", "6x6", "6x7", "8x7"].repeat(2) {
        let position = random_game(board.parse().unwrap(), &mut rng).position();
        for text in every_drawing(&position, CellOrder::Rows) {
            // Without any mark there is nothing but the empty board to read.
            let has_no_mark = text.chars().all(|c| " \t\r\n,;|[]'".contains(c));
            assert!(
                STANDARD.read(&text).is_err() || has_no_mark,
                "{board}\n{text}"
            );
        }
    }
}

#[test]
fn a_line_of_cells_reads_back_or_asks_for_its_order() {
    let (mut rng, mut doubts) = (Rng::with_seed(5), 0);
    for _ in 0..300 {
        let position = random_game(Board::STANDARD, &mut rng).position();
        for marks in [
            CHARACTERS[0],
            CHARACTERS[4],
            CHARACTERS[7],
            WORDS[0],
            WORDS[2],
        ] {
            let by_rows = drawings::rows(&position, marks).concat();
            let by_columns = drawings::columns(&position, marks).concat();
            for (order, cells) in [(CellOrder::Rows, by_rows), (CellOrder::Columns, by_columns)] {
                let mut texts = vec![
                    cells.join(","),
                    cells.join(" "),
                    format!("[{}]", cells.join(", ")),
                ];
                texts.extend(CHARACTERS.contains(&marks).then(|| cells.concat()));
                for text in texts {
                    let told = ordered(Board::STANDARD, order).read(&text);
                    assert_eq!(told.unwrap().position(), position, "{text}");
                    match STANDARD.read(&text) {
                        Ok(reading) => {
                            assert_eq!(reading.position(), position, "{text}");
                            assert!(reading.cell_order().is_none_or(|found| found == order));
                        }
                        Err(error) => {
                            assert_eq!(error.kind(), ErrorKind::CellOrder, "{text}");
                            doubts += 1;
                        }
                    }
                }
            }
        }
    }
    assert!((1..1500).contains(&doubts), "{doubts}");
}

#[test]
fn arrays_read_back_in_either_coding_and_from_either_side() {
    let mut rng = Rng::with_seed(6);
    for board in boards() {
        let position = random_game(board, &mut rng).position();
        let from_mover = [["0", "1", "-1"], ["0", "-1", "1"]][usize::from(position.ply() % 2)];
        for marks in [["0", "1", "2"], ["0", "1", "-1"], from_mover] {
            let numbers = |lists: Vec<Vec<&str>>| -> Vec<i8> {
                lists
                    .concat()
                    .iter()
                    .map(|mark| mark.parse().unwrap())
                    .collect()
            };
            let by_rows = numbers(drawings::rows(&position, marks));
            assert_eq!(Notation::new(board).read_cells(by_rows), Ok(position));
            let by_columns = numbers(drawings::columns(&position, marks));
            assert_eq!(
                ordered(board, CellOrder::Columns).read_cells(by_columns),
                Ok(position)
            );
        }
    }
}

#[test]
fn an_impossible_array_gets_its_reason() {
    let read = |stones: &[(usize, i32)], count| {
        let mut cells = vec![0; count];
        stones
            .iter()
            .for_each(|&(index, value)| cells[index] = value);
        STANDARD.read_cells(cells).unwrap_err().kind()
    };
    assert_eq!(read(&[], 41), ErrorKind::CellCount(41));
    assert_eq!(read(&[], 84), ErrorKind::CellCount(84));
    assert_eq!(read(&[(41, 257)], 42), ErrorKind::CellValue(257));
    assert_eq!(read(&[(41, 2), (40, -1)], 42), ErrorKind::Marks);
    assert_eq!(
        read(&[(3, 1)], 42),
        ErrorKind::Floating { column: 3, row: 5 }
    );
}

/// A 7x6 grid with these rows at its bottom.
fn grid(bottom: &str) -> String {
    ".......\n".repeat(6 - bottom.split(' ').count()) + &bottom.replace(' ', "\n")
}

#[test]
fn an_impossible_grid_gets_its_reason() {
    for (bottom, reason) in [
        (
            "....o.. ...x...",
            "column 5, row 2 from the bottom (e2) floats",
        ),
        ("..xxx.o", "one side has 3 stones and the other 1"),
        ("oooo... xxxx...", "both sides have four"),
        ("ooo.... xxxx..o", "the side to move already has four"),
        ("..xor..", "not those of two sides"),
        ("..x2...", "not those of two sides"),
        ("..*o...", "not those of two sides"),
        (".e.x...", "not those of two sides"),
        ("..●○...", "who moved first"),
        ("..01...", "who moved first"),
        ("..xq...", "line 6 of the grid is no row"),
        ("..xo..", "line 6 of the grid has 6 cells"),
    ] {
        refuses(STANDARD, &grid(bottom), reason);
    }
    refuses(STANDARD, &"0 0 0 0 0 0 0\n".repeat(5), "5 rows of 7");
    refuses(STANDARD, &"0,".repeat(40), "there are 40 cells");
    refuses(STANDARD, "..xo...", "there are 7 cells");
}

#[test]
fn the_side_with_more_stones_moved_first() {
    for bottom in [
        "..oxo..",
        "..212..",
        "..yry..",
        "..○●○..",
        "..010..",
        "..Oxo..",
    ] {
        assert_eq!(
            STANDARD.read(&grid(bottom)).unwrap().position(),
            position("345")
        );
    }
}

#[test]
fn the_side_that_began_may_be_named() {
    let mut notation = STANDARD;
    notation.first = Mark::new("yellow");
    for bottom in ["..ry...", "..🔴🟡..."] {
        assert_eq!(
            notation.read(&grid(bottom)).unwrap().position(),
            position("43")
        );
    }
    refuses(notation, &grid(".ryr..."), "yellow is said to have begun");
    refuses(notation, &grid("..xo..."), "yellow is said to have begun");
}

#[test]
fn fen_and_escaped_line_breaks_are_read() {
    for text in [
        "7/7/7/7/3p3/2pPP2[PPpp] w - - 0 3",
        "7/7/7/7/3p3/2pPP2",
        "7/7/7/7/3o3/2oxx2 x",
        r".......\n.......\n.......\n.......\r\n...o...\n..oxx..\n",
    ] {
        assert_eq!(
            STANDARD.read(text).unwrap().position(),
            position("4453"),
            "{text}"
        );
    }
    refuses(
        STANDARD,
        "7/7/7/7/3p3/2pPP2 b",
        "gives the turn to the other side",
    );
    refuses(STANDARD, "6/6/6/6/3P2 b", "5 rows of 6");
    assert!(STANDARD.read("7/7/7/7/7/7").is_err());
}

#[test]
fn the_bars_of_a_frame_hold_no_cells_outside_them() {
    let stone = |board: &str| {
        Position::from_moves(board.parse().unwrap(), "36")
            .or_else(|_| Position::from_moves(board.parse().unwrap(), "3"))
    };
    for (board, style) in [
        ("5x6", ["| ", " | ", " |"]),
        ("5x6", ["  |", "|", "|"]),
        ("5x6", [" | ", " | ", " | "]),
        ("5x6", ["@ | ", " | ", " |"]),
        ("6x6", ["| ", " | ", ""]),
    ] {
        let text =
            drawings::lines(&drawings::rows(&stone(board).unwrap(), SPACES), style).join("\n");
        assert!(STANDARD.read(&text).is_err(), "\n{text}");
    }
    let bare = "||||||\n".repeat(5) + "|||x|||";
    assert_eq!(STANDARD.read(&bare).unwrap().position(), position("4"));
}

#[test]
fn a_caption_may_not_contradict_the_stones() {
    let captioned = |caption| format!("{}\n{caption}", grid("..xo..."));
    for caption in ["X to move", "Last move: O", "Next: x (o has just moved)"] {
        assert_eq!(
            STANDARD.read(&captioned(caption)).unwrap().position(),
            position("34")
        );
    }
    for caption in [
        "O to move",
        "It is O's turn",
        "Next player: o",
        "O moved first",
    ] {
        refuses(
            STANDARD,
            &captioned(caption),
            "gives the turn to the other side",
        );
    }
}

#[test]
fn a_grid_that_fits_both_ways_up_is_top_first_unless_told() {
    let text = "o......\nx......\n".repeat(3);
    let reading = STANDARD.read(&text).unwrap();
    assert_eq!(
        (reading.position(), reading.cell_order()),
        (position("111111"), None)
    );
    let mut upwards = ordered(Board::STANDARD, CellOrder::RowsUp);
    refuses(upwards, &text, "unless o began");
    upwards.either_first = true;
    let told = upwards.read(&text).unwrap();
    assert_ne!(told.position(), reading.position());
    assert_eq!(told.find_game(), None);
}

#[test]
fn lists_of_columns_must_be_said_to_be_so() {
    let columns = drawings::columns(&position("4453"), WORDS[0]);
    let text = format!("[{}]", drawings::lines(&columns, ["[", ",", "]"]).join(","));
    assert_eq!(
        STANDARD.read(&text).unwrap_err().setting(),
        Some(Setting::Cells)
    );
    let told = ordered(Board::STANDARD, CellOrder::Columns).read(&text);
    assert_eq!(told.unwrap().position(), position("4453"));
}

#[test]
fn a_grid_that_is_also_a_game_must_be_said_to_be_one() {
    let mut notation = Notation::new(Board::new(3, 2).unwrap());
    notation.numbering = Numbering::FromZero;
    let setting = notation.read("010221").unwrap_err().setting();
    assert_eq!(setting, Some(Setting::Grid));
    notation.grid = true;
    let read = notation.read("010221").unwrap().position();
    assert_eq!(Ok(read), Position::from_moves(notation.board, "cbba"));
}
