//! Cuts an input into pieces, each of which is one record or none.
//!
//! `decode` and `lines` make lines of it, and `input` looks ahead in those. `layout` tells from the first lines which of `games`,
//! `table`, `json` and `drawing` is to cut it, and `cutter` calls that one. No position is read here but to
//! tell one layout from another.

mod annotations;
mod cutter;
mod decode;
mod drawing;
mod games;
mod header;
mod input;
mod json;
mod layout;
mod lines;
mod object;
mod row;
mod table;

pub use annotations::split_result;
pub use input::Source;
pub use lines::{Lines, read_text};
pub use object::keys_of;
pub use row::cells_of;

use crate::{
    error::{Error, Result},
    names::{self, Fields, Role},
    options::Options,
    record::{Entry, Record},
    text,
};
use cutter::Cutter;
use input::Input;
use std::{
    collections::VecDeque,
    io::Read,
    iter::{Enumerate, Peekable},
    slice,
};
use table::Table;

/// A piece of the input, before its position is read.
#[derive(Clone)]
pub struct Piece {
    pub line: u64,
    /// As JSON.
    pub id: Option<String>,
    pub tags: Vec<(String, String)>,
    pub body: Body,
}

#[derive(Clone)]
pub enum Body {
    /// No record: a title, a comment, a header or the like. Its words may still name the board.
    Remark {
        words: String,
        is_caption: bool,
    },
    Bad(Error),
    /// A position, which values may follow.
    Line(String),
    /// One position on any number of lines.
    Text(String),
    Fields(Box<Fields>),
}

impl Body {
    const NOTHING: Self = Self::remark(String::new());

    const fn remark(words: String) -> Self {
        let is_caption = false;
        Self::Remark { words, is_caption }
    }

    /// A comment, which a caller that waits for a reply may have sent as a record.
    fn comment(words: String, options: &Options) -> Self {
        if options.replies_to_all {
            return Self::Bad(Error::malformed(
                "there is only a comment; put the position before the #",
            ));
        }
        Self::remark(words)
    }
}

impl From<Result<Fields>> for Body {
    fn from(fields: Result<Fields>) -> Self {
        fields.map_or_else(Self::Bad, |fields| Self::Fields(fields.into()))
    }
}

/// The cutter sets the line.
impl From<Body> for Piece {
    fn from(body: Body) -> Self {
        let (line, id, tags) = (1, None, Vec::new());
        Self {
            line,
            id,
            tags,
            body,
        }
    }
}

impl Piece {
    /// The piece that one whole text is.
    pub fn of_text(text: &str, options: &Options) -> Self {
        let line = text::trimmed(text);
        if text::is_digits(line) && options.fields.is_empty() {
            return Body::Text(line.into()).into();
        }
        if json::looks_like_object(line) && (!line.contains('\n') || json::is_object(line)) {
            return json::object(line.into(), options);
        }
        if layout::is_file(line, options) {
            return Self::only_one(text, options).unwrap_or_else(|error| Body::Bad(error).into());
        }
        let row = match options.field_indices() {
            None if options.fields.is_empty() => return Body::Text(text.into()).into(),
            None => Err(games::no_such_field(options)),
            Some(_) if line.contains('\n') => Err(Error::several("these are several lines")),
            Some(indices) => Table::by_number("", &[line], &indices, options)
                .and_then(|mut table| table.row(line, options)),
        };
        row.unwrap_or_else(|error| Body::Bad(error).into())
    }

    /// The one record of a file, with all that the words around it say.
    fn only_one(text: &str, options: &Options) -> Result<Self> {
        let mut options = options.clone();
        options.replies_to_all = false;
        let mut pieces = Pieces::of_text(text);
        let (mut found, mut notes) = (None, Vec::new());
        while let Some(piece) = pieces.next(&options)? {
            match piece.body {
                Body::Remark { words, .. } => notes.push(words),
                _ if found.is_some() => return Err(Error::several("there are several records")),
                _ => found = Some(piece),
            }
        }
        let mut piece = found.ok_or_else(|| Error::malformed("there is no position"))?;
        if let Body::Line(game) | Body::Text(game) = piece.body {
            piece.body = Ok(Fields::of("moves", Role::Game, game)).into();
        }
        if let Body::Fields(fields) = &mut piece.body {
            notes
                .into_iter()
                .for_each(|words| fields.push("title", Role::Note, words));
        }
        Ok(piece)
    }

