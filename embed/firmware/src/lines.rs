//! Positions in and values out, a line each, as `c4-cli batch` has them. `core::fmt` is too large.

use crate::{
    Failure,
    host::{File, print},
};
use c4_reader::{Board, Position};
use core::slice;

/// Prints `text`, a space and `number`.
pub fn print_line(text: &[u8], number: i32) {
    print(text);
    print(if number < 0 { b" -" } else { b" " });
    print_digits(number.unsigned_abs());
    print(b"\n");
}

fn print_digits(number: u32) {
    if number >= 10 {
        print_digits(number / 10);
    }
    print(&[b'0' + (number % 10) as u8]);
}

/// Prints each line of the host's `positions.txt`, which holds columns from 1, with its `value`.
pub fn answer_lines(
    board: Board,
    mut value: impl FnMut(&Position) -> Result<i8, Failure>,
) -> Result<(), Failure> {
    let mut file = File::open(c"positions.txt").ok_or("cannot open positions.txt")?;
    let (mut position, mut byte) = (Position::new(board), 0);
    while file.read(slice::from_mut(&mut byte)).is_some() {
        if byte == b'\n' {
            print_line(b"", value(&position)?.into());
            position = Position::new(board);
        } else {
            let played = position.play(byte.wrapping_sub(b'1'));
            position = played.map_err(|_| "positions.txt has an illegal move")?;
            print(&[byte]);
        }
    }
    Ok(())
}
