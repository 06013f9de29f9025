//! The reader's review of a game, run to its end and collected in the caller's array.

use crate::{
    boards::{ColumnSet, MOST_PLIES, Position, Search, Word},
    search::C4Search,
    status::{C4_ERROR_INTERNAL, C4Status, Failure, ensure, given, guard},
    table::{C4Table, Open},
};
use c4_reader::{
    Bounds, Outcome, SearchError, Tables, Verdict,
    notation::GameOf,
    review::{self, Evaluator, JudgedMove, Reviewer},
};
use core::slice;

/// A verdict: no move scores more.
pub const C4_BEST: u8 = 0;
/// The same outcome for a lower score: a later win, or a sooner loss.
pub const C4_SLOWER: u8 = 1;
/// A worse outcome.
pub const C4_MISTAKE: u8 = 2;

/// One move of a review. Scores are for the side that made it.
#[repr(C)]
pub struct C4ReviewedMove {
    /// After a mistake, bit `n` is set if column `n` would have kept the outcome. Otherwise it is 0.
    pub held_by: u64,
    /// `C4_BEST`, `C4_SLOWER` or `C4_MISTAKE`.
    pub verdict: u8,
    /// What the move is worth.
    pub score: i8,
    /// What the best move is worth.
    pub best_score: i8,
    /// A column that is worth `best_score`: that of the move itself, if it is.
    pub best_column: u8,
    /// Whether it is the last mistake, after which the result never changed hands again.
    pub deciding: bool,
    /// Zero, and kept for later releases.
    pub reserved: [u8; 11],
}

/// What the search finds of a `C4ReviewedMove`, in fewer bytes.
#[derive(Clone, Copy, Default)]
struct Entry {
    held_by: ColumnSet,
    verdict: u8,
    score: i8,
    best_score: i8,
    best_column: u8,
}

/// Answers a review's questions with exact scores.
struct Exact<'a> {
    search: &'a mut Search,
    tables: &'a dyn Tables,
}

impl Evaluator<Word> for Exact<'_> {
    fn value(&mut self, position: &Position) -> Result<Bounds, SearchError> {
        let score = self.search.using(self.tables).score(position)?;
        Ok(score.into())
    }

    #[inline(never)]
    fn outcome(&mut self, position: &Position) -> Result<Outcome, SearchError> {
        self.search.using(self.tables).outcome(position)
    }

    #[inline(never)]
    fn best_move(&mut self, position: &Position) -> Result<Option<u8>, SearchError> {
        self.search.using(self.tables).best_move(position).map(Some)
    }
}

impl Exact<'_> {
    /// Fills in an entry of `moves` for each move of the game.
    fn review(
        &mut self,
        reviewer: &mut Reviewer<Word>,
        moves: &mut [Entry],
    ) -> Result<(), Failure> {
        for entry in moves.iter_mut().rev() {
            *entry = self
                .judge(reviewer)
                .and_then(|judged| self.entry(&judged))?;
        }
        Ok(())
    }

    // This and the next are not inlined, so that a search has the values of only one below it.
    #[inline(never)]
    fn judge(&mut self, reviewer: &mut Reviewer<Word>) -> Result<JudgedMove<Word>, Failure> {
        known(reviewer.judge_previous(self)?)
    }

    #[inline(never)]
    fn entry(&mut self, judged: &JudgedMove<Word>) -> Result<Entry, Failure> {
        Ok(Entry {
            held_by: judged.held_by(self)?.iter().map(|column| 1 << column).sum(),
            verdict: match judged.verdict {
                Some(Verdict::Best) => C4_BEST,
                Some(Verdict::Slower) => C4_SLOWER,
                Some(Verdict::Mistake) => C4_MISTAKE,
                _ => known(None)?,
            },
            score: known(judged.played.score())?.get(),
            best_score: known(judged.best.score())?.get(),
            best_column: known(judged.best_column(self)?)?,
        })
    }
}

/// What a review leaves open only where scores are not proven, which they all are here.
fn known<T>(value: Option<T>) -> Result<T, Failure> {
    value.ok_or(Failure(C4_ERROR_INTERNAL))
}

/// Judges each move of a game against the best one. The game is the `count` moves in `columns`, from the
/// empty board of the table and under its rules, and need not be finished. `moves` has room for `count`
/// entries. The budget is for each of the searches, of which a move takes several.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn c4_search_review(
    search: Option<&mut C4Search>,
    table: *const C4Table,
    columns: *const u8,
    count: usize,
    moves: *mut C4ReviewedMove,
) -> C4Status {
    guard(|| {
        let usable = !columns.is_null() && !moves.is_null() && isize::try_from(count).is_ok();
        ensure(usable)?;
        let search = &mut given(search)?.search;
        // SAFETY: the pointers are valid or null, by the header's contract.
        let (open, columns) =
            unsafe { (Open::load(table)?, slice::from_raw_parts(columns, count)) };
        let mut reviewer = Reviewer::new(GameOf::from_columns(
            open.board()?,
            columns.iter().copied(),
        )?);
        // Collected here, since a call that fails writes nothing.
        let mut found = [Entry::default(); MOST_PLIES];
        let found = known(found.get_mut(..count))?;
        open.with_tables(|tables| Exact { search, tables }.review(&mut reviewer, found))?;
        let is_mistake = |entry: &Entry| (entry.verdict == C4_MISTAKE).then_some(Verdict::Mistake);
        let deciding = review::deciding_move(found.iter().map(is_mistake));
        for (index, entry) in found.iter().enumerate() {
            let reviewed = C4ReviewedMove {
                held_by: entry.held_by as _,
                verdict: entry.verdict,
                score: entry.score,
                best_score: entry.best_score,
                best_column: entry.best_column,
                deciding: deciding == Some(index),
                reserved: [0; _],
            };
            // SAFETY: `moves` has room for `count` entries, by the header's contract.
            unsafe { moves.add(index).write(reviewed) };
        }
        Ok(())
    })
}
