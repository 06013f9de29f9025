//! Why a record or an input is refused: a kind for programs, and for people a cause and a remedy.

use crate::printable::printable;
use c4_reader::notation;
use std::{fmt, io};

pub type Result<T, E = Error> = std::result::Result<T, E>;

/// Why a record, or a whole input, is refused. It shows as the cause and the remedy.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error {
    kind: ErrorKind,
    /// The cause, in pieces that may each end in a flag.
    pieces: Vec<(String, Option<Flag>)>,
    /// Each of these must pass `advice::checked` before the error leaves this crate.
    pub(crate) advice: Vec<Advice>,
}

/// Flags that would settle an error, and the words before them.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Advice {
    pub words: String,
    pub flags: Vec<Flag>,
}

/// The cause of an [`Error`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The input cannot be opened or read.
    Io(io::ErrorKind),
    /// The options contradict each other, or one has a value of the wrong form.
    Options,
    /// The input is no text.
    NotText,
    /// The input could be read in two ways, or only with another option.
    Ambiguous,
    /// A late record shows that the input may have been misread, so earlier ones are in doubt.
    Contradicted,
    /// None of the first records can be read.
    Unreadable,
    /// A text has several positions, where one is wanted.
    Several,
    /// A line or a record is longer than the limit.
    TooLong,
    /// A header, a row or an object is broken, or lacks a part.
    Malformed,
    /// A record is for another board.
    OtherBoard,
    /// A text is no position.
    Position(notation::ErrorKind),
}

/// An option that a message names. It shows as the program's flag: `--field 2`.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Flag {
    /// As [`Options::set`](crate::Options::set) takes it.
    pub name: String,
    /// Empty if it takes none.
    pub value: String,
}

impl Error {
    pub(crate) fn new(kind: ErrorKind, message: impl fmt::Display) -> Self {
        let pieces = vec![(message.to_string(), None)];
        let advice = Vec::new();
        Self {
            kind,
            pieces,
            advice,
        }
    }

    pub(crate) fn malformed(message: impl fmt::Display) -> Self {
        Self::new(ErrorKind::Malformed, message)
    }

    pub(crate) fn ambiguous(message: impl fmt::Display) -> Self {
        Self::new(ErrorKind::Ambiguous, message)
    }

    pub(crate) fn several(cause: impl fmt::Display) -> Self {
        Self::new(ErrorKind::Several, cause).and("; `batch` reads many positions")
    }

    /// Goes on with `words` and then a flag, which is only mentioned.
    pub(crate) fn flag(mut self, words: &str, name: &str, value: impl fmt::Display) -> Self {
        self.pieces
            .push((words.into(), Some(Flag::new(name, value))));
        self
    }

    /// Proposes a flag, after `words`.
    pub(crate) fn advise(mut self, words: &str, name: &str, value: impl fmt::Display) -> Self {
        let (words, flags) = (words.into(), vec![Flag::new(name, value)]);
        self.advice.push(Advice { words, flags });
        self
    }

    /// Adds a flag to the last advice.
    pub(crate) fn along_with(mut self, name: &str, value: impl fmt::Display) -> Self {
        self.advice
            .last_mut()
            .into_iter()
            .for_each(|last| last.flags.push(Flag::new(name, &value)));
        self
    }

    /// Goes on with `words`.
    pub(crate) fn and(mut self, words: impl fmt::Display) -> Self {
        self.pieces.push((words.to_string(), None));
        self
    }

    /// Puts `words` and a colon first.
    pub(crate) fn after(mut self, words: impl fmt::Display) -> Self {
        self.pieces.insert(0, (format!("{words}: "), None));
        self
    }

    pub(crate) fn with_kind(self, kind: ErrorKind) -> Self {
        Self { kind, ..self }
    }

    /// The cause.
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }

    /// The sets of flags with each of which the input would read soundly.
    pub fn advice(&self) -> impl Iterator<Item = &[Flag]> {
        self.advice.iter().map(|advice| &advice.flags[..])
    }

    /// The message, with each option as `spell` writes it. That suits a front end that has keyword
    /// arguments in place of flags. What it quotes of the input is [`printable`].
    pub fn message(&self, spell: impl Fn(&Flag) -> String) -> String {
        let piece = |(words, flag): &(String, Option<Flag>)| {
            printable(words).into_owned() + &flag.as_ref().map(&spell).unwrap_or_default()
        };
        let advice = |Advice { words, flags }: &Advice| {
            format!(
                "; {words} {}",
                Vec::from_iter(flags.iter().map(&spell)).join(" ")
            )
        };
        (self
            .pieces
            .iter()
            .map(piece)
            .chain(self.advice.iter().map(advice)))
        .collect()
    }
}

impl Flag {
    fn new(name: &str, value: impl fmt::Display) -> Self {
        let (name, value) = (name.into(), printable(&value.to_string()).into_owned());
        Self { name, value }
    }
}

impl From<io::Error> for Error {
    fn from(error: io::Error) -> Self {
        Self::new(ErrorKind::Io(error.kind()), error)
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message(Flag::to_string))
    }
}

impl std::error::Error for Error {}

impl fmt::Display for Flag {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(format!("--{} {}", self.name, self.value).trim_end())
    }
}
