//! Blanks, separators and words, as the forms of a file have them.

use c4_reader::notation::Notation;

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

pub fn is_comment(line: &str) -> bool {
    line.trim_start_matches(is_blank).starts_with('#')
}

/// What a cell holds, without the quotes and the `=` that keep a spreadsheet from making a number.
pub fn bare(cell: &str) -> &str {
    let cell = trimmed(cell);
    let quoted = cell.strip_prefix("=\"").or(cell.strip_prefix('"'));
    let inner = quoted.and_then(|rest| rest.strip_suffix('"'));
    inner.filter(|inner| !inner.contains('"')).unwrap_or(cell)
}

/// Whether a text that is no link has several letters, and not only those of columns or of cells.
pub fn has_words(text: &str, notation: Notation) -> bool {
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

/// Whether a line is words, with no cell that starts as moves, a grid or a value do.
pub fn is_title(line: &str, notation: Notation) -> bool {
    let is_data = |cell: &str| {
        let mut start = bare(cell).chars();
        match (start.next(), start.next()) {
            (Some('[' | '{'), _) => true,
            (Some(first), _) if first.is_ascii_digit() => true,
            (_, second) => second.is_some_and(|c| c.is_ascii_digit()),
        }
    };
    has_words(line, notation) && !line.split(DELIMITERS).any(is_data)
}
