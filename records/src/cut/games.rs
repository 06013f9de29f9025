//! Plain lines, and games as people keep them: with tags, comments and resignations.
//!
//! ```text
//! 4453                               A line is a record,
//! 1. d1 d2 {the usual reply}         but a numbered game may go on below,
//! 2. e1 resign
//! [Result "1-0"]                     and from the first tag on, a game goes up to an empty line or a tag.
//! ```

use super::{
    Body, Piece,
    annotations::{
        MOST_LINES, Tags, goes_on, has_notes, is_resignation, tags_of, take_resignation,
        without_comments,
    },
    input::Input,
    lines::too_long,
};
use crate::{
    error::{Error, Result},
    names::{self, Fields, Role},
    options::Options,
    text::{self, LONGEST_PLAIN},
};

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
        let is_bare = |line: &str| {
            text::is_digits(line) || !(line.trim_start().starts_with("1.") || has_notes(line))
        };
        let body = if text::is_empty(&line) {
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
        } else if is_plain && is_bare(&line) && !input.peek_arrived(0)?.is_some_and(is_resignation)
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
