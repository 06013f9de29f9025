//! Tricky play. A chip has none of this.

use crate::{
    boards::{Position, Search, Word},
    memory::place,
    opponent::C4Opponent,
    status::{C4Status, guard},
};
use c4_reader::{Bounds, Opponent, Outcome, Query, SearchError, Tables, review::Evaluator};
use core::{cell::OnceCell, ffi::c_void, time::Duration};

/// The least memory of a tricky opponent, in bytes.
pub const C4_TRICKY_MIN_BYTES: usize = 262144;

const _: () = assert!(2 * Opponent::TRAP_NOTES * size_of::<u64>() <= C4_TRICKY_MIN_BYTES);

/// As `c4_opponent_new`, for a player that keeps the outcome and makes an error of the other side likeliest.
/// Until `c4_opponent_think` is done, it plays as level 5. The library for a chip does not have this function.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn c4_opponent_new_tricky(
    memory: *mut c_void,
    len: usize,
    seed: u64,
    opponent: *mut *mut C4Opponent,
) -> C4Status {
    let make = |words: &'static mut [u64]| {
        let (notes, tree) = words.split_at_mut(Opponent::TRAP_NOTES);
        notes.fill(0);
        C4Opponent {
            opponent: Opponent::tricky(seed),
            tree,
            notes,
        }
    };
    // SAFETY: the pointers are valid or null, by the header's contract.
    guard(|| unsafe { place(memory, len, C4_TRICKY_MIN_BYTES, make, opponent) })
}

impl C4Opponent {
    /// Lets a tricky opponent seek its trap, and says whether the limits allowed that.
    pub(crate) fn seek_trap(
        &mut self,
        position: &Position,
        (search, tables): (&mut Search, &dyn Tables),
        time: Duration,
        elapsed: &dyn Fn() -> Duration,
    ) -> Result<bool, SearchError> {
        // Going through the notes does not count as time, or a short frame would never get past them.
        let (left, began) = (time.saturating_sub(elapsed()), OnceCell::new());
        let is_late = &|| {
            let now = elapsed();
            now.saturating_sub(*began.get_or_init(|| now)) >= left
        };
        let timed = &mut Timed {
            search,
            tables,
            is_late,
        };
        match self.opponent.seek_trap(position, timed, self.notes) {
            Err(SearchError::OutOfTime | SearchError::OutOfBudget) => Ok(false),
            sought => sought.map(|()| true),
        }
    }
}

/// Answers exactly, until it is late.
struct Timed<'a> {
    search: &'a mut Search,
    tables: &'a dyn Tables,
    is_late: &'a dyn Fn() -> bool,
}

impl Timed<'_> {
    fn query(&mut self) -> Query<'_, dyn Tables + '_, Word> {
        self.search.using(self.tables).until(self.is_late)
    }
}

impl Evaluator<Word> for Timed<'_> {
    fn value(&mut self, position: &Position) -> Result<Bounds, SearchError> {
        self.query().score(position).map(Bounds::from)
    }

    fn outcome(&mut self, position: &Position) -> Result<Outcome, SearchError> {
        self.query().outcome(position)
    }

    fn best_move(&mut self, position: &Position) -> Result<Option<u8>, SearchError> {
        self.query().best_move(position).map(Some)
    }
}
