//! What the caller says of an input. No record overrules it.

use crate::{
    error::{Error, ErrorKind, Result},
    text,
};
use c4_reader::{AnyBoard, AnyPosition, Board, Rules, notation::AnyNotation};
use std::str::FromStr;

/// What is known of an input. Start from [`new`](Self::new), and set the fields that differ.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Options {
    /// The board, the numbering, the order of cells and who began.
    pub notation: AnyNotation,
    /// Where a record has its position.
    pub field: Option<Field>,
    /// That a position is two integers: in the two of [`field`](Self::field), or else the first two.
    pub bitboards: Option<Bitboards>,
    /// Whether records state values.
    pub claims: Claims,
    /// Whether a caller waits for a reply to each line. Then comments are bad records, and no bad
    /// line is held back to see what follows it.
    pub replies_to_all: bool,
    /// A grid is refused if [this many steps](AnyPosition::is_reachable_within) do not show whether a
    /// game reaches it. By default that is 2^18, and there is no limit on a plain board of up to 64 bits.
    pub grid_steps: Option<u64>,
    /// [`read_games`](crate::read_games) refuses an input that would take more bytes of memory than this.
    /// By default there is no limit.
    pub games_memory: u64,
}

/// The default of [`Options::grid_steps`].
const GRID_STEPS: u64 = 1 << 18;

/// Where a record has its position. It is parsed from a name, a number from 1, two of these with a
/// comma for bitboards, or `all` for a whole line that is one game.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Field(Vec<String>);

/// What the two integers of a position are. The cell in `column` and `row` is bit
/// `column * (height + 1) + row`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Bitboards {
    /// `mover,all`: the stones of the side to move, and all stones.
    MoverAll,
    /// `first,second`: the stones of the side that began, and of the other.
    FirstSecond,
}

/// Whether records state values, which then are their [`Claim`](crate::Claim).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Claims {
    /// No value is read.
    Ignored,
    /// Each record must have one.
    Scores,
    /// The same, but only their signs matter, so they may be on any scale.
    Signs,
}

fn invalid(message: &str) -> Error {
    Error::new(ErrorKind::Options, message)
}

impl Options {
    /// Nothing is known but the board.
    pub fn new(board: AnyBoard) -> Self {
        Self {
            notation: AnyNotation::new(board),
            field: None,
            bitboards: None,
            claims: Claims::Ignored,
            replies_to_all: false,
            grid_steps: None,
            games_memory: u64::MAX,
        }
    }

    /// Refuses options that do not go together. Reading does this too.
    pub fn validate(&self) -> Result<()> {
        let notation = self.notation;
        let is_for_grids = notation.grid || notation.cells.is_some() || notation.first.is_some();
        let count = self.field.as_ref().map(|field| field.0.len());
        match (self.bitboards, count) {
            (None, Some(2)) => Err(invalid("two fields are for bitboards")
                .flag("; add ", "bitboards", "mover,all")
                .flag(" or ", "bitboards", "first,second")),
            (Some(_), Some(0 | 1)) => Err(invalid("bitboards are in two fields").flag(
                "; name both, as in ",
                "field",
                "1,2",
            )),
            (Some(_), _) if is_for_grids => Err(invalid("bitboards are no grid")
                .flag("; drop ", "grid", "")
                .flag(", ", "cells", "")
                .flag(" and ", "first", "")),
            _ => Ok(()),
        }
    }

    /// The same, valid and with what they imply spelt out.
    pub(crate) fn completed(&self) -> Result<Self> {
        self.validate()?;
        let mut options = self.clone();
        options.notation.any_grouping |= self.field.as_ref().is_some_and(|f| f.0.is_empty());
        if self.bitboards.is_some() && self.field.is_none() {
            options.field = Some(Field(vec!["1".into(), "2".into()]));
        }
        let board = self.notation.board;
        // Every grid of these boards has always been read, and so must still be.
        if board.rules() != Rules::PLAIN || Board::new(board.width(), board.height()).is_err() {
            options.grid_steps.get_or_insert(GRID_STEPS);
        }
        Ok(options)
    }

    /// The names or numbers of the fields that hold the position, if they are given.
    pub(crate) fn fields(&self) -> &[String] {
        self.field.as_ref().map_or(&[], |field| &field.0)
    }

    /// Their indices from 0, if they are given by number. pandas calls a column `0`.
    pub(crate) fn field_indices(&self) -> Option<Vec<usize>> {
        let index = |field: &String| field.parse::<usize>().ok()?.checked_sub(1);
        let indices: Option<Vec<_>> = self.fields().iter().map(index).collect();
        indices.filter(|indices| !indices.is_empty())
    }

    pub(crate) fn checks(&self) -> bool {
        self.claims != Claims::Ignored
    }
}

impl FromStr for Field {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let fields: Vec<_> = text.split(',').map(text::name).collect();
        match fields.as_slice() {
            [all] if all == "all" => Ok(Self(Vec::new())),
            [one] if !one.is_empty() => Ok(Self(fields)),
            [one, other] if !one.is_empty() && !other.is_empty() && one != other => {
                Ok(Self(fields))
            }
            _ => Err(invalid(
                "write a name or a number from 1, two of them with a comma for bitboards, or `all`",
            )),
        }
    }
}

impl FromStr for Bitboards {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let known = Self::NAMES.iter().find(|(name, _)| *name == text);
        let known = known.map(|&(_, bitboards)| bitboards);
        known.ok_or_else(|| invalid("write mover,all or first,second"))
    }
}

impl Bitboards {
    pub(crate) const NAMES: [(&str, Self); 2] = [
        ("mover,all", Self::MoverAll),
        ("first,second", Self::FirstSecond),
    ];

    /// The position in two integers, which are decimal or start with `0x` or `0b`.
    pub(crate) fn read(self, board: AnyBoard, texts: [&str; 2]) -> Result<AnyPosition> {
        let [one, other] = texts.map(|text| {
            let number = match text.split_at_checked(2) {
                Some(("0x" | "0X", digits)) => u128::from_str_radix(digits, 16),
                Some(("0b", digits)) => u128::from_str_radix(digits, 2),
                _ => text.parse(),
            };
            let message = || format!("`{text:.40}` is no bitboard; write a whole number in full");
            number.map_err(|_| Error::malformed(message()))
        });
        let (one, other) = (one?, other?);
        let (first, second) = match self {
            Self::FirstSecond => (one, other),
            Self::MoverAll if one & !other != 0 => {
                let error = Error::malformed("the mover's stones are not among all stones");
                return Err(error.flag("; for one side each, use ", "bitboards", "first,second"));
            }
            Self::MoverAll if other.count_ones() % 2 == 0 => (one, other ^ one),
            Self::MoverAll => (other ^ one, one),
        };
        AnyPosition::from_bitboards(board, first, second).map_err(Error::malformed)
    }
}
