//! The grids of one line that programs write, which take a single pass: cells as data sets list
//! them by the million, and FEN. Whatever these do not take is left to [`layout`](super::layout).

use super::{
    layout::{Layout, Size},
    marks::{FREE, MINUS_ONE, Mark, O, X},
    row::{self, Cells},
};
use crate::notation::{ErrorKind, text};

/// The cells of `0012…`, `b,x,o,…` or `[0, 1, -1, …]`, if there are as many as the board has.
/// A `/` or a `]` may end each row.
pub fn cells(text: &str, size: Size) -> Option<Layout> {
    let text = text.trim_ascii_end();
    let is_gap = |byte: &u8| matches!(byte, b',' | b';' | b' ' | b'\t');
    let gap = text.bytes().find(is_gap);
    let (mut cells, mut rows, mut depth) = (Cells::default(), 0, 0);
    let mut rest = text;
    // Whether the text since the last gap has had its cell.
    let mut has_cell = false;
    while let Some((character, mut after)) = text::split_first(rest) {
        match character {
            ' ' => has_cell &= gap != Some(b' '),
            '[' if !has_cell => depth += 1,
            '/' | ']' => {
                depth -= i32::from(character == ']');
                has_cell &= character == ']';
                rows += usize::from(cells.count() == (rows + 1) * size.width);
                if cells.count() != rows * size.width && !after.is_empty() {
                    return None;
                }
            }
            _ if gap.map(char::from) == Some(character) => has_cell = has_cell.then_some(false)?,
            _ if gap.is_none() => cells.push(Mark::of_character(character)?),
            _ if has_cell => return None,
            _ => {
                let ends = |byte: &u8| is_gap(byte) || matches!(byte, b'/' | b']');
                let word;
                (word, after) =
                    rest.split_at_checked(rest.bytes().take_while(|b| !ends(b)).count())?;
                cells.push(match word.len() {
                    1 => Mark::of_character(character)?,
                    _ if word == "-1" => MINUS_ONE,
                    _ if word.is_empty() || word.contains(['\n', '\r']) => return None,
                    _ => row::cell(word)?,
                });
                has_cell = true;
            }
        }
        rest = after;
    }
    let in_rows = rows + 1 >= size.height;
    let is_whole = cells.count() == size.width * size.height && depth == 0;
    (is_whole && size.height > 1 && (in_rows || rows == 0)).then_some(Layout { cells, in_rows })
}

/// The cells of FEN such as `7/7/7/7/3p3/2pPP2[PPpp] w - - 0 3`, and the mark that is to move.
/// Digits count free cells. Fairy-Stockfish's `P` and `p` become `x` and `o`. Plain rows may have
/// the side to move after them too: `..../xo.. x`.
pub fn fen(text: &str, size: Size) -> Option<(Result<Layout, ErrorKind>, Option<Mark>)> {
    let text = text::trim(text);
    let (rows, rest) = text::split_run(text, |c| c.is_ascii_alphanumeric() || c == '/' || c == '.');
    let mut words = rest.split([' ']).filter(|word| !word.is_empty());
    let side = words.find(|word| !word.starts_with(['[']));
    let to_move = match side {
        None => None,
        Some("w") => Some(X),
        Some("b") => Some(O),
        Some(word) => Some(Mark::new(word).filter(|_| word.starts_with(char::is_alphabetic))?),
    };
    // Without letters the digits may be cells or moves, and without digits nothing is counted.
    let has_letters = side.is_some() || rows.contains(char::is_alphabetic);
    let has_counts = rows.contains(|c| matches!(c, '1'..='9' | 'p' | 'P'))
        || (side.is_some() && words.next().is_none() && rows.contains(['x', 'o']));
    if !has_letters || !has_counts || !rows.contains(['/']) || text.contains(['\n']) {
        return None;
    }
    let (mut cells, mut found) = (Cells::default(), Size::default());
    for mut row in rows.split(['/']) {
        while let Some((character, after)) = text::split_first(row) {
            let (digits, after_digits) = text::split_run(row, text::is_digit);
            let (mark, count, after) = match (text::whole_number(digits), character) {
                (Some(count @ 1..=99), _) => (FREE, count, after_digits),
                (None, 'P') => (X, 1, after),
                (None, 'p') => (O, 1, after),
                (None, _) => (Mark::of_character(character)?, 1, after),
                _ => return None,
            };
            (0..count).for_each(|_| cells.push(mark));
            row = after;
        }
        found.height += 1;
        found.width = if found.height == 1 {
            cells.count()
        } else {
            found.width
        };
        if cells.count() != found.width * found.height {
            return None;
        }
    }
    let in_rows = true;
    let layout = (found == size).then_some(Layout { cells, in_rows });
    Some((layout.ok_or(found.error()), to_move))
}
