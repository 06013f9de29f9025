//! Parses arbitrary boards, bitboards, texts and files, in the reader and as the program does.
//! Nothing may panic, and whatever is accepted must survive being written and read again.

#![no_main]

// The program is no library, so its two input modules are compiled in here.
#[path = "../../cli/src/lines.rs"]
mod lines;
#[allow(dead_code, unused_imports)]
#[path = "../../cli/src/records/mod.rs"]
mod records;

use arbitrary::Arbitrary;
use c4_reader::{
    Board, Moves, Numbering, Player, Position,
    notation::{CellOrder, Game, Notation, Reading},
};
use libfuzzer_sys::fuzz_target;
use records::{Input, Kind, Records, Rules, Step};
use std::io::{BufReader, Cursor};

/// The marks of a free cell, the first player and the second.
const MARKS: [[&str; 3]; 6] = [
    [".", "x", "o"],
    ["0", "1", "2"],
    ["b", "x", "o"],
    ["0.0", "1.0", "-1.0"],
    ["⚪", "🔴", "🟡"],
    ["-", "R", "Y"],
];

/// What stands before a row, between its cells and after it.
const FRAMES: [[&str; 3]; 5] = [
    ["", " ", "\n"],
    ["| ", " | ", " |\n"],
    ["[", ", ", "],\n"],
    ["", ";", "\r\n"],
    ["", "\t", "\n"],
];

/// The starts of files that random bytes would take long to find. `@` is a grid on one line.
const STARTS: [&str; 8] = [
    "",
    "id,moves,score\n1,",
    "Title\n\nboard;outcome\n@;",
    "moves,outcome,c1,c2,c3,c4,c5,c6,c7\n",
    "{\"moves\": \"1\", \"score\": 1}\n{\"board\": \"@\"",
    "{\"moves\": [1], \"columns\": [{\"score\": 1}, null",
    "@\n@",
    "1. a1 ",
];

#[derive(Arbitrary, Debug)]
struct Case<'a> {
    /// The board is the standard one unless these make another.
    size: [u8; 2],
    zero_based: bool,
    grid: bool,
    cells: u8,
    check: bool,
    replies_to_all: bool,
    /// How many bytes arrive at once, less one.
    piece: u8,
    bitboards: [u64; 2],
    moves: [u8; 24],
    marks: u8,
    frame: u8,
    start: u8,
    bytes: &'a [u8],
}

fn pick<T: Copy, const N: usize>(options: [T; N], choice: u8) -> T {
    options[usize::from(choice) % N]
}

fuzz_target!(|case: Case| {
    let [width, height] = case.size;
    let board = Board::new(width % 34, height % 66).unwrap_or(Board::STANDARD);
    let mut notation = Notation::new(board);
    if case.zero_based {
        notation.numbering = Numbering::FromZero;
    }
    let [first, second] = case.bitboards;
    if let Ok(position) = Position::from_bitboards(board, first, second) {
        assert_eq!(stones(&position), [first, second]);
        check_position(&position);
    }

    let mut game = Game::new(board);
    for column in case.moves.into_iter().filter(|&column| column > 0) {
        let _ = game.play(column % board.width());
    }
    let position = game.position();
    assert!(position.find_game().is_some());
    let drawing = draw(&position, pick(MARKS, case.marks), pick(FRAMES, case.frame));
    if let Ok(reading) = notation.read_grid(&drawing) {
        assert_eq!(reading.position(), position, "{drawing}");
    }

    let orders = [CellOrder::Rows, CellOrder::RowsUp, CellOrder::Columns];
    notation.cells = orders.get(usize::from(case.cells % 8)).copied();
    notation.grid = case.grid;
    let text = String::from_utf8_lossy(case.bytes);
    if let Ok(board) = text.parse::<Board>() {
        assert_eq!(board.to_string().parse(), Ok(board));
        check_position(&Position::new(board));
    }
    check_moves(notation, &text);
    let _ = notation.read_cells(case.bytes.iter().map(|&byte| byte as i8));
    let spoilt = spoil(&drawing, case.piece, &text);
    for text in [&*text, &spoilt] {
        if let Ok(reading) = records::read_one(text, notation) {
            check_reading(&reading, notation);
        }
    }

    let start = pick(STARTS, case.start).replace('@', &records::rows(&position));
    let file = match case.start {
        ..200 => [start.as_bytes(), case.bytes].concat(),
        _ => spoilt.into_bytes(),
    };
    check_file(&case, notation, file);
});

