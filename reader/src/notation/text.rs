//! What games and grids have in common as text: blanks, lines, comments and brackets.

use crate::rules::narrow;

/// White space, or a mark that shows as nothing.
pub fn is_blank(character: char) -> bool {
    // Joined files keep their byte-order marks, web pages add zero-width spaces and direction
    // marks, and DOS ends a file with Ctrl-Z.
    character.is_whitespace()
        || matches!(
            character,
            '\u{feff}' | '\u{200b}' | '\u{200e}' | '\u{2060}' | '\x1a'
        )
}

pub fn trim(text: &str) -> &str {
    text.trim_matches(is_blank)
}

pub fn is_digit(character: char) -> bool {
    narrow(character).is_ascii_digit()
}

/// The value of a text of digits alone, or `u32::MAX` if it is larger.
pub fn whole_number(text: &str) -> Option<u32> {
    let value = text.chars().try_fold(0u32, |value, character| {
        let digit = narrow(character).to_digit(10)?;
        Some(value.saturating_mul(10).saturating_add(digit))
    });
    value.filter(|_| !text.is_empty())
}

/// The start of `text` in which every character `belongs`, and the rest.
pub fn split_run(text: &str, belongs: impl Fn(char) -> bool) -> (&str, &str) {
    let rest = text.trim_start_matches(belongs);
    (
        text.get(..text.len() - rest.len()).unwrap_or_default(),
        rest,
    )
}

/// The first character of `text`, and the rest.
pub fn split_first(text: &str) -> Option<(char, &str)> {
    let mut characters = text.chars();
    Some((characters.next()?, characters.as_str()))
}

/// The lines of a text with any line ending, each without its comment.
pub fn lines(text: &str) -> impl Iterator<Item = &str> + Clone {
    text.split(['\n'])
        .flat_map(|line| line.trim_end_matches(['\r']).split(['\r']))
        .map(without_comment)
}

/// A `#` starts a comment at the start of a line and after white space.
fn without_comment(line: &str) -> &str {
    let mut after_blank = true;
    for (index, character) in line.char_indices() {
        if character == '#' && after_blank {
            return line.get(..index).unwrap_or_default();
        }
        after_blank = is_blank(character);
    }
    line
}

/// The bracket that closes `opening`, if that is one.
pub fn closing_bracket(opening: char) -> Option<char> {
    match narrow(opening) {
        '[' => Some(']'),
        '(' => Some(')'),
        '{' => Some('}'),
        _ => None,
    }
}

/// Whether `text` holds `part`, which is ASCII, in any case.
pub fn contains(text: &str, part: &str) -> bool {
    find(text, part).is_some()
}

/// What follows the first `part`, which is ASCII, in any case.
pub fn after<'a>(text: &'a str, part: &str) -> Option<&'a str> {
    text.get(find(text, part)? + part.len()..)
}

// The searches of `str` can panic as far as the linker knows.
fn find(text: &str, part: &str) -> Option<usize> {
    (0..text.len()).find(|&start| {
        let here = text.as_bytes().get(start..start + part.len());
        here.is_some_and(|here| here.eq_ignore_ascii_case(part.as_bytes()))
    })
}
