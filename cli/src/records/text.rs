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

/// Whether a line is a comment, or the fence around a file that was pasted from Markdown.
pub fn is_comment(line: &str) -> bool {
    let line = line.trim_start_matches(is_blank);
    line.starts_with('#') || line.starts_with("// ") || line.starts_with("```")
}

/// What a cell holds, without the quotes and the `=` that keep a spreadsheet from making a number.
pub fn bare(cell: &str) -> &str {
    let cell = trimmed(cell);
    let quoted = cell.strip_prefix("=\"").or(cell.strip_prefix('"'));
    let inner = quoted.and_then(|rest| rest.strip_suffix('"'));
    inner.filter(|inner| !inner.contains('"')).unwrap_or(cell)
}

/// Moves that were taken for a number and written as `4453.0` or `4.453e+03`, as digits again. Where
/// columns count from 1, a digit that was lost would show as a 0.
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
            (first, None) => first.is_some(),
            (_, second) => second.is_some_and(|c| c.is_ascii_digit()),
        }
    };
    has_words(line, notation) && !line.split(DELIMITERS).any(is_data)
}
