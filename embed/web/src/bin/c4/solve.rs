//! Probes and searches.
//!
//! Tables are opened anew in every call, and nothing is remembered of their checksums: between two
//! calls the host may drop bytes and fetch others, but within one, what was tested is what is used.
//! A call names the tables that it may use by a set, which has a bit for each.

use crate::{
    host::{HostTable, now},
    shared::{
        Arguments, Bits, Failure, fail,
        json::{object, or_null, quoted},
        reply,
    },
    value::encode,
};
use c4_reader::{
    Bounds, Buffered, Checked, Position, ProbeError, Query, SECTOR, SearchError, SearchOf, Table,
    Tables, Values, heapless::Vec,
};
use core::{fmt::Display, mem::MaybeUninit, slice};

/// A named table and the opening table.
const TABLES: usize = 2;

/// Enough to remember every block of a table up to 7x7. Past its end, blocks are tested each time.
const MEMO_LEN: usize = 1 << 18;

/// For the tree of an analysis. The small module has none.
const TREE_WORDS: usize = if cfg!(feature = "any-board") {
    1 << 19
} else {
    0
};

type OpenTable<'a> = Table<Checked<'a, Buffered<'a, HostTable>>>;

/// What the caller lends: zeroed and 8-aligned, and followed by the search's memory.
#[repr(C)]
pub struct Arena {
    search: MaybeUninit<SearchOf<'static, Bits>>,
    memos: [[u8; MEMO_LEN]; TABLES],
    tree: [u64; TREE_WORDS],
    /// The bytes of `weights.c4n`, once they are loaded.
    #[cfg(feature = "any-board")]
    pub weights: Option<&'static [u8]>,
}

impl Arena {
    /// Runs one slice of a search, and gives the answer and the nodes that it took. The next arguments
    /// are its set of tables, its nodes, and its end by the host's clock. `question` is also lent the
    /// memory for the tree of an analysis.
    pub fn ask<T>(
        &mut self,
        arguments: &mut Arguments,
        question: impl FnOnce(Query<[OpenTable], Bits>, &mut [u64]) -> T,
    ) -> Result<(T, u64), Failure> {
        let (tables, nodes, end) = (arguments.number(), arguments.number(), arguments.number());
        // SAFETY: `call` takes only an arena that `start_search` has written.
        let search = unsafe { self.search.assume_init_mut() };
        let mut sectors = [[0; SECTOR]; TABLES];
        let memos = self.memos.each_mut().map(|memo| memo.as_mut_slice());
        let tables = open_all(tables as u32, &mut sectors, memos)?;
        search.set_budget(nodes.is_finite().then_some(nodes as u64));
        let is_late = || end.is_finite() && now() >= end;
        let query = search.using(tables.as_slice()).until(&is_late);
        Ok((question(query, &mut self.tree), search.nodes()))
    }
}

/// A table is damaged or could not be read; the host knows which.
pub fn damaged(error: impl Display) -> Failure {
    fail("damaged", &error)
}

fn open<'a>(
    number: u32,
    sector: &'a mut [u8; SECTOR],
    memo: &'a mut [u8],
) -> Result<OpenTable<'a>, Failure> {
    let table = Table::from_read_at(HostTable(number), sector);
    let table = table.map_err(damaged)?;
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

/// Tests the header of a table. It is `exact` if no ply holds mere outcomes.
pub fn table(arguments: &mut Arguments) -> Result<(), Failure> {
    let mut sector = [0; SECTOR];
    let table = &open(arguments.number() as u32, &mut sector, &mut [])?;
    reply(&object! {
        board: quoted(table.board()),
        exact: (0..=table.board().cells()).all(|ply| table.holds(ply) != Some(Values::Outcomes)),
    })
}

/// The [value](encode) that the rules and look-ups alone give to a position, or `null`.
pub fn probe(arguments: &mut Arguments) -> Result<(), Failure> {
    let (position, tables) = (arguments.position()?, arguments.number() as u32);
    let bounds = match (position.final_score(), position.fit()) {
        (Some(score), _) => score.into(),
        (None, None) => Bounds::ANY,
        (None, Some(position)) => {
            let mut sectors = [[0; SECTOR]; TABLES];
            let tables = open_all(tables, &mut sectors, Default::default())?;
            let ask = |table: &OpenTable| probe_one(table, &position);
            Tables::add_up(&tables, position.ply(), Values::Scores, ask).map_err(damaged)?
        }
    };
    reply(&or_null(bounds.outcome().map(|_| encode(bounds))))
}

/// What one table says. A probe bridges a ply that the table leaves out, which elsewhere is the
/// search's job; but a search cannot use a table that is still on its host.
fn probe_one(table: &OpenTable, position: &Position) -> Result<Bounds, ProbeError> {
    let bounds = match table.probe_score(position) {
        Err(ProbeError::NotStored) => table.probe(position).map(Bounds::from),
        score => score.map(Bounds::from),
    };
    match bounds {
        Err(ProbeError::NotStored) => Ok(Bounds::ANY),
        bounds => bounds,
    }
}

/// Answers a question about an unfinished position with a [value](encode) or a column, or with `null` if
/// the [slice](Arena::ask) ends first.
pub fn search(arguments: &mut Arguments, arena: &mut Arena) -> Result<(), Failure> {
    let (question, position) = (arguments.bytes(), arguments.position()?);
    let (answer, _) = arena.ask(arguments, |query, _| match question {
        b"outcome" => query.outcome(&position).map(encode),
        b"value" => query.score(&position).map(encode),
        b"afterPass" => query.outcome_after_pass(&position).map(encode),
        _ => query.best_move(&position).map(i32::from),
    })?;
    match answer {
        Ok(answer) => reply(&answer),
        Err(SearchError::OutOfBudget | SearchError::OutOfTime) => reply(&"null"),
        Err(error) => Err(damaged(error)),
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
