//! What people write around the moves of a game: tags, comments, move numbers, results and resignations.

use super::input::Input;
use crate::{
    error::{Error, Result},
    names::{Fields, Role},
    options::Options,
    text,
};
use c4_reader::Player;

pub type Tags = Vec<(String, String)>;

/// The words that end a game by resignation.
const RESIGNATIONS: [&str; 3] = ["resign", "resigns", "resigned"];

/// The most lines of a comment in braces, and the most tags of a game.
pub const MOST_LINES: usize = 256;

/// Whether a line has a tag, a comment in braces or a resignation.
pub fn has_notes(line: &str) -> bool {
    let line = text::trimmed(line);
    // Games and grids have none of these, and a pass without branches is quick to tell.
    if !line.bytes().fold(false, |any, byte| {
        any | matches!(byte, b'{' | b'"' | b'G' | b's' | b'S')
    }) {
        return false;
    }
    let has_comment = line.contains('{') && !is_list(line);
    let is_special = line.starts_with('[') && (line == "[Game]" || tags_of(line).is_some());
    has_comment || is_special || line.split_whitespace().any(is_resignation)
}

/// Whether the braces of a line are those of a list, as C writes it, or of an object.
fn is_list(line: &str) -> bool {
    let (before, inner) = line.split_once('{').unwrap_or_default();
    let is_start = before.trim().is_empty() || before.trim_end().ends_with(['=', '[']);
    is_start && !inner.trim_start().starts_with(char::is_alphabetic)
}

/// A line without its comments. One in braces may take further lines from `input`, but no tag and no game.
pub fn without_comments(
    line: &str,
    has_tags: bool,
    input: &mut Input,
    options: &Options,
) -> Result<Result<String>> {
    if is_list(line) && line.contains('{') {
        return Ok(Ok(line.into()));
    }
    let (mut kept, mut rest) = (String::new(), line.to_owned());
    loop {
        let end = rest.find(|c| c == '{' || (has_tags && matches!(c, ';' | '#')));
        kept += &rest[..end.unwrap_or(rest.len())];
        let Some(comment) = end
            .and_then(|end| rest[end..].strip_prefix('{'))
            .filter(|_| !kept.contains(" #"))
        else {
            let words = Vec::from_iter(kept.split_whitespace());
            return Ok(Ok(if kept == line {
                text::trimmed(line).into()
            } else {
                words.join(" ")
            }));
        };
        let (mut after, mut count) = (
            comment.split_once('}').map(|(_, after)| after.to_owned()),
            0,
        );
        while after.is_none() && count < MOST_LINES && (has_tags || !options.replies_to_all) {
            let Some(Ok(next)) = input.peek(count)? else {
                break;
            };
            let (inside, outside) = next
                .split_once('}')
                .map_or((&**next, None), |(a, b)| (a, Some(b)));
            let is_game = |text: &str| {
                options
                    .notation
                    .read_game(text)
                    .is_ok_and(|game| game.columns().len() > 1)
            };
            if tags_of(next).is_some() || inside.contains('{') || (!has_tags && is_game(inside)) {
                break;
            }
            (after, count) = (outside.map(Into::into), count + 1);
        }
        let Some(after) = after else {
            return Ok(Err(Error::malformed(
                "a comment begins with `{` and never ends; close it with `}`",
            )));
        };
        input.skip(count);
        kept.push(' ');
        rest = after;
    }
}

/// The tags of a line such as `[First "Ann"] [Result "1-0"]`, if it has nothing else.
pub fn tags_of(line: &str) -> Option<Tags> {
    let (mut tags, mut rest) = (Vec::new(), text::trimmed(line));
    while !rest.is_empty() {
        let (name, after) = rest.strip_prefix('[')?.split_once(" \"")?;
        let (value, after) = after.split_once("\"]")?;
        let name = name.trim();
        if !name.starts_with(char::is_alphabetic) || name.contains(' ') {
            return None;
        }
        tags.push((name.to_owned(), value.replace("\\\"", "\"")));
        rest = after.trim_start();
    }
    Some(tags).filter(|tags| !tags.is_empty())
}

/// Whether a line starts with a move number other than 1.
pub fn goes_on(line: &str) -> bool {
    let number = line
        .trim_start()
        .split_once('.')
        .map(|(number, rest)| (number.parse::<u8>(), rest));
    matches!(number, Some((Ok(number), rest)) if number > 1 || rest.starts_with('.'))
}

pub fn is_resignation(word: &str) -> bool {
    let word = word.trim_matches(|c| matches!(c, '(' | ')' | '.' | ',' | ' '));
    RESIGNATIONS
        .iter()
        .any(|known| known.eq_ignore_ascii_case(word))
}

/// What stands before a result that ends `text`, such as `1-0`, `0 – 1` or `0:1`, and the loser by it.
pub fn split_result(text: &str) -> Option<(&str, Player)> {
    [('1', '0', Player::Second), ('0', '1', Player::First)]
        .into_iter()
        .find_map(|(one, other, loser)| {
            let rest = text.trim_end().strip_suffix(other)?.trim_end();
            let rest = rest
                .strip_suffix(['-', '–', '—', '−', ':'])?
                .trim_end()
                .strip_suffix(one)?;
            (rest.is_empty() || rest.ends_with(' ')).then(|| (rest.trim_end(), loser))
        })
}

/// The moves without a resignation at their end. That goes to `fields`, with a result beside it.
pub fn take_resignation<'a>(moves: &'a str, fields: &mut Fields) -> &'a str {
    let mut results = Vec::new();
    let mut without_result = |text: &'a str| {
        let head = split_result(text).map_or(text, |(head, _)| head);
        results.push(text[head.len()..].trim());
        head
    };
    let split_last = |text: &'a str| text.rsplit_once(char::is_whitespace).unwrap_or(("", text));
    let (head, last) = split_last(without_result(
        moves.split(" #").next().unwrap_or_default().trim_end(),
    ));
    if !is_resignation(last) {
        return moves;
    }
    let head = without_result(head.trim_end());
    results
        .into_iter()
        .for_each(|result| fields.push("result", Role::Result, result.into()));
    fields.is_resigned = true;
    // The resignation may have the number of the move that it replaces.
    match split_last(head) {
        (before, last) if head.starts_with("1.") && goes_on(last) && last.ends_with('.') => before,
        _ => head.trim_end_matches(','),
    }
}
