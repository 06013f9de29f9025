//! Parses arbitrary boards, bitboards, moves and files of lines, in the reader and as the program
//! does. Nothing may panic, and whatever is accepted must survive being written and read again.

#![no_main]

// The program is no library, so its two input modules are compiled in here.
#[path = "../../cli/src/lines.rs"]
mod lines;
#[allow(dead_code)]
#[path = "../../cli/src/notation.rs"]
mod notation;

use c4_reader::{Board, Moves, Numbering, Player, Position};
use libfuzzer_sys::fuzz_target;
use lines::Lines;
use notation::Notation;
use std::io::BufReader;

fuzz_target!(|input: (u8, u8, bool, u8, [u64; 2], &[u8])| {
    let (width, height, zero_based, piece, [first, second], bytes) = input;
    let board = Board::new(width % 34, height % 66).unwrap_or(Board::STANDARD);
    let numbering = match zero_based {
        true => Numbering::FromZero,
        false => Numbering::FromOne,
    };
    if let Ok(position) = Position::from_bitboards(board, first, second) {
        assert_eq!(stones(&position), [first, second]);
        check_position(&position);
    }
    let mut lines = Lines::new(BufReader::with_capacity(usize::from(piece) + 1, bytes));
    while let Some(line) = lines.read().unwrap() {
        let Ok(line) = line else { continue };
        assert!(!line.contains(['\r', '\n']));
        if let Ok(board) = line.parse::<Board>() {
            assert_eq!(board.to_string().parse(), Ok(board));
            check_position(&Position::new(board));
        }
        check_moves(board, numbering, &line);
        check_line(Notation { board, numbering }, &line);
    }
});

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

fn check_moves(board: Board, numbering: Numbering, text: &str) {
    let (mut position, mut moves) = (Position::new(board), Moves::new(board, text, numbering));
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

fn check_line(notation: Notation, line: &str) {
    let _ = notation.scored(line);
    let Ok((columns, position)) = notation.game(line) else {
        return;
    };
    let written = notation.write(&columns);
    if let [26..=u8::MAX] = columns[..] {
        assert!(notation.game(&written).is_err());
        return;
    }
    assert_eq!(notation.game(&written).unwrap(), (columns, position));
    let scored = notation.scored(&format!("{written} -1")).unwrap();
    assert_eq!(scored, (position, -1));
}
