//! Parses arbitrary boards, bitboards, texts and files, in the reader and in `c4-records`.
//! Nothing may panic, and whatever is accepted must survive being written and read again. A pipe
//! must give the answers that a file does, unless one of them is refused. A file that is refused must
//! read with each flag that is advised.

#![no_main]

use arbitrary::Arbitrary;
use c4_reader::{
    AnyBoard, AnyMoves, AnyPosition, Numbering, Player, Rules,
    notation::{AnyGame, AnyNotation, AnyReading, CellOrder, Mark},
};
use c4_records::{Claims, Options, Records, Source, read_one, write_rows};
use libfuzzer_sys::fuzz_target;
use std::io::{self, Read};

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
const STARTS: [&str; 17] = [
    "",
    "id,moves,score\n1,",
    "Title\n\nboard;outcome\n@;",
    "moves,outcome,c1,c2,c3,c4,c5,c6,c7\n",
    "{\"moves\": \"1\", \"score\": 1}\n{\"board\": \"@\"",
    "{\"moves\": [1], \"columns\": [{\"score\": 1}, null",
    "@\n@",
    "1. a1 ",
    "   moves  score\n0 ",
    "[\n{\"id\": 1, \"pos\": \"1\", \"zero_based\": true, \"turn\": ",
    "{\"steps\": [[{\"observation\": {\"board\": [0",
    "7/7/7/7/7/3P3[",
    "[Variant \"standard\"] [Result \"1-0\"]\n\n1. a1 {",
    "rows,size,turn,misere,grid\n6,7x6,1,no,@\n",
    "[{\"n\": 1, \"col\": 1}, {",
    "[Game]\nconnect_four(rows=6)\n[State]\n0\n",
    "@\n\nRules: whoever completes 4 in a row ",
];

#[derive(Arbitrary, Debug)]
struct Case<'a> {
    /// The board is the standard one unless these make another.
    size: [u8; 2],
    rules: u8,
    field: u8,
    first: u8,
    zero_based: bool,
    grid: bool,
    cells: u8,
    check: bool,
    replies_to_all: bool,
    /// How many bytes arrive at once, less one.
    piece: u8,
    bitboards: [u128; 2],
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
    let board = AnyBoard::new(width % 66, height % 130).unwrap_or(AnyBoard::STANDARD);
    let ruled = Rules::from_code(case.rules).and_then(|rules| board.with_rules(rules).ok());
    let board = ruled.unwrap_or(board);
    let mut notation = AnyNotation::new(board);
    if case.zero_based {
        notation.numbering = Numbering::FromZero;
    }
    let [first, second] = case.bitboards;
    if let Ok(position) = AnyPosition::from_bitboards(board, first, second) {
        assert_eq!(stones(&position), [first, second]);
        check_position(&position);
    }

    let mut game = AnyGame::new(board);
    for column in case.moves.into_iter().filter(|&column| column > 0) {
        let _ = game.play(column % board.width());
    }
    let position = game.position();
    assert!(position.find_game().is_some());
    let drawing = draw(&position, pick(MARKS, case.marks), pick(FRAMES, case.frame));
    if let Ok(reading) = notation.read_grid(&drawing) {
        assert_eq!(reading.position(), position, "{drawing}");
    }

    let orders = [
        CellOrder::Rows,
        CellOrder::RowsUp,
        CellOrder::Columns,
        CellOrder::ColumnsDown,
    ];
    notation.cells = orders.get(usize::from(case.cells % 8)).copied();
    notation.grid = case.grid;
    notation.first = Mark::new(pick(["", "", "", "", "o", "2", "x", "red"], case.first));
    notation.either_first = case.first >= 240;
    let options = options(&case, notation);
    let text = String::from_utf8_lossy(case.bytes);
    if let Ok(board) = text.parse::<AnyBoard>() {
        assert_eq!(board.to_string().parse(), Ok(board));
        check_position(&AnyPosition::new(board));
    }
    check_moves(notation, &text);
    let _ = notation.read_cells(case.bytes.iter().map(|&byte| byte as i8));
    let spoilt = spoil(&drawing, case.piece, &text);
    for text in [&*text, &spoilt] {
        if let Ok(record) = read_one(text, &options) {
            check_reading(&record.reading, notation);
        }
    }

    let start = pick(STARTS, case.start).replace('@', &write_rows(&position));
    let file = match case.start {
        ..200 => [start.as_bytes(), case.bytes].concat(),
        _ => spoilt.into_bytes(),
    };
    check_file(&case, &options, &file);
});

