//! Probes and searches.
//!
//! Tables are opened anew in every call, and nothing is remembered of their checksums: between two
//! calls the host may drop bytes and fetch others, but within one, what was tested is what is used.

use crate::{
    host::{HostTable, now},
    pack,
    shared::{Bits, Failure, export, position, refuse},
    value::encode,
};
use c4_reader::{
    Buffered, Checked, Position, ProbeError, QueryOf, SECTOR, SearchError, SearchOf, Table, Tables,
    Values, heapless::Vec, internal::Known,
};
use core::{mem::MaybeUninit, slice};

impl Failure {
    /// The search used up its nodes.
    pub const BUDGET: Self = Self(-2);
    /// A table is damaged or could not be read; the host knows which.
    pub const TABLE: Self = Self(-3);
    /// No table holds the position.
    const NOT_STORED: Self = Self(-4);
}

/// A named table and the opening table.
const TABLES: usize = 2;

/// Enough to remember every block of a table up to 7x7. Past its end, blocks are tested each time.
const MEMO_LEN: usize = 1 << 18;

/// What a search or a review asks about an unfinished position. `lib/wasm.js` has the same numbers.
#[derive(Clone, Copy)]
pub enum Question {
    Outcome = 0,
    Score = 1,
    BestMove = 2,
    /// The best move that the budget finds, as twice its column, plus 1 if it is proven.
    Guess = 3,
    /// The outcome if the side to move could pass.
    Pass = 4,
}

impl Question {
    const ALL: [Self; 5] = [
        Self::Outcome,
        Self::Score,
        Self::BestMove,
        Self::Guess,
        Self::Pass,
    ];
}

pub type OpenTable<'a> = Table<Checked<'a, Buffered<'a, HostTable>>>;

/// What the caller lends: zeroed and 8-aligned, and followed by the search's memory.
#[repr(C)]
pub struct Arena {
    search: MaybeUninit<SearchOf<'static, Bits>>,
    memos: [[u8; MEMO_LEN]; TABLES],
    /// For the tree of an analysis's playouts.
    #[cfg(feature = "any-board")]
    pub playouts: [u64; 1 << 19],
}

impl Arena {
    /// Puts a question to the search, within a budget and by the host's clock. `tables` has a bit for each table that may be used.
    ///
    /// # Safety
    ///
    /// The arena must have gone through [`start_search`].
    pub unsafe fn ask<T>(
        &mut self,
        tables: u32,
        (budget, deadline): (Option<u64>, f64),
        question: impl FnOnce(QueryOf<[OpenTable], Bits>) -> Result<T, SearchError>,
    ) -> Result<T, Failure> {
        // SAFETY: `start_search` has written it.
        let search = unsafe { self.search.assume_init_mut() };
        let mut sectors = [[0; SECTOR]; TABLES];
        let memos = self.memos.each_mut().map(|memo| memo.as_mut_slice());
        let tables = open_all(tables, &mut sectors, memos)?;
        search.set_budget(budget);
        let is_late = || deadline.is_finite() && now() >= deadline;
        question(search.using(tables.as_slice()).until(&is_late)).map_err(|error| match error {
            SearchError::OutOfBudget => Failure::BUDGET,
            error => Failure::TABLE.because(&error),
        })
    }
}

fn open<'a>(
    number: u32,
    sector: &'a mut [u8; SECTOR],
    memo: &'a mut [u8],
) -> Result<OpenTable<'a>, Failure> {
    let table = Table::from_read_at(HostTable(number), sector);
    let table = table.map_err(|error| Failure::TABLE.because(&error))?;
    let used = table.memo_len().min(memo.len());
    Ok(table.checked(&mut memo[..used]))
}

/// Opens each table whose bit is set in `tables`, with its own sector and memo.
fn open_all<'a>(
    tables: u32,
    sectors: &'a mut [[u8; SECTOR]; TABLES],
    memos: [&'a mut [u8]; TABLES],
) -> Result<Vec<OpenTable<'a>, TABLES>, Failure> {
    let mut opened = Vec::new();
    for (number, (sector, memo)) in (0..).zip(sectors.iter_mut().zip(memos)) {
        if tables >> number & 1 != 0 {
            // The list has a place for each.
            let _ = opened.push(open(number, sector, memo)?);
        }
    }
    Ok(opened)
}

