//! What the records so far show of their input, and the form that follows from it.
//!
//! | Question | A record shows it if | Decided by |
//! |---|---|---|
//! | The board | A title, a comment or a record with no position names it | Another board refuses |
//! | Fields, or games set apart | Its numbers are not grouped as a game's | One such record refuses |
//! | Columns from 0 | It is a game only from 0 | Refused if fewer use the last column |
//! | `a` as the column after 9 | It is a game only so | One such record |
//! | One score, or one for each column | Its line parts in one way only | The majority; else one |
//! | The order of cells | Its grid fits one order only | The majority; a tie is refused |
//! | Who began | No game reaches it unless the other mark did | One such record refuses |
//! | What a number for the turn is | It is 0, or more than 2 | See [`Turns`] |
//!
//! An input is refused only if some answer would depend on the question.

use crate::{
    error::{Error, Result},
    options::ORDERS,
};
use c4_reader::notation::Mark;

/// What has been decided about an input.
#[derive(Clone, Copy, Default, PartialEq)]
pub struct Form {
    /// The order of its cells as a place in [`ORDERS`], once a grid has shown it.
    pub order: Option<usize>,
    /// Whether its lines end in a score for each column.
    pub has_columns: bool,
    /// Whether letters go on where the digits end, so that `a` is 10.
    pub has_high_digits: bool,
    pub turns: Turns,
}

/// What the numbers are that stand for the side to move. A later kind overrules an earlier one.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Turns {
    /// 1 and 2, or 1 and -1.
    #[default]
    Marks,
    /// 0 and 1.
    FromZero,
    /// They count the moves, or are anything else.
    Counts,
}

/// Each `Option` has the line of the first record that showed something.
#[derive(Default)]
pub struct Evidence {
    /// The records with and without an answer. An empty line counts as neither.
    pub answers: u64,
    pub failures: u64,

    /// The refusal, if words about the whole input name another board.
    pub other_board: Option<Error>,

    pub fields: Option<u64>,
    /// Whether a line that was read as a game could be fields.
    pub has_doubtful_fields: bool,

    /// The games that need a column 0.
    pub zeros: u64,
    pub first_zero: Option<u64>,
    /// The games in digits, and those of them that use the last column.
    pub digit_games: u64,
    pub last_columns: u64,

    /// Whether a game needs `a` to be 10, and whether one was read with `a` as the first column.
    pub has_high_digits: bool,
    pub has_letters: bool,

    /// The lines that surely had a score for each column, less those that surely had one.
    pub lead_of_columns: i64,
    /// Whether a line could have had either.
    pub has_doubtful_scores: bool,

    /// For each of [`ORDERS`]: the grids that fit only that; those that do so though it is never guessed for
    /// them, which fail; and whether some grid that was read would be another position in it.
    pub orders: [u64; 4],
    pub unguessed_orders: [u64; 4],
    pub unsafe_orders: [bool; 4],
    pub has_grids: bool,

    /// A grid that no game reaches unless this other mark began.
    pub other_began: Option<(u64, Mark)>,
    /// A grid with more stones of a mark that does not usually begin.
    pub other_has_more: Option<(u64, Mark)>,
    /// Whether the search for the game of a grid with equal counts gave up.
    pub has_untold_first: bool,
    pub usual_has_more: bool,
    pub has_equal_counts: bool,
    /// Whether some grid with equal counts is reached only if the usual mark began.
    pub needs_usual: bool,

    /// Whether the numbers for the turn include 0; 2 or -1; and any other.
    pub turn_numbers: [bool; 3],
    /// Whether the turn in a grid with equal counts was taken from a number, and from any field against the usual.
    pub has_numbered_turn: bool,
    pub has_other_turn: bool,
    /// A grid whose stones contradict its field for the turn.
    pub wrong_turn: Option<(u64, &'static str)>,
}

impl Evidence {
    /// The form that the evidence favours.
    pub fn form(&self) -> Form {
        let most = self.orders.into_iter().max().filter(|&most| most > 0);
        Form {
            order: self.orders.iter().position(|&count| Some(count) == most),
            has_columns: self.lead_of_columns > 0,
            has_high_digits: self.has_high_digits,
            turns: match self.turn_numbers {
                [false, _, false] => Turns::Marks,
                [true, false, false] => Turns::FromZero,
                _ => Turns::Counts,
            },
        }
    }

