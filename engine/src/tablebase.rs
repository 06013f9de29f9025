//! The tables of one board, in the order in which they answer: the files, then the built-in one.
//!
//! A file that is named or found but cannot be used is an error, never a reason to try the next.

use crate::{
    Board, Error, Position,
    file::{CheckedFile, Source},
    mapped::Moment,
};
use c4_reader::{ProbeError, SearchError, Table, Tables, Values};
use std::{
    env, fmt,
    path::{Path, PathBuf},
    sync::Arc,
    time::Duration,
};

/// The time for a move in a game on a board that has no table, where a search could take years.
const TIME_WITHOUT_TABLE: Duration = Duration::from_secs(2);

/// The tables of one board. Clones and threads share them. A board that does not fit 64 bits has none.
///
/// Tables add up: each answers whatever those before it lack, and on 7x6 the built-in opening table
/// comes last. Nothing is used before its checksum has passed, so damage gives an error and never a
/// wrong value. Files are [mapped](crate::MappedFile). If one is written to or cut short while it is
/// open, questions give an error from then on; to replace one, rename another over it.
///
/// ```no_run
/// use c4_engine::{Solver, Tablebase};
///
/// let solver = Solver::on(Tablebase::open(["7x6.c4t"], None)?);
/// # Ok::<(), c4_engine::Error>(())
/// ```
#[derive(Clone)]
pub struct Tablebase {
    board: Board,
    tables: Arc<[Table<CheckedFile>]>,
    /// How many of `tables` are in use: all, or all but the built-in one.
    len: usize,
}

impl Tablebase {
    /// No files: the built-in table on 7x6, and nothing on any other board.
    pub fn new(board: Board) -> Self {
        Self::with_built_in(board, Vec::new())
    }

    /// Opens these files. They must be for `board`, which is by default that of the first, or else 7x6.
    pub fn open(
        paths: impl IntoIterator<Item = impl AsRef<Path>>,
        mut board: Option<Board>,
    ) -> Result<Self, Error> {
        let mut tables = Vec::new();
        for path in paths {
            let table = CheckedFile::open(path.as_ref())?;
            let found = table.board().to_any();
            let wanted = *board.get_or_insert(found);
            if found != wanted {
                let path = path.as_ref().to_owned();
                return Err(Error::OtherBoard {
                    path,
                    found,
                    wanted,
                });
            }
            tables.push(table);
        }
        let board = board.unwrap_or(Board::STANDARD);
        Ok(Self::with_built_in(board, tables))
    }

    /// Opens the file that `c4-cli` would: `$C4_TABLE`, or else the file in the current folder
    /// that is named after the board, such as `7x6.c4t` or `6x5-misere.c4t`, if there is one.
    pub fn find(board: Option<Board>) -> Result<Self, Error> {
        if let Some(path) = env::var_os("C4_TABLE").filter(|path| !path.is_empty()) {
            return Self::open([path], board).map_err(|error| Error::Variable(error.into()));
        }
        let board = board.unwrap_or(Board::STANDARD);
        let nearby = PathBuf::from(format!("{board}.c4t"));
        // A link that leads nowhere counts as found: its table was meant to answer.
        if nearby.symlink_metadata().is_ok() {
            Self::open([nearby], Some(board))
        } else {
            Ok(Self::new(board))
        }
    }

    fn with_built_in(board: Board, mut tables: Vec<Table<CheckedFile>>) -> Self {
        if board == Board::STANDARD {
            tables.push(CheckedFile::built_in());
        }
        Self {
            board,
            len: tables.len(),
            tables: tables.into(),
        }
    }

    /// The same files without the built-in table.
    #[must_use]
    pub fn files_only(&self) -> Self {
        let files = self.sources().filter(|&source| *source != Source::BuiltIn);
        Self {
            len: files.count(),
            ..self.clone()
        }
    }

    /// The board that the tables are for.
    pub fn board(&self) -> Board {
        self.board
    }

    /// Where each table comes from, in the order in which they answer.
    pub fn sources(&self) -> impl Iterator<Item = &Source> {
        self.tables().iter().map(|table| &table.storage().source)
    }

    /// The most that any table stores for the positions of `ply` stones.
    pub fn holds(&self, ply: u8) -> Option<Values> {
        self.tables().plies().values(ply)
    }

    /// The time that a game should give its opponent for a move, unless its user names one. With a table it
    /// needs no limit.
    pub fn time_for_a_move(&self) -> Option<Duration> {
        self.tables().is_empty().then_some(TIME_WITHOUT_TABLE)
    }

    /// Whether one is a clone of the other, or both are of one board and have no table.
    pub(crate) fn is_same(&self, other: &Self) -> bool {
        (self.board, self.len) == (other.board, other.len)
            && (self.len == 0 || Arc::ptr_eq(&self.tables, &other.tables))
    }

    #[inline]
    pub(crate) fn check_board(&self, position: &Position) -> Result<(), Error> {
        let (position, solver) = (position.board(), self.board);
        if position != solver {
            return Err(Error::WrongBoard { position, solver });
        }
        Ok(())
    }

    /// The tables. Look-ups in them must be made within [`read`](Self::read).
    pub(crate) fn tables(&self) -> &[Table<CheckedFile>] {
        &self.tables[..self.len]
    }

    /// Runs `look_ups`, and gives their result only if no file has changed under them.
    #[inline(always)]
    pub(crate) fn read<T>(&self, look_ups: impl FnOnce() -> T) -> Result<T, SearchError> {
        let began = Moment::now();
        let result = look_ups();
        match self.changed_table(began) {
            None => Ok(result),
            Some(_) => Err(ProbeError::Changed.into()),
        }
    }

    #[inline]
    fn changed_table(&self, since: Moment) -> Option<&CheckedFile> {
        let mut storages = self.tables().iter().map(Table::storage);
        storages.find(|storage| !storage.is_unchanged(since))
    }

    /// Turns the error of a search into one that names the table at fault.
    pub(crate) fn explain(&self, error: SearchError) -> Error {
        match error {
            SearchError::GameOver => Error::GameOver,
            SearchError::OutOfBudget => Error::OutOfBudget,
            SearchError::Stopped => Error::Stopped,
            SearchError::OutOfTime => Error::OutOfTime,
            // Whatever went wrong, a file that has changed is the likeliest cause.
            cause => match self.changed_table(Moment::FIRST) {
                Some(changed) => Error::Damaged {
                    table: changed.source.to_string(),
                    cause: ProbeError::Changed.into(),
                },
                None => Error::Damaged {
                    table: self.name_damaged_table(),
                    cause,
                },
            },
        }
    }

    /// The name of the table whose checksum has failed. If there is none, the damage may be in any
    /// file, and all are named.
    fn name_damaged_table(&self) -> String {
        let mut storages = self.tables().iter().map(Table::storage);
        if let Some(damaged) = storages.find(|storage| storage.is_damaged()) {
            return damaged.source.to_string();
        }
        let files = self.files_only();
        let names: Vec<_> = files.sources().map(Source::to_string).collect();
        names.join(" or ")
    }
}

impl fmt::Debug for Tablebase {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Tablebase")
            .field("board", &self.board)
            .field("sources", &self.sources().collect::<Vec<_>>())
            .finish()
    }
}