fn draw(position: &Position, marks: [&str; 3], [left, gap, right]: [&str; 3]) -> String {
    let mark = |letter| marks[".xo".find(letter).unwrap()];
    let row = |row: &str| {
        let cells: Vec<_> = row.chars().map(mark).collect();
        format!("{left}{}{right}", cells.join(gap))
    };
    records::rows(position).split('/').map(row).collect()
}

/// A drawing with `text` in place of one of its characters.
fn spoil(drawing: &str, place: u8, text: &str) -> String {
    let before = drawing.chars().take(place.into());
    let after = drawing.chars().skip(usize::from(place) + 1);
    before.chain(text.chars()).chain(after).collect()
}

fn stones(position: &Position) -> [u64; 2] {
    [Player::First, Player::Second].map(|player| position.stones(player))
}

fn check_position(position: &Position) {
    let (board, [first, second]) = (position.board(), stones(position));
    assert_eq!(
        Position::from_bitboards(board, first, second),
        Ok(*position)
    );
    let from_grid = Position::from_grid(board, |column, row| position.cell(column, row));
    assert_eq!(from_grid, Ok(*position));
    assert_eq!(position.mirrored().mirrored(), *position);
    assert_eq!(position.mirrored().final_score(), position.final_score());
}

fn check_moves(notation: Notation, text: &str) {
    let mut position = Position::new(notation.board);
    let mut moves = Moves::new(notation.board, text, notation.numbering);
    while let Some(step) = moves.next() {
        let Ok((column, next)) = step else {
            assert!(moves.next().is_none());
            break;
        };
        assert_eq!(position.play(column), Ok(next));
        position = next;
    }
    check_position(&position);
}

/// What was read is a position, and both its rows and its game read back.
fn check_reading(reading: &Reading, mut notation: Notation) {
    let position = reading.position();
    check_position(&position);
    notation.cells = None;
    let rows = records::rows(&position);
    let read = notation.read_grid(&rows).map(|reading| reading.position());
    // A lone `x` beside a lone `o` could be one stone and a free cell, and so is refused.
    let is_doubtful = notation.board.cells() == 2 && position.is_over();
    assert!(
        read == Ok(position) || (is_doubtful && read.is_err()),
        "{rows}: {read:?}"
    );

    let Some(game) = reading.find_game() else {
        return;
    };
    let columns = game.columns().iter().copied();
    assert_eq!(Game::from_columns(notation.board, columns), Ok(game));
    assert_eq!(game.position(), position);
    let read = notation.read_game(&notation.write(game.columns()).to_string());
    match game.columns() {
        [26..=u8::MAX] => assert!(read.is_err()),
        _ => assert_eq!(read, Ok(game)),
    }
}

fn check_file(case: &Case, notation: Notation, file: Vec<u8>) {
    let most_lines = 1 + file.iter().filter(|b| matches!(b, b'\r' | b'\n')).count() as u64;
    let source = BufReader::with_capacity(usize::from(case.piece) + 1, Cursor::new(file));
    let kind = pick([Kind::File, Kind::Pipe, Kind::Terminal], case.frame);
    let rules = Rules {
        notation,
        check: case.check,
        replies_to_all: case.replies_to_all,
    };
    let mut records = Records::new(Input::new(Box::new(source), String::new(), kind), rules);
    let mut last_number = 0;
    loop {
        let entry = match records.step() {
            Ok(Step::Entry(entry)) => entry,
            Ok(Step::PassedOver) => continue,
            Ok(Step::End) | Err(_) => return,
        };
        assert!(last_number < entry.number && entry.number <= most_lines);
        last_number = entry.number;
        if let Ok(question) = entry.question {
            assert_eq!(question.claim.is_empty(), !case.check);
            check_reading(&question.reading, notation);
        }
    }
}
