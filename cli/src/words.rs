//! The words that several subcommands share: boards, kinds of values, layouts and lists.

use anyhow::{Context, Result};
use c4_reader::{AnyBoard, Board, BoardError, Rules, Values};
use clap::ValueEnum;
use std::{fmt::Display, ops::RangeInclusive, str::FromStr};

/// A `--board` such as `7x6` or `7x6-misere`. Any other form is a usage error. An impossible size is
/// bad input, as a board past the builder's limits is, so [`get`](Self::get) reports it later.
#[derive(Clone)]
pub struct BoardArg(String);

impl FromStr for BoardArg {
    type Err = BoardError;

    fn from_str(text: &str) -> Result<Self, BoardError> {
        match text.parse::<AnyBoard>() {
            Err(error @ (BoardError::Syntax | BoardError::UnknownRule)) => Err(error),
            _ => Ok(Self(text.trim().to_owned())),
        }
    }
}

impl BoardArg {
    /// The board, which may be too large for a table.
    pub fn any(&self) -> Result<AnyBoard> {
        let board = self.0.parse();
        board.with_context(|| format!("--board {}", self.0))
    }

    /// The board, for a command that needs it to fit 64 bits.
    pub fn get(&self) -> Result<Board> {
        self.any()?.fit().with_context(|| {
            format!(
                "--board {}: the board is too large for this command, as for any table: width * \
                 (height + 1) may be at most 64. `probe`, `batch`, `play` and `review` can search it",
                self.0
            )
        })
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

pub fn parse_plies(text: &str) -> Result<RangeInclusive<u8>, &'static str> {
    let (first, last) = text.split_once('-').unwrap_or((text, text));
    match (first.trim().parse(), last.trim().parse()) {
        (Ok(first), Ok(last)) if first <= last => Ok(first..=last),
        _ => Err("write one ply, or the first and the last, such as 12 or 8-30"),
    }
}

/// How the rules of a board differ from the plain ones, if they do.
pub fn rules(board: AnyBoard) -> Option<String> {
    let rules = board.rules();
    let end = if rules.is_misere() { "loses" } else { "wins" };
    let mut text = format!("whoever completes {} in a row {end}", rules.line_length());
    if rules.is_cylinder() {
        text += "; rows and diagonals run on from the right edge into the left";
    }
    (rules != Rules::PLAIN).then_some(text)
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
