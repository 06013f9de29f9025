//! Tables add up: a search takes several as if they were one.
//!
//! The first table that stores what is wanted answers, and the others fill in what it lacks. An
//! error in a table that is asked is never a reason to ask the next.

use crate::{Outcome, Position, ProbeError, Storage, Table, Values, table::Known};

mod sealed {
    pub trait Sealed {}
}

/// What a search [may use](super::Search::using): a [`Table`], or a pair, array or slice of
/// `Tables`, all for one board. A pair may join different kinds of storage, such as flash and a card.
pub trait Tables: sealed::Sealed {
    /// Whether every table is for the board of `position`.
    #[doc(hidden)]
    fn fit(&self, position: &Position) -> bool;

    #[doc(hidden)]
    fn plies(&self) -> Plies;

    /// What the rules and the tables say of a position that holds no four.
    #[doc(hidden)]
    fn consult(&self, position: &Position, wanted: Values) -> Result<Known, ProbeError>;
}

/// A bit for each ply that is stored, and for each that is stored with scores.
#[derive(Clone, Copy, Default)]
pub struct Plies {
    pub(super) stored: u64,
    pub(super) scores: u64,
}

impl Plies {
    fn and(self, other: Self) -> Self {
        Self {
            stored: self.stored | other.stored,
            scores: self.scores | other.scores,
        }
    }

    fn hold(self, ply: u8, wanted: Values) -> bool {
        let plies = match wanted {
            Values::Outcomes => self.stored,
            Values::Scores => self.scores,
        };
        plies >> (ply % 64) & 1 != 0
    }
}

impl<S> sealed::Sealed for Table<S> {}

impl<S: Storage> Tables for Table<S> {
    fn fit(&self, position: &Position) -> bool {
        self.board() == position.board()
    }

    fn plies(&self) -> Plies {
        Plies {
            stored: self.header.stored,
            scores: self.header.scores,
        }
    }

    fn consult(&self, position: &Position, _: Values) -> Result<Known, ProbeError> {
        self.look_up(position)
    }
}

impl<T: ?Sized> sealed::Sealed for &T {}

impl<T: Tables + ?Sized> Tables for &T {
    fn fit(&self, position: &Position) -> bool {
        T::fit(self, position)
    }

    fn plies(&self) -> Plies {
        T::plies(self)
    }

    fn consult(&self, position: &Position, wanted: Values) -> Result<Known, ProbeError> {
        T::consult(self, position, wanted)
    }
}

impl<A, B> sealed::Sealed for (A, B) {}

impl<A: Tables, B: Tables> Tables for (A, B) {
    fn fit(&self, position: &Position) -> bool {
        self.0.fit(position) && self.1.fit(position)
    }

    fn plies(&self) -> Plies {
        self.0.plies().and(self.1.plies())
    }

    fn consult(&self, position: &Position, wanted: Values) -> Result<Known, ProbeError> {
        let both: [&dyn Tables; 2] = [&self.0, &self.1];
        both.consult(position, wanted)
    }
}

impl<T, const N: usize> sealed::Sealed for [T; N] {}

impl<T: Tables, const N: usize> Tables for [T; N] {
    fn fit(&self, position: &Position) -> bool {
        self.as_slice().fit(position)
    }

    fn plies(&self) -> Plies {
        self.as_slice().plies()
    }

    fn consult(&self, position: &Position, wanted: Values) -> Result<Known, ProbeError> {
        self.as_slice().consult(position, wanted)
    }
}

impl<T> sealed::Sealed for [T] {}

impl<T: Tables> Tables for [T] {
    fn fit(&self, position: &Position) -> bool {
        self.iter().all(|table| table.fit(position))
    }

    fn plies(&self) -> Plies {
        self.iter().map(T::plies).fold(Plies::default(), Plies::and)
    }

    fn consult(&self, position: &Position, wanted: Values) -> Result<Known, ProbeError> {
        if self.is_empty() {
            // The search counts on a look-up to apply the rules.
            return Table::empty(position.board()).look_up(position);
        }
        // A table without the ply may still answer, if forced moves lead to one that it has.
        let has_it = |table: &&T| table.plies().hold(position.ply(), wanted);
        let likely = self.iter().filter(has_it);
        let others = self.iter().filter(|table| !has_it(table));
        let mut known = Known::Nothing;
        for table in likely.chain(others) {
            let has_later_scores = table.plies().scores >> (position.ply() % 64) != 0;
            if known != Known::Nothing && !has_later_scores {
                continue;
            }
            match (table.consult(position, wanted)?, wanted) {
                (Known::Nothing, _) => {}
                (found @ Known::Outcome(Outcome::Win | Outcome::Loss), Values::Scores) => {
                    known = found;
                }
                (found, _) => return Ok(found),
            }
        }
        Ok(known)
    }
}