    /// Its text, if other options could cut that in another way.
    pub fn text(&self) -> Option<&str> {
        match &self.body {
            Body::Line(text) | Body::Text(text) => Some(text),
            Body::Fields(fields) if fields.is_whole_line => fields.get(Role::Game),
            Body::Fields(fields) => fields.object.as_deref(),
            _ => None,
        }
    }

    /// Its game, if it has nothing else but values.
    pub fn only_game(&self) -> Option<&str> {
        let Body::Fields(fields) = &self.body else {
            return None;
        };
        names::only_game(fields.list.iter().map(|field| (&*field.text, field.role)))
    }

    /// About how much memory its text takes.
    pub fn bytes(&self) -> usize {
        let fields = match &self.body {
            Body::Fields(fields) => fields.list.iter().map(|field| field.text.len()).sum(),
            Body::Remark { words, .. } => words.len(),
            _ => 0,
        };
        let tags = self
            .tags
            .iter()
            .map(|(name, value)| name.len() + value.len());
        let texts = self
            .text()
            .into_iter()
            .chain(self.id.as_deref())
            .map(str::len);
        size_of::<Self>() + fields + tags.chain(texts).sum::<usize>()
    }

    pub fn into_entry(self, mut record: Result<Record>) -> Entry {
        if let (Ok(record), Body::Line(line)) = (&mut record, self.body) {
            let trimmed = text::trimmed(&line);
            record.text = Some(if trimmed.len() < line.len() {
                trimmed.into()
            } else {
                line
            });
        }
        let Self { line, id, tags, .. } = self;
        Entry {
            line,
            id,
            tags,
            record,
        }
    }
}

/// The pieces of an input.
pub enum Pieces<'a> {
    Lines(Box<Cutter<'a>>),
    Texts(Peekable<Enumerate<slice::Iter<'a, &'a str>>>),
    /// They have been cut already.
    Held(VecDeque<Piece>),
}

impl<'a> Pieces<'a> {
    pub fn of_lines(reader: impl Read + Send + 'a, source: Source) -> Self {
        Self::Lines(Cutter::new(Input::new(Lines::new(reader), source)).into())
    }

    pub fn of_text(text: &str) -> Self {
        Self::Lines(Cutter::new(Input::new(Lines::of_text(text), Source::File)).into())
    }

    pub fn next(&mut self, options: &Options) -> Result<Option<Piece>> {
        Ok(match self {
            Self::Lines(cutter) => cutter.next(options)?,
            Self::Texts(texts) => texts.next().map(|(index, text)| {
                let mut piece = Piece::of_text(text, options);
                if matches!(piece.body, Body::Remark { .. }) {
                    piece.body = Body::Bad(Error::malformed("there is no position"));
                }
                piece.line = index as u64 + 1;
                piece
            }),
            Self::Held(pieces) => pieces.pop_front(),
        })
    }

    /// Passes over records that are a bare game, for as long as `takes` takes the games. It may stop sooner.
    pub fn skim(&mut self, mut takes: impl FnMut(&str) -> bool) {
        match self {
            Self::Lines(cutter) => cutter.skim(takes),
            Self::Texts(texts) => while texts.next_if(|(_, text)| takes(text)).is_some() {},
            Self::Held(_) => {}
        }
    }

    fn cutter(&self) -> Option<&Cutter<'a>> {
        match self {
            Self::Lines(cutter) => Some(cutter),
            _ => None,
        }
    }

    pub fn is_texts(&self) -> bool {
        matches!(self, Self::Texts(_))
    }

    pub fn source(&self) -> Source {
        self.cutter()
            .map_or(Source::File, |cutter| cutter.input.source)
    }

    pub fn has_arrived(&self) -> bool {
        self.cutter().is_none_or(Cutter::has_arrived)
    }

    pub fn may_hold_errors(&self, options: &Options) -> bool {
        self.cutter()
            .is_some_and(|cutter| cutter.may_hold_errors(options))
    }

    pub fn has_had_text(&self) -> bool {
        self.cutter()
            .is_some_and(|cutter| cutter.input.has_had_text)
    }

    /// The first lines that have been read.
    pub fn start(&self) -> &str {
        self.cutter().map_or("", |cutter| &cutter.input.start)
    }
}
