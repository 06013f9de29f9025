//! Plain lines, and games as people keep them: with tags, comments and resignations.
//!
//! ```text
//! 4453                               A line is a record,
//! 1. d1 d2 {the usual reply}         but a numbered game may go on below,
//! 2. e1 resign
//! [Result "1-0"]                     and from the first tag on, a game goes up to an empty line or a tag.
//! ```

use super::{Body, Piece, input::Input, lines::too_long};
use crate::{
    error::{Error, Result},
    names::{self, Fields, Role},
    options::Options,
    text::{self, LONGEST_PLAIN},
};
use c4_reader::Player;

type Tags = Vec<(String, String)>;

/// The words that end a game by resignation.
const RESIGNATIONS: [&str; 3] = ["resign", "resigns", "resigned"];

/// The most lines of a comment in braces, and the most tags of a game.
const MOST_LINES: usize = 256;

/// What one record leaves for the next.
#[derive(Default)]
pub struct Games {
    /// Those of the last game that had any. What they say of the board holds for later games without.
    tags: Tags,
    /// Whether the last record was a numbered game that a later line might have gone on with.
    is_unfinished: bool,
}

impl Games {
    /// Whether a line is a record by itself.
    pub fn is_plain(&self) -> bool {
        self.tags.is_empty()
    }

    /// An empty line is the empty board, unless it `skips_empty`.
    pub fn next(
        &mut self,
        input: &mut Input,
        skips_empty: bool,
        options: &Options,
    ) -> Result<Option<Piece>> {
        let was_unfinished = std::mem::take(&mut self.is_unfinished);
        let Some(line) = input.take()? else {
            return Ok(None);
        };
        let Some(line) = line.ok().filter(|line| line.len() <= LONGEST_PLAIN) else {
            return Ok(Some(Body::Bad(too_long(LONGEST_PLAIN)).into()));
        };
        let is_plain = self.tags.is_empty() && options.fields.is_empty();
        let is_bare = is_plain && !line.is_empty() && text::is_digits(&line);
        let body = if is_bare && !input.peek_arrived(0)?.is_some_and(is_resignation) {
            Body::Line(line)
        } else if text::is_empty(&line) {
            if skips_empty || !is_plain {
                Body::NOTHING
            } else {
                Body::Line(line)
            }
        } else if text::is_comment(&line) {
            Body::comment(line, options)
        } else if !options.fields.is_empty() {
            Body::Bad(no_such_field(options))
        } else if was_unfinished && goes_on(&line) {
            let cause = format!("line {} goes on with the game before it", input.taken);
            return Err(Error::ambiguous(cause).and("; send each game on one line"));
        } else if matches!(text::trimmed(&line), "[Meta]" | "[Game]") {
            serialized(line, input)?
        } else if is_plain
            && !is_annotated(&line)
            && !input.peek_arrived(0)?.is_some_and(is_resignation)
        {
            Body::Line(line)
        } else {
            return self.game(line, input, options).map(Some);
        };
        Ok(Some(body.into()))
    }

    /// The game that starts with the `first` line.
    fn game(&mut self, first: String, input: &mut Input, options: &Options) -> Result<Piece> {
        let (mut tags, mut moves, mut error) = (Tags::new(), String::new(), None);
        let (mut next, mut after_gap) = (Some(first), false);
        while let Some(line) = next.take() {
            let has_tags = !tags.is_empty() || !self.tags.is_empty();
            if let Some(more) = tags_of(&line) {
                tags.extend(more.into_iter().take(MOST_LINES.saturating_sub(tags.len())));
            } else if !text::is_comment(&line) && moves.len() <= LONGEST_PLAIN {
                after_gap = text::is_empty(&line);
                moves.truncate(moves.find(" #").unwrap_or(moves.len()));
                match without_comments(&line, has_tags, input, options)? {
                    Ok(more) if moves.is_empty() || more.is_empty() => moves += &more,
                    Ok(more) => moves = moves + " " + &more,
                    Err(cause) => error = error.or(Some(cause)),
                }
            }
            let has_tags = has_tags || !tags.is_empty();
            // Nobody sends a tag and waits for a reply.
            let ahead = if has_tags {
                input.peek(0)?.and_then(|line| line.as_deref().ok())
            } else {
                input.peek_arrived(0)?
            };
            self.is_unfinished = ahead.is_none() && moves.starts_with("1.");
            let has_begun = !moves.is_empty() || error.is_some();
            let belongs = ahead.is_some_and(|ahead| match tags_of(ahead) {
                Some(_) => !tags.is_empty() && !has_begun && !after_gap,
                None if has_tags => {
                    !(after_gap && has_begun) || goes_on(ahead) || text::is_empty(ahead)
                }
                None => {
                    (moves.starts_with("1.") && (goes_on(ahead) || ahead.starts_with('{')))
                        || is_resignation(ahead)
                }
            });
            if belongs {
                next = input.take()?.and_then(Result::ok);
            }
        }
        if !tags.is_empty() {
            self.tags = tags.clone();
        }
        let body = match error {
            Some(error) => Body::Bad(error),
            None if moves.len() > LONGEST_PLAIN => Body::Bad(too_long(LONGEST_PLAIN)),
            None if moves.is_empty() && tags.is_empty() => Body::comment(moves, options),
            None => self.body(moves, !tags.is_empty()),
        };
        Ok(Piece {
            tags,
            ..body.into()
        })
    }