/// Tests the header of a table, and gives its board.
#[unsafe(no_mangle)]
extern "C" fn table_board(table: u32) -> i32 {
    export(|| Ok(pack(open(table, &mut [0; SECTOR], &mut [])?.board())))
}

/// 1 if no ply of the table holds mere outcomes, else 0.
#[unsafe(no_mangle)]
extern "C" fn is_exact(table: u32) -> i32 {
    export(|| {
        let mut sector = [0; SECTOR];
        let table = open(table, &mut sector, &mut [])?;
        let mut plies = 0..=table.board().cells();
        Ok(plies
            .all(|ply| table.holds(ply) != Some(Values::Outcomes))
            .into())
    })
}

/// What look-ups alone say of an unfinished position: its score, or else its outcome. `tables` has a
/// bit for each table that may be used.
#[unsafe(no_mangle)]
extern "C" fn probe(tables: u32, board: u32, first: u128, second: u128) -> i32 {
    export(|| {
        let position = position(board, first, second)?
            .fit()
            .ok_or(Failure::NOT_STORED)?;
        let mut sectors = [[0; SECTOR]; TABLES];
        let tables = open_all(tables, &mut sectors, Default::default())?;
        let ask = |table: &OpenTable| probe_one(table, &position);
        match Tables::add_up(&tables, position.ply(), Values::Scores, ask) {
            Ok(Known::Score(score)) => Ok(encode(score)),
            Ok(Known::Outcome(outcome)) => Ok(encode(outcome)),
            Ok(Known::Nothing) => Err(Failure::NOT_STORED),
            Err(error) => Err(Failure::TABLE.because(&error)),
        }
    })
}

/// What one table says. A probe bridges a ply that the table leaves out, which elsewhere is the
/// search's job; but a search cannot use a table that is still on its host.
fn probe_one(table: &OpenTable, position: &Position) -> Result<Known, ProbeError> {
    let known = match table.probe_score(position) {
        Err(ProbeError::NotStored) => table.probe(position).map(Known::Outcome),
        score => score.map(Known::Score),
    };
    match known {
        Err(ProbeError::NotStored) => Ok(Known::Nothing),
        known => known,
    }
}

/// The size of an [`Arena`].
#[unsafe(no_mangle)]
extern "C" fn arena_len() -> usize {
    size_of::<Arena>()
}

/// Sets up a search in the `words` that follow the arena.
///
/// # Safety
///
/// The arena and those words must be left alone from now on.
#[unsafe(no_mangle)]
unsafe extern "C" fn start_search(arena: *mut Arena, words: usize) {
    // SAFETY: the caller gives both away, and they do not overlap.
    let (memory, arena) = unsafe {
        (
            slice::from_raw_parts_mut(arena.add(1).cast(), words),
            &mut *arena,
        )
    };
    arena.search.write(SearchOf::new(memory));
}

/// Searches for the answer to a [`Question`]. `tables` has a bit for each table that may be used.
///
/// # Safety
///
/// The arena must have gone through [`start_search`].
#[unsafe(no_mangle)]
unsafe extern "C" fn search(
    arena: &mut Arena,
    question: u8,
    tables: u32,
    nodes: u32,
    board: u32,
    first: u128,
    second: u128,
) -> i32 {
    export(|| {
        let position = position(board, first, second)?;
        let question = Question::ALL.get(usize::from(question));
        let question = question.ok_or_else(|| refuse("no such question"))?;
        let answer = |query: QueryOf<[OpenTable], Bits>| match question {
            Question::Outcome => query.outcome(&position).map(encode),
            Question::Score => query.score(&position).map(encode),
            Question::BestMove => query.best_move(&position).map(i32::from),
            Question::Pass => query.outcome_after_pass(&position).map(encode),
            Question::Guess => query
                .choose_move(&position)
                .map(|choice| 2 * i32::from(choice.column) + i32::from(choice.proven)),
        };
        // SAFETY: the caller has started the search.
        unsafe { arena.ask(tables, (Some(nodes.into()), f64::INFINITY), answer) }
    })
}