    /// The form from here on, if the records that were read in `form` can stand.
    pub fn weigh(&self, form: Form) -> Result<Form> {
        let now = self.form();
        self.other_board.clone().map_or(Ok(()), Err)?;
        self.weigh_order(form.order, now.order)?;
        self.weigh_first()?;
        let mixed = if now.has_columns != form.has_columns && self.has_doubtful_scores {
            Some(
                "some lines end in one score and some in one for each column, and others could do either",
            )
        } else if self.has_high_digits && self.has_letters {
            Some("in some games `a` is the column after 9, and in others it may be the first")
        } else {
            None
        };
        if let Some(cause) = mixed {
            return Err(Error::ambiguous(cause).and("; keep the two kinds in files of their own"));
        }
        if now.turns != form.turns && self.has_numbered_turn {
            let cause = "the numbers for the turn are not the marks of the sides, as they seemed";
            return Err(
                Error::ambiguous(cause).and("; write the marks, or give the input as a file")
            );
        }
        if let Some((line, name)) = self.wrong_turn.filter(|_| self.has_other_turn) {
            return Err(Error::ambiguous(format!(
                "in line {line} `{name}` is not the side to move, so in other lines it may not be; mend it, \
                 or rename it"
            )));
        }
        match self.first_zero {
            Some(line) if self.zeros > self.last_columns && self.digit_games > 0 => {
                let cause = format!(
                    "line {line} has a column 0, and the games keep out of the last column"
                );
                Err(Error::ambiguous(cause).advise("if all count from 0, add", "zero-based", ""))
            }
            _ => Ok(now),
        }
    }

    fn weigh_order(&self, before: Option<usize>, now: Option<usize>) -> Result<()> {
        let sure: u64 = self.orders.iter().sum();
        let unguessed = self.unguessed_orders.iter().position(|&count| count > sure);
        if let Some(order) = unguessed.filter(|_| self.has_grids) {
            let error =
                Error::ambiguous("most grids fit only an order of cells that is never guessed");
            return Err(error.advise("add", "cells", ORDERS[order].0));
        }
        let Some(now) = now else {
            return Ok(());
        };
        let is_tied = self
            .orders
            .iter()
            .filter(|&&count| count == self.orders[now])
            .count()
            > 1;
        let error = Error::ambiguous;
        if is_tied {
            return Err(
                error("the grids do not agree on the order of their cells").flag(
                    "; keep each kind in a file of its own, or name one with ",
                    "cells",
                    "ORDER",
                ),
            );
        }
        if before.is_some_and(|before| before != now) || self.unsafe_orders[now] {
            let error = error("the order of the cells is not the one that it seemed");
            return Err(error.advise("add", "cells", ORDERS[now].0));
        }
        Ok(())
    }

    fn weigh_first(&self) -> Result<()> {
        // Some data sets write the side to move as 1 and its opponent as -1 or 2. The opponent then has more
        // stones whenever the counts differ, and yet 1 began whenever they are equal.
        let is_relative = |mark: Mark| {
            !self.usual_has_more && (self.needs_usual || Mark::new("-1") == Some(mark))
        };
        let (mark, cause) = match (self.other_began, self.other_has_more) {
            (Some((line, mark)), _) => (
                mark,
                format!("no game reaches the grid of line {line} unless {mark} began"),
            ),
            (_, Some((line, mark))) if self.has_equal_counts && !is_relative(mark) => {
                (mark, format!("{mark} began in the grid of line {line}"))
            }
            _ => return Ok(()),
        };
        let error = Error::ambiguous(format!("{cause}, so grids with equal counts are in doubt"));
        Err(if !self.usual_has_more && !self.needs_usual {
            error.advise(&format!("if {mark} began in all, add"), "first", mark)
        } else if self.other_began.is_none() {
            error.advise(
                &format!("if {mark} is never to move in those, add"),
                "first",
                "either",
            )
        } else {
            error.and("; give each its side to move, in a field called `turn`")
        })
    }
}