    fn body(&self, moves: String, has_own_tags: bool) -> Body {
        let mut fields = Fields::default();
        let game = take_resignation(&moves, &mut fields);
        if self.tags.is_empty() && !fields.is_resigned {
            return Body::Line(moves);
        }
        for (name, value) in &self.tags {
            match names::look_up(name).first() {
                Some((_, Role::Grid)) if has_own_tags => {
                    let cause = "this game starts from a position of its own; give its moves from the empty board";
                    return Body::Bad(Error::malformed(cause));
                }
                Some(&(name, role))
                    if role.describes_board()
                        || (has_own_tags && role.is_read() && !role.is_position()) =>
                {
                    fields.push(name, role, value.clone());
                }
                _ => {}
            }
        }
        if game.rfind('(').is_some_and(|at| at > 0) {
            let cause = "a variation in parentheses is not read; remove it, or put it in braces";
            return Body::Bad(Error::malformed(cause));
        }
        // Tags alone may describe the games that follow.
        if !game.is_empty() || fields.is_resigned {
            fields.push("moves", Role::Game, game.into());
        }
        Ok(fields).into()
    }
}

pub fn no_such_field(options: &Options) -> Error {
    let fields = options.fields.join(",");
    Error::malformed(format!(
        "no header or key names `{fields}`; give the field's number"
    ))
}

/// Whether a line is more than a position: a tag, a numbered game, or one with a comment in braces or a
/// resignation.
fn is_annotated(line: &str) -> bool {
    line.trim_start().starts_with("1.") || has_notes(line)
}

/// Whether a line has what only this module reads.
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
fn without_comments(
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
fn tags_of(line: &str) -> Option<Tags> {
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
fn goes_on(line: &str) -> bool {
    let number = line
        .trim_start()
        .split_once('.')
        .map(|(number, rest)| (number.parse::<u8>(), rest));
    matches!(number, Some((Ok(number), rest)) if number > 1 || rest.starts_with('.'))
}

fn is_resignation(word: &str) -> bool {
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
fn take_resignation<'a>(moves: &'a str, fields: &mut Fields) -> &'a str {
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

/// The record of OpenSpiel's `serialize_game_and_state`, in which `[Game]` is followed by the game's
/// name, and `[State]` by a line for each move.
fn serialized(mut section: String, input: &mut Input) -> Result<Body> {
    let (mut fields, mut history) = (Fields::default(), Vec::new());
    while let Some(Ok(line)) = input
        .take()?
        .filter(|_| history.len() + fields.list.len() < MOST_LINES)
    {
        match (text::trimmed(&section), text::trimmed(&line)) {
            ("[State]", "") => break,
            (_, "[Game]" | "[State]") => section = line,
            ("[State]", action) => history.push(action.to_owned()),
            ("[Game]", name) if name.starts_with("connect_four(") => {
                fields.push("game", Role::Note, line)
            }
            ("[Game]", _) => fields.push("game", Role::Rules, line),
            _ => {}
        }
    }
    if section == "[State]" {
        fields.push("serialize", Role::History, history.join(","));
    }
    Ok(Ok(fields).into())
}
