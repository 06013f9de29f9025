//! What the caller says of an input. No record overrules it.

use crate::{
    error::{Error, ErrorKind, Result},
    text,
};
use c4_reader::{
    AnyBoard, Numbering,
    notation::{AnyNotation, CellOrder, Mark},
};

/// What is known of an input. Start from [`new`](Self::new), and [`set`](Self::set) what differs.
#[derive(Clone, Debug, PartialEq)]
pub struct Options {
    /// The board, the numbering, the order of cells and who began.
    pub notation: AnyNotation,
    /// Whether records state values.
    pub claims: Claims,
    /// Whether a caller waits for a reply to each line. Then comments are bad records, and no bad
    /// line is held back to see what follows it.
    pub replies_to_all: bool,
    /// The names or numbers of the fields that hold the position, if they are given.
    pub(crate) fields: Vec<String>,
    pub(crate) bitboards: Option<Bitboards>,
}

/// What the two integers of a position are. The cell in `column` and `row` is bit
/// `column * (height + 1) + row`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Bitboards {
    /// The stones of the side to move, and all stones.
    MoverAll,
    /// The stones of the side that began, and of the other.
    FirstSecond,
}

pub const BITBOARDS: [(&str, Bitboards); 2] = [
    ("mover,all", Bitboards::MoverAll),
    ("first,second", Bitboards::FirstSecond),
];

pub const ORDERS: [(&str, CellOrder); 4] = [
    ("rows", CellOrder::Rows),
    ("rows-up", CellOrder::RowsUp),
    ("columns", CellOrder::Columns),
    ("columns-down", CellOrder::ColumnsDown),
];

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
            claims: Claims::Ignored,
            replies_to_all: false,
            fields: Vec::new(),
            bitboards: None,
        }
    }

    /// Sets an option by the name of its flag, so that every front end means the same by it.
    ///
    /// | Name | Value |
    /// |---|---|
    /// | `board` | Its name |
    /// | `cells` | `rows`, `rows-up`, `columns` or `columns-down` |
    /// | `first` | The mark of the side that began, or `either` |
    /// | `field` | A name, a number from 1, two of these with a comma for bitboards, or `all` |
    /// | `bitboards` | `mover,all` or `first,second` |
    /// | `zero-based`, `grid`, `check`, `weak` | None is looked at |
    pub fn set(&mut self, name: &str, value: &str) -> Result<()> {
        fn one_of<T: Copy>(known: &[(&str, T)], value: &str) -> Result<T, String> {
            let names = Vec::from_iter(known.iter().map(|&(name, _)| name));
            let found = known.iter().find(|&&(name, _)| name == value);
            Ok(found
                .ok_or_else(|| format!("write {}", names.join(" or ")))?
                .1)
        }
        let notation = &mut self.notation;
        let set = match (name, value) {
            ("board", _) => (value.parse().map(|board| notation.board = board))
                .map_err(|error| error.to_string()),
            ("cells", _) => one_of(&ORDERS, value).map(|order| notation.cells = Some(order)),
            ("bitboards", _) => one_of(&BITBOARDS, value).map(|kind| self.bitboards = Some(kind)),
            ("first", _) => {
                (notation.first, notation.either_first) = (Mark::new(value), value == "either");
                let is_known = notation.first.is_some() || notation.either_first;
                let remedy = "write the mark of a side, such as 2, -1, o or yellow, or `either`";
                is_known.then_some(()).ok_or(remedy.into())
            }
            ("field", _) => {
                self.fields = value.split(',').map(text::name).collect();
                notation.any_grouping = self.fields == ["all"];
                let is_sound = match &self.fields[..] {
                    [one] => !one.is_empty(),
                    [one, other] => !one.is_empty() && !other.is_empty() && one != other,
                    _ => false,
                };
                self.fields.retain(|_| !notation.any_grouping);
                let remedy = "write a name or a number from 1, two of them with a comma for bitboards, or `all`";
                is_sound.then_some(()).ok_or(remedy.into())
            }
            _ => return self.switch_on(name),
        };
        set.map_err(|remedy| invalid("").flag("", name, value).and(format!(": {remedy}")))
    }

    fn switch_on(&mut self, name: &str) -> Result<()> {
        match name {
            "zero-based" => self.notation.numbering = Numbering::FromZero,
            "grid" => self.notation.grid = true,
            "check" => self.claims = Claims::Scores,
            "weak" => self.claims = Claims::Signs,
            _ => return Err(invalid(&format!("there is no option {name:.40}"))),
        }
        Ok(())
    }

    /// Refuses options that do not go together. Reading does this too.
    pub fn validate(&self) -> Result<()> {
        let notation = self.notation;
        let tells_first = notation.first.is_some() || notation.either_first;
        let is_for_grids = notation.grid || notation.cells.is_some() || tells_first;
        match (self.bitboards, self.fields.len()) {
            (None, 2) => Err(invalid("two fields are for bitboards")
                .flag("; add ", "bitboards", "mover,all")
                .flag(" or ", "bitboards", "first,second")),
            (Some(_), count) if count == 1 || notation.any_grouping => Err(invalid(
                "bitboards are in two fields",
            )
            .flag("; name both, as in ", "field", "1,2")),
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
        if self.bitboards.is_some() && self.fields.is_empty() {
            options.fields = vec!["1".into(), "2".into()];
        }
        Ok(options)
    }

    /// The indices of the fields from 0, if they are given by number. pandas calls a column `0`.
    pub(crate) fn field_indices(&self) -> Option<Vec<usize>> {
        let index = |field: &String| field.parse::<usize>().ok()?.checked_sub(1);
        let indices: Option<Vec<_>> = self.fields.iter().map(index).collect();
        indices.filter(|indices| !indices.is_empty())
    }

    pub(crate) fn checks(&self) -> bool {
        self.claims != Claims::Ignored
    }
}
