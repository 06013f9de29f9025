//! A table, probed in place. Opening reads the header alone, and nothing is ever copied out.

mod look_ahead;
mod look_up;
mod many;

pub use look_up::Known;
pub use many::{Begun, InMemory, Request};

use crate::{
    Board, MAX_WIDTH, Outcome, Position, Score,
    format::{
        OpenError,
        header::{self, Header, Values},
    },
    storage::{Buffered, Checked, ProbeError, ReadAt, SECTOR, Storage},
};

/// An entry for each column, from the left: `None` if it is full, else the value for the side
/// that drops a stone there.
pub type Columns<T> = heapless::Vec<Option<T>, MAX_WIDTH>;

/// The values of a board's positions.
///
/// No bytes make a probe panic, loop or read out of bounds. A plain table trusts them otherwise,
/// so damage past the header can give a wrong value; a [checked](Self::checked) one gives an error.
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
            header: Header {
                board,
                stored: 0,
                scores: 0,
                ranked: 0,
            },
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
    pub fn open(storage: S) -> Result<Self, OpenError> {
        Ok(Self {
            header: Header::read(&storage)?,
            storage,
        })
    }

    #[doc(hidden)]
    pub fn storage(&self) -> &S {
        &self.storage
    }

    /// The same table, but each probe first tests the checksums of the index parts and blocks that
    /// it touches, and fails rather than use damaged ones.
    ///
    /// That reads whole blocks. `memo` remembers those that have passed: it may be empty, and
    /// [`memo_len`](Self::memo_len) bytes are enough for all.
    pub fn checked(self, memo: &mut [u8]) -> Table<Checked<'_, S>> {
        Table {
            storage: Checked::new(self.storage, memo),
            header: self.header,
        }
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
        let has = |plies: u64| ply < 64 && plies >> ply & 1 != 0;
        has(self.header.stored).then(|| {
            if has(self.header.scores) {
                Values::Scores
            } else {
                Values::Outcomes
            }
        })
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
        self.admit(position)?;
        let mut columns = Columns::new();
        for column in 0..self.board().width() {
            let outcome = position
                .play(column)
                .ok()
                .map(|child| match child.final_score() {
                    Some(score) => Ok(score.outcome()),
                    None => self.probe(&child),
                });
            // No board is wider than the list is long.
            let _ = columns.push(outcome.transpose()?.map(|outcome| -outcome));
        }
        Ok(columns)
    }

    /// Refuses a position that is finished or on another board.
    #[inline]
    fn admit(&self, position: &Position) -> Result<(), ProbeError> {
        if position.board() != self.board() {
            Err(ProbeError::WrongBoard)
        } else if position.is_over() {
            Err(ProbeError::GameOver)
        } else {
            Ok(())
        }
    }
}

impl<S: Storage> core::fmt::Debug for Table<S> {
    fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        write!(f, "Table({}, {} bytes)", self.board(), self.storage.size())
    }
}
