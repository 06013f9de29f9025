//! A table, probed in place. Opening reads the header alone, and nothing is ever copied out.

mod check;
mod look_ahead;
mod look_up;
mod many;

pub use many::{Begun, InMemory, Request};

use crate::{
    Board, Bounds, MAX_WIDTH, Outcome, Position, Score, Values,
    format::{
        OpenError,
        header::{self, Header},
    },
    storage::{Buffered, Checked, ProbeError, ReadAt, SECTOR, Storage},
};

/// An entry for each column, from the left: `None` if it is full, else the value for the side
/// that drops a stone there.
pub type Columns<T> = heapless::Vec<Option<T>, MAX_WIDTH>;

/// The values of a board's positions.
///
/// A probe tests the checksums of what it reads, so damage gives an error and never a wrong value.
/// No bytes make it panic, loop or read out of bounds.
#[derive(Clone, Copy)]
pub struct Table<S> {
    storage: S,
    pub(crate) header: Header,
}

impl<'a> Table<&'a [u8]> {
    /// Opens a table in memory, in flash or in a mapped file. Only the header is read and checked.
    pub fn new(bytes: &'a [u8]) -> Result<Self, OpenError> {
        Self::open(bytes)
    }

    /// A table that holds nothing, for a search that has none.
    pub const fn empty(board: Board) -> Self {
        Self {
            storage: &[],
            header: Header::empty(board),
        }
    }
}

impl<'a, R: ReadAt> Table<Buffered<'a, R>> {
    /// Opens a table that is read one sector at a time, through `buffer`.
    pub fn from_read_at(source: R, buffer: &'a mut [u8; SECTOR]) -> Result<Self, OpenError> {
        Self::open(Buffered::new(source, buffer))
    }
}

impl<S: Storage> Table<S> {
    /// For `c4-engine`, which has a storage of its own.
    #[doc(hidden)]
    pub fn open(mut storage: S) -> Result<Self, OpenError> {
        Ok(Self {
            header: Header::read(&mut storage)?,
            storage,
        })
    }

    #[doc(hidden)]
    pub fn storage(&self) -> &S {
        &self.storage
    }

    /// The same table, but a block is tested whole when it is first used, and then no more. Where blocks
    /// are used again and again, that is faster.
    ///
    /// `memo` remembers the blocks that have passed. [`memo_len`](Self::memo_len) bytes are enough for
    /// all, and those that do not fit are tested each time.
    pub fn checked(self, memo: &mut [u8]) -> Table<Checked<'_, S>> {
        let table = Table {
            storage: Checked::new(self.storage, memo),
            header: self.header,
        };
        table.with_checks(true)
    }

    /// The same table, but probes test no checksum, so damage can give a wrong value. This is for bytes
    /// that you have verified and that cannot change.
    #[must_use]
    pub fn unchecked(self) -> Self {
        self.with_checks(false)
    }

    fn with_checks(mut self, is_checked: bool) -> Self {
        self.header.is_checked = is_checked;
        self.storage.test_sectors(self.header.sector_identity());
        self
    }

    /// The most bytes of memo that [`checked`](Self::checked) can use.
    pub fn memo_len(&self) -> usize {
        match self.header.stored {
            0 => 0,
            _ => header::profiles(self.board()).div_ceil(8) as usize,
        }
    }

    /// The board that the table is for.
    #[inline]
    pub fn board(&self) -> Board {
        self.header.board
    }

    /// What the table stores for the positions of `ply` stones.
    #[inline]
    pub fn holds(&self, ply: u8) -> Option<Values> {
        self.stores(ply).then(|| {
            if self.header.scores >> ply & 1 != 0 {
                Values::Scores
            } else {
                Values::Outcomes
            }
        })
    }

    #[inline]
    fn stores(&self, ply: u8) -> bool {
        ply < 64 && self.header.stored >> ply & 1 != 0
    }

    /// The outcome of an unfinished position for the side to move.
    pub fn probe(&self, position: &Position) -> Result<Outcome, ProbeError> {
        self.admit(position)?;
        Ok(Score(self.value(position, Values::Outcomes)?).outcome())
    }

    /// The exact score of an unfinished position, from a table that holds scores.
    pub fn probe_score(&self, position: &Position) -> Result<Score, ProbeError> {
        self.admit(position)?;
        self.value(position, Values::Scores).map(Score)
    }

    /// The outcome of every move in an unfinished position.
    pub fn probe_moves(&self, position: &Position) -> Result<Columns<Outcome>, ProbeError> {
        outcomes_of_moves(self.board(), position, |child| self.probe(child))
    }

    /// A probe as [`Tables::add_up`](crate::Tables::add_up) takes it: where the `wanted` value is not
    /// stored, nothing is proven.
    #[doc(hidden)]
    pub fn probe_bounds(&self, position: &Position, wanted: Values) -> Result<Bounds, ProbeError> {
        self.admit(position)?;
        match self.value(position, wanted).map(Score) {
            Ok(score) if wanted == Values::Scores => Ok(score.into()),
            Ok(sign) => Ok(sign.outcome().into()),
            Err(ProbeError::NotStored) => Ok(Bounds::ANY),
            Err(error) => Err(error),
        }
    }

    #[inline]
    fn admit(&self, position: &Position) -> Result<(), ProbeError> {
        admit(self.board(), position)
    }
}

/// Refuses a position that is finished or not on `board`.
#[inline]
fn admit(board: Board, position: &Position) -> Result<(), ProbeError> {
    if position.board() != board {
        Err(ProbeError::WrongBoard)
    } else if position.is_over() {
        Err(ProbeError::GameOver)
    } else {
        Ok(())
    }
}

/// As [`Table::probe_moves`], where `probe` answers for the unfinished positions of `board`.
pub fn outcomes_of_moves(
    board: Board,
    position: &Position,
    probe: impl Fn(&Position) -> Result<Outcome, ProbeError>,
) -> Result<Columns<Outcome>, ProbeError> {
    admit(board, position)?;
    let mut columns = Columns::new();
    for column in 0..board.width() {
        let outcome = position
            .play(column)
            .ok()
            .map(|child| match child.final_score() {
                Some(score) => Ok(score.outcome()),
                None => probe(&child),
            });
        // No board is wider than the list is long.
        let _ = columns.push(outcome.transpose()?.map(|outcome| -outcome));
    }
    Ok(columns)
}

impl<S: Storage> core::fmt::Debug for Table<S> {
    fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        write!(f, "Table({}, {} bytes)", self.board(), self.storage.size())
    }
}