fn options(case: &Case, notation: AnyNotation) -> Options {
    let mut options = Options::new(notation.board);
    options.notation = notation;
    options.replies_to_all = case.replies_to_all;
    if case.check {
        options.claims = pick([Claims::Scores, Claims::Signs], case.marks);
    }
    let fields = ["1", "2", "moves", "all", "1,2"];
    let field = fields.get(usize::from(case.field % 16));
    field.inspect(|field| options.set("field", field).unwrap());
    if field == Some(&"1,2") {
        options.notation = AnyNotation::new(notation.board);
        let kind = pick(["mover,all", "first,second"], case.marks);
        options.set("bitboards", kind).unwrap();
    }
    options
}

fn draw(position: &AnyPosition, marks: [&str; 3], [left, gap, right]: [&str; 3]) -> String {
    let mark = |letter| marks[".xo".find(letter).unwrap()];
    let row = |row: &str| {
        let cells: Vec<_> = row.chars().map(mark).collect();
        format!("{left}{}{right}", cells.join(gap))
    };
    write_rows(position).split('/').map(row).collect()
}

/// A drawing with `text` in place of one of its characters.
fn spoil(drawing: &str, place: u8, text: &str) -> String {
    let before = drawing.chars().take(place.into());
    let after = drawing.chars().skip(usize::from(place) + 1);
    before.chain(text.chars()).chain(after).collect()
}

fn stones(position: &AnyPosition) -> [u128; 2] {
    [Player::First, Player::Second].map(|player| position.stones(player))
}

fn check_position(position: &AnyPosition) {
    let (board, [first, second]) = (position.board(), stones(position));
    assert_eq!(
        AnyPosition::from_bitboards(board, first, second),
        Ok(*position)
    );
    let from_grid = AnyPosition::from_grid(board, |column, row| position.cell(column, row));
    assert_eq!(from_grid, Ok(*position));
    assert_eq!(position.mirrored().mirrored(), *position);
    assert_eq!(position.mirrored().final_score(), position.final_score());
}

fn check_moves(notation: AnyNotation, text: &str) {
    let mut position = AnyPosition::new(notation.board);
    let mut moves = AnyMoves::new(notation.board, text, notation.numbering);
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
fn check_reading(reading: &AnyReading, mut notation: AnyNotation) {
    let position = reading.position();
    check_position(&position);
    (notation.cells, notation.first) = (None, None);
    notation.either_first = true;
    let rows = write_rows(&position);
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
    assert_eq!(AnyGame::from_columns(notation.board, columns), Ok(game));
    assert_eq!(game.position(), position);
    let read = notation.read_game(&notation.write(game.columns()).to_string());
    match game.columns() {
        [26..=u8::MAX] => assert!(read.is_err()),
        _ => assert_eq!(read, Ok(game)),
    }
}

/// A pipe on which so many bytes arrive at once.
struct Pipe<'a>(&'a [u8], usize);

impl Read for Pipe<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.1.min(buffer.len());
        self.0.read(&mut buffer[..count])
    }
}

fn check_file(case: &Case, options: &Options, file: &[u8]) {
    let answers = |records: Records, options: &Options| {
        let mut answers = Vec::new();
        for entry in records {
            let entry = entry?;
            if let Ok(record) = entry.record {
                assert_eq!(record.claim.is_empty(), options.claims == Claims::Ignored);
                check_reading(&record.reading, options.notation);
                answers.push((entry.line, record.reading.position(), record.claim));
            }
        }
        assert!(answers.is_sorted_by_key(|answer| answer.0));
        Ok::<_, c4_records::Error>(answers)
    };
    let of_file = |options: &Options| answers(Records::of_bytes(file, options).unwrap(), options);
    let source = pick([Source::Pipe, Source::Terminal], case.frame);
    let pipe = Pipe(file, usize::from(case.piece) + 1);
    let piped = answers(Records::new(pipe, source, options).unwrap(), options);
    match (of_file(options), piped) {
        // A caller that waits gets an error for what in a file is a title.
        (Ok(whole), Ok(piped)) if !options.replies_to_all => {
            // Only a pipe answers an empty line.
            assert!(
                piped
                    .iter()
                    .all(|answer| answer.1.ply() == 0 || whole.contains(answer))
            );
        }
        (Err(refusal), _) => {
            for flags in refusal.advice() {
                let mut advised = options.clone();
                flags
                    .iter()
                    .for_each(|flag| advised.set(&flag.name, &flag.value).unwrap());
                assert!(!of_file(&advised).unwrap().is_empty(), "{refusal}");
            }
        }
        _ => {}
    }
}
