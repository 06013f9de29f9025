//! Probes and searches.
//!
//! Tables are opened anew in every call, and nothing is remembered of their checksums: between two
//! calls the host may drop bytes and fetch others, but within one, what was tested is what is used.

use crate::{
    host::HostTable,
    pack,
    shared::{Failure, export, position},
};
use c4_reader::{
    Buffered, Checked, Outcome, ProbeError, SECTOR, Score, Search, SearchError, Table, Values,
    heapless::Vec,
};
use core::{mem::MaybeUninit, slice};

impl Failure {
    /// The search used up its nodes.
    const BUDGET: Self = Self(-2);
    /// A table is damaged or could not be read; the host knows which.
    const TABLE: Self = Self(-3);
    /// The table does not hold the position.
    const NOT_STORED: Self = Self(-4);
}

/// A named table and the opening table.
const TABLES: usize = 2;

/// Enough to remember every block of a table up to 7x7. Past its end, blocks are tested each time.
const MEMO_LEN: usize = 1 << 18;

/// Added to a score, or to the sign that stands for an outcome, so that results are positive.
const SCORE: i32 = 1000;
const OUTCOME: i32 = 2000;

pub fn encode(score: Score) -> i32 {
    SCORE + i32::from(score.get())
}

fn encode_outcome(outcome: Outcome) -> i32 {
    OUTCOME + outcome as i32
}

/// What the caller lends: zeroed and 8-aligned, and followed by the search's memory.
#[repr(C)]
struct Arena {
    search: MaybeUninit<Search<'static>>,
    memos: [[u8; MEMO_LEN]; TABLES],
}

fn open<'a>(
    number: u32,
    sector: &'a mut [u8; SECTOR],
    memo: &'a mut [u8],
) -> Result<Table<Checked<'a, Buffered<'a, HostTable>>>, Failure> {
    let table = Table::from_read_at(HostTable(number), sector);
    let table = table.map_err(|error| Failure::TABLE.because(&error))?;
    let used = table.memo_len().min(memo.len());
    Ok(table.checked(&mut memo[..used]))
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

/// What look-ups alone say of an unfinished position: its score, or else its outcome.
#[unsafe(no_mangle)]
extern "C" fn probe(table: u32, board: u16, first: u64, second: u64) -> i32 {
    export(|| {
        let position = position(board, first, second)?;
        let mut sector = [0; SECTOR];
        let table = open(table, &mut sector, &mut [])?;
        let known = match table.probe_score(&position) {
            Err(ProbeError::NotStored) => table.probe(&position).map(encode_outcome),
            other => other.map(encode),
        };
        known.map_err(|error| match error {
            ProbeError::NotStored => Failure::NOT_STORED,
            error => Failure::TABLE.because(&error),
        })
    })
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
    arena.search.write(Search::new(memory));
}

/// Searches for the outcome (`question` 0), the score (1) or the best column (2) of an unfinished
/// position. `tables` has a bit for each table that may be used.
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
    board: u16,
    first: u64,
    second: u64,
) -> i32 {
    // SAFETY: `start_search` has written it.
    let search = unsafe { arena.search.assume_init_mut() };
    export(|| {
        let position = position(board, first, second)?;
        let mut sectors = [[0; SECTOR]; TABLES];
        let mut opened = Vec::<_, TABLES>::new();
        for (number, (sector, memo)) in (0..).zip(sectors.iter_mut().zip(&mut arena.memos)) {
            if tables >> number & 1 != 0 {
                // The list has a place for each.
                let _ = opened.push(open(number, sector, memo)?);
            }
        }
        search.set_budget(Some(nodes.into()));
        let query = search.using(opened.as_slice());
        let answer = match question {
            0 => query.outcome(&position).map(encode_outcome),
            1 => query.score(&position).map(encode),
            _ => query.best_move(&position).map(i32::from),
        };
        answer.map_err(|error| match error {
            SearchError::OutOfBudget => Failure::BUDGET,
            error => Failure::TABLE.because(&error),
        })
    })
}
