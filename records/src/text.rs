//! Blanks, separators and words, as files have them.

use c4_reader::{
    AnyBoard,
    notation::{AnyNotation, AnyReading},
};
use std::fmt::Display;

/// The most bytes in a plain line. The longest game, or a link to it, needs a small part of that.
pub const LONGEST_PLAIN: usize = 4096;

/// What may stand between the cells of a table.
pub const DELIMITERS: [char; 4] = ['|', ',', ';', '\t'];

/// A line without the white space and the invisible marks around it.
pub fn trimmed(line: &str) -> &str {
    line.trim_matches(is_blank)
}

pub fn is_blank(character: char) -> bool {
    // Joined files keep their byte-order marks, web pages add zero-width spaces, and DOS ends a
    // file with Ctrl-Z.
    character.is_whitespace() || matches!(character, '\u{feff}' | '\u{200b}' | '\x1a')
}

pub fn is_separator(character: char) -> bool {
    is_blank(character) || matches!(character, ',' | ';' | '"')
}

/// Whether a line holds separators at most, as an empty row of a spreadsheet does.
pub fn is_empty(line: &str) -> bool {
    line.chars().all(is_separator)
}

/// Whether a line is a comment, or the fence around a file that was pasted from Markdown.
pub fn is_comment(line: &str) -> bool {
    let line = line.trim_start_matches(is_blank);
    (line.starts_with('#') && !is_sheet_error(line))
        || line.starts_with("// ")
        || line.starts_with("```")
}

/// Whether a line starts with what a spreadsheet shows for a failed cell: `#N/A`, `#VALUE!`, `#NV`.
pub fn is_sheet_error(line: &str) -> bool {
    let cell = trimmed(line)
        .split(|c| is_separator(c) || c == '|')
        .next()
        .unwrap_or_default();
    let is_code = !cell.contains(char::is_lowercase)
        && cell.contains(char::is_alphabetic)
        && (cell.len() == 3 || cell.contains(['!', '?', '/']));
    cell.starts_with('#') && (is_code || cell.eq_ignore_ascii_case("#n/a"))
}

/// A name whatever its case, and without the `#` that NumPy puts before a header.
pub fn name(cell: &str) -> String {
    trimmed(trimmed(cell).trim_start_matches('#')).to_lowercase()
}

/// The name of a board of another size that has the rules of `board`.
pub fn resized(board: AnyBoard, width: impl Display, height: impl Display) -> String {
    let name = board.to_string();
    let rules = name.find('-').map_or("", |start| &name[start..]);
    format!("{width}x{height}{rules}")
}

/// What a cell holds, without the quotes and the `=` that keep a spreadsheet from making a number.
pub fn bare(cell: &str) -> &str {
    let cell = trimmed(cell);
    let quoted = cell.strip_prefix("=\"").or(cell.strip_prefix('"'));
    let inner = quoted.and_then(|rest| rest.strip_suffix('"'));
    inner.filter(|inner| !inner.contains('"')).unwrap_or(cell)
}

/// Moves that were taken for a number and written as `4,453` or `4 453`, as digits again.
pub fn without_thousands(cell: &str) -> Option<String> {
    let groups: Vec<_> = cell.split([',', ' ', '\u{a0}', '\u{202f}']).collect();
    let fits = |(index, group): (usize, &&str)| {
        is_digits(group) && (group.len() == 3 || (index == 0 && group.len() < 3))
    };
    (groups.len() > 1 && groups.iter().enumerate().all(fits)).then(|| groups.concat())
}

/// The same for `4453.0` and `4.453e+03`. Where columns count from 1, a digit that was lost would
/// show as a 0.
pub fn whole_digits(cell: &str) -> Option<String> {
    let (whole, rest) = cell.split_once(['.', ','])?;
    // `4,0` is two moves.
    let is_number = whole.len() > 1 || cell.contains(['.', 'e', 'E']);
    let number: f64 = format!("{whole}.{rest}").parse().ok()?;
    let digits = number.to_string();
    let is_whole = digits.bytes().all(|digit| matches!(digit, b'1'..=b'9'));
    (is_number && is_whole && digits.len() <= f64::DIGITS as usize).then_some(digits)
}

/// Whether a text that is no link has several letters, and not only those of columns or of cells.
pub fn has_words(text: &str, notation: AnyNotation) -> bool {
    let letters = || {
        let letters = text.chars().filter(|c| c.is_alphabetic());
        letters.map(|c| c.to_ascii_lowercase())
    };
    let is_column = |letter: char| {
        let column = u32::from(letter).wrapping_sub('a'.into());
        column < notation.board.width().into()
    };
    let is_mark = |letter| "xobry".contains(letter);
    !text.contains("pos=")
        && letters().count() > 2
        && !letters().all(is_column)
        && !letters().all(is_mark)
}

/// Whether a line is words, with no cell that is a number, a list or a game.
pub fn is_title(line: &str, mut notation: AnyNotation) -> bool {
    notation.either_first = true;
    let is_data = |cell: &str| {
        let cell = bare(cell);
        let game = notation.read(cell).map(|reading| reading.position().ply());
        cell.starts_with(|c: char| c.is_ascii_digit() || matches!(c, '[' | '{' | '-'))
            || game.is_ok_and(|ply| ply > 3 || (ply > 1 && cell.contains(char::is_numeric)))
    };
    // `,0` is what pandas writes over a column that has no name.
    // `game 4453` is a record, though `Game 1` is a title.
    let is_long = |word: &str| {
        let is_sure = |reading: AnyReading| reading.game().is_none() || is_digits(word);
        word.len() > 2 && notation.read(word).is_ok_and(is_sure)
    };
    let has_data = || {
        is_sheet_error(line) || line.split(DELIMITERS).any(is_data) || line.split(' ').any(is_long)
    };
    line == ",0" || (has_words(line, notation) && !has_data())
}

/// Whether a line is nothing but the digits of columns from 1, and so a game if it is anything.
pub fn is_digits(line: &str) -> bool {
    line.bytes().all(|byte| matches!(byte, b'1'..=b'9'))
}

/// Whether every mark in a row of cells is also a move, with columns from 1.
pub fn is_all_moves(row: &str) -> bool {
    row.chars()
        .all(|c| matches!(c, '1' | '2') || is_separator(c))
}

/// A line without the brackets of a tuple such as `("4453", -2)`.
pub fn unlisted(line: &str) -> &str {
    let inner = trimmed(line).strip_prefix(['[', '(']);
    inner
        .and_then(|inner| inner.strip_suffix([']', ')']))
        .unwrap_or(line)
}

/// Reads `true` or `false`, as JSON, Python, a spreadsheet or a person writes it.
pub fn truth(text: &str) -> Option<bool> {
    match &*text.to_lowercase() {
        "true" | "yes" | "on" | "1" => Some(true),
        "false" | "no" | "off" | "0" => Some(false),
        _ => None,
    }
}
