//! The words that several subcommands share: boards, kinds of values, layouts and lists.

use anyhow::Context;
use c4_reader::{Board, BoardError, Values};
use clap::ValueEnum;
use std::{fmt::Display, str::FromStr};

/// A `--board` of the form `WxH`. Any other form is a usage error, but an impossible size is bad
/// input like a board past the builder's limits, so it is reported later, by [`get`](Self::get).
#[derive(Clone)]
pub struct BoardArg(String);

impl FromStr for BoardArg {
    type Err = BoardError;

    fn from_str(text: &str) -> Result<Self, BoardError> {
        match text.parse::<Board>() {
            Err(BoardError::Syntax) => Err(BoardError::Syntax),
            _ => Ok(Self(text.trim().to_owned())),
        }
    }
}

impl BoardArg {
    pub fn get(&self) -> anyhow::Result<Board> {
        let board = self.0.parse();
        board.with_context(|| format!("--board {}", self.0))
    }
}

#[derive(Clone, Copy, ValueEnum)]
pub enum ValuesArg {
    /// Win, draw or loss
    Wdl,
    /// Exact scores, which also tell how soon the game ends
    Exact,
}

impl From<ValuesArg> for Values {
    fn from(values: ValuesArg) -> Self {
        match values {
            ValuesArg::Wdl => Self::Outcomes,
            ValuesArg::Exact => Self::Scores,
        }
    }
}

/// The word that `--values` has for a kind of values.
pub fn values_word(values: Values) -> &'static str {
    match values {
        Values::Scores => "exact",
        _ => "wdl",
    }
}

#[derive(Clone, Copy, ValueEnum)]
pub enum LayoutArg {
    /// Every ply, for the fastest probes
    Full,
    /// About half the plies; a probe of the others looks one move ahead
    Small,
}

impl From<LayoutArg> for c4_builder::Layout {
    fn from(layout: LayoutArg) -> Self {
        match layout {
            LayoutArg::Full => Self::Full,
            LayoutArg::Small => Self::Small,
        }
    }
}

/// Items as in a sentence: `1, 2 or 3`, where `last` is `or`.
pub fn listed(items: &[impl Display], last: &str) -> String {
    let mut words: Vec<_> = items.iter().map(ToString::to_string).collect();
    let tail = words.pop().unwrap_or_default();
    if words.is_empty() {
        tail
    } else {
        format!("{} {last} {tail}", words.join(", "))
    }
}
