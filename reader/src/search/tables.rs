//! How several tables answer as one. The search, the engine's batches, C and the web package all
//! follow the rules in this file:
//!
//! 1. The tables that store the wanted values for the position's ply are asked first, in the order
//!    of their list. The others follow, since forced moves may lead to a ply that they store.
//! 2. The first answer that is enough ends the look-up. If a score is wanted and a table gives only
//!    a win or a loss, that is kept while the tables with scores are asked.
//! 3. An error ends the look-up. It is never a reason to ask the next table.

use crate::{
    Board, Bounds, Position, ProbeError, Score, Storage, Table, Values,
    rules::{Settled, settle},
};

mod sealed {
    pub trait Sealed {}
}

/// What a search [may use](super::Search::using): a [`Table`], or a pair, array or slice of
/// `Tables`, all for one board. A pair may join different kinds of storage, such as flash and a card.
/// `()` is no table, and suits any board.
pub trait Tables: sealed::Sealed {
    /// Whether every table is for `board`, which is `None` if it is too large to have one.
    #[doc(hidden)]
    fn fit(&self, board: Option<Board>) -> bool;

    /// The plies that any of the tables stores.
    #[doc(hidden)]
    fn plies(&self) -> Plies;

    /// What the rules and the tables say of a position that holds no completed line.
    #[doc(hidden)]
    fn consult(&self, position: &Position, wanted: Values) -> Result<Bounds, ProbeError>;

    /// The index of the table that is asked first, if any stores the `wanted` values for `ply`.
    /// A batch sends all its positions of that ply there together.
    #[doc(hidden)]
    fn first_to_ask(tables: &[Self], ply: u8, wanted: Values) -> Option<usize>
    where
        Self: Sized,
    {
        let stores = |table: &Self| table.plies().are_enough(ply, wanted);
        tables.iter().position(stores)
    }

    /// What `tables` say together of a position of `ply` stones, where `ask` gives what one says.
    #[doc(hidden)]
    #[inline]
    fn add_up(
        tables: &[Self],
        ply: u8,
        wanted: Values,
        mut ask: impl FnMut(&Self) -> Result<Bounds, ProbeError>,
    ) -> Result<Bounds, ProbeError>
    where
        Self: Sized,
    {
        let stores = |table: &&Self| table.plies().are_enough(ply, wanted);
        let others = tables.iter().filter(|table| !stores(table));
        let mut best = Bounds::ANY;
        for table in tables.iter().filter(stores).chain(others) {
            if best != Bounds::ANY && !table.plies().have_scores_from(ply) {
                continue;
            }
            best = best.and(ask(table)?);
            if best.are_crossed() {
                return Err(ProbeError::Damaged { ply });
            }
            if best.number(wanted).is_some() {
                break;
            }
        }
        Ok(best)
    }
}

/// The plies that some tables store. Bit `n` stands for the positions of `n` stones.
#[derive(Clone, Copy, Default)]
pub struct Plies {
    /// Those that are stored, with outcomes or with scores.
    pub(super) stored: u64,
    /// Those that are stored with scores.
    pub(super) scores: u64,
}

impl Plies {
    /// The most that is stored for `ply`.
    #[inline]
    pub fn values(self, ply: u8) -> Option<Values> {
        let has = |plies: u64| from_ply(plies, ply) & 1 != 0;
        if has(self.scores) {
            Some(Values::Scores)
        } else {
            has(self.stored).then_some(Values::Outcomes)
        }
    }

    /// Whether the `wanted` values are stored for `ply`. Scores tell outcomes too.
    #[inline]
    fn are_enough(self, ply: u8, wanted: Values) -> bool {
        let values = self.values(ply);
        values == Some(wanted) || values == Some(Values::Scores)
    }

    /// Whether scores are stored for `ply` or a later one.
    #[inline]
    fn have_scores_from(self, ply: u8) -> bool {
        from_ply(self.scores, ply) != 0
    }

    #[inline]
    fn union(self, other: Self) -> Self {
        Self {
            stored: self.stored | other.stored,
            scores: self.scores | other.scores,
        }
    }
}

/// The set `plies` without those before `ply`, which becomes bit 0.
#[inline]
fn from_ply(plies: u64, ply: u8) -> u64 {
    plies.unbounded_shr(ply.into())
}

impl<S> sealed::Sealed for Table<S> {}

impl<S: Storage> Tables for Table<S> {
    fn fit(&self, board: Option<Board>) -> bool {
        Some(self.board()) == board
    }

    fn plies(&self) -> Plies {
        Plies {
            stored: self.header.stored,
            scores: self.header.scores,
        }
    }

    fn consult(&self, position: &Position, _: Values) -> Result<Bounds, ProbeError> {
        self.look_up(position)
    }
}

impl sealed::Sealed for () {}

impl Tables for () {
    fn fit(&self, _: Option<Board>) -> bool {
        true
    }

    fn plies(&self) -> Plies {
        Plies::default()
    }

    fn consult(&self, position: &Position, _: Values) -> Result<Bounds, ProbeError> {
        // The search counts on a look-up to apply the rules. An empty table would, but a program would
        // then hold all the code that reads one.
        let (mut position, mut sign) = (*position, 1);
        loop {
            match settle(&position) {
                Settled::Decided(score) => return Ok(Score(sign * score.0).into()),
                Settled::Forced(cell) => position.add_stone(cell),
                Settled::Quiet => return Ok(Bounds::ANY),
            }
            sign = -sign;
        }
    }
}

impl<T: ?Sized> sealed::Sealed for &T {}

impl<T: Tables + ?Sized> Tables for &T {
    fn fit(&self, board: Option<Board>) -> bool {
        T::fit(self, board)
    }

    fn plies(&self) -> Plies {
        T::plies(self)
    }

    fn consult(&self, position: &Position, wanted: Values) -> Result<Bounds, ProbeError> {
        T::consult(self, position, wanted)
    }
}

impl<A, B> sealed::Sealed for (A, B) {}

impl<A: Tables, B: Tables> Tables for (A, B) {
    fn fit(&self, board: Option<Board>) -> bool {
        self.0.fit(board) && self.1.fit(board)
    }

    fn plies(&self) -> Plies {
        self.0.plies().union(self.1.plies())
    }

    fn consult(&self, position: &Position, wanted: Values) -> Result<Bounds, ProbeError> {
        let both: [&dyn Tables; 2] = [&self.0, &self.1];
        both.consult(position, wanted)
    }
}

impl<T, const N: usize> sealed::Sealed for [T; N] {}

impl<T: Tables, const N: usize> Tables for [T; N] {
    fn fit(&self, board: Option<Board>) -> bool {
        self.as_slice().fit(board)
    }

    fn plies(&self) -> Plies {
        self.as_slice().plies()
    }

    fn consult(&self, position: &Position, wanted: Values) -> Result<Bounds, ProbeError> {
        self.as_slice().consult(position, wanted)
    }
}

impl<T> sealed::Sealed for [T] {}

impl<T: Tables> Tables for [T] {
    fn fit(&self, board: Option<Board>) -> bool {
        self.iter().all(|table| table.fit(board))
    }

    fn plies(&self) -> Plies {
        self.iter()
            .map(T::plies)
            .fold(Plies::default(), Plies::union)
    }

    fn consult(&self, position: &Position, wanted: Values) -> Result<Bounds, ProbeError> {
        if self.is_empty() {
            return ().consult(position, wanted);
        }
        let ask = |table: &T| table.consult(position, wanted);
        T::add_up(self, position.ply(), wanted, ask)
    }
}
