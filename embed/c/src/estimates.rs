//! What the network says of positions and games that cannot be proven. A chip has none of this.

use crate::{
    analysis::{C4Analysis, C4Limits, analyse, put_findings},
    search::C4Search,
    state::{C4State, unpacked},
    status::{C4Status, ensure, given, guard, put},
    table::{C4Table, Open},
};
use c4_reader::{Doubt, Estimate, internal::Findings, notation::AnyGame, review};
use core::{array, slice};

/// The chances of how a game ends if this library plays both sides, in percent. They are not proven.
#[repr(C)]
pub struct C4Estimate {
    /// If not, the rest is 0: the outcome is proven, the column cannot be played, the network does not know the
    /// board, or it had no time.
    pub exists: bool,
    /// The chance of a win.
    pub win: u8,
    /// That of a draw.
    pub draw: u8,
    /// That of a loss.
    pub loss: u8,
}

/// What is estimated of a position.
#[repr(C)]
pub struct C4Estimates {
    /// For the side to move.
    pub position: C4Estimate,
    /// For the side that drops in each column.
    pub columns: [C4Estimate; 64],
    /// The columns that both sides are expected to play, from the column of the `C4Analysis` on.
    pub expected_line: [u8; 16],
    /// How many of those there are; 0 if the position has no estimate.
    pub expected_count: u8,
}

/// A move of a game that seems to be a mistake.
#[repr(C)]
pub struct C4Doubt {
    /// Its number in the game, from 1.
    pub number: u8,
    /// Its column.
    pub column: u8,
    /// The column that seems best.
    pub better: u8,
    /// The points that it seems to have cost its side, where a win has 1 and a draw a half.
    pub fall: f32,
}

// C4.cs reads these by their bytes.
const _: () = assert!(size_of::<C4Analysis>() == 133 && size_of::<C4Estimates>() == 277);

impl From<Option<Estimate>> for C4Estimate {
    fn from(estimate: Option<Estimate>) -> Self {
        let [win, draw, loss] = estimate.map_or([0; 3], Estimate::percent);
        let exists = estimate.is_some();
        Self {
            exists,
            win,
            draw,
            loss,
        }
    }
}

/// As `c4_state_search_analyse`, and also the `estimates` of what is not proven. Those are for the plain rules, and
/// 4 to 16 columns. The library for a chip does not have this function.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn c4_state_search_estimate(
    search: Option<&mut C4Search>,
    table: *const C4Table,
    state: Option<&C4State>,
    limits: Option<&C4Limits>,
    analysis: *mut C4Analysis,
    estimates: *mut C4Estimates,
) -> C4Status {
    guard(|| {
        ensure(!analysis.is_null() && !estimates.is_null())?;
        // SAFETY: the pointers are valid or null, by the header's contract.
        unsafe {
            analyse(search, table, &unpacked(state)?, limits, &mut |findings| {
                put_findings(findings, analysis)?;
                put(estimates, estimates_of(findings))
            })
        }
    })
}

fn estimates_of(findings: &Findings) -> C4Estimates {
    let line = findings.expected_line().unwrap_or_default();
    C4Estimates {
        position: findings.estimate().into(),
        columns: array::from_fn(|column| findings.column_estimate(column as u8).into()),
        expected_line: array::from_fn(|index| line.get(index).copied().unwrap_or_default()),
        expected_count: line.len() as u8,
    }
}

/// The moves of a game that seem to be mistakes, the costliest first. It is for a game that is too hard for
/// `c4_search_review`, and takes it in the same way. The time of the `limits` is for the whole game, and their flags
/// must be 0. `doubts` has room for `count` entries, and `found` gets how many it has then. The library for a chip
/// does not have this function.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn c4_search_doubtful(
    search: Option<&mut C4Search>,
    table: *const C4Table,
    columns: *const u8,
    count: usize,
    limits: Option<&C4Limits>,
    doubts: *mut C4Doubt,
    found: *mut usize,
) -> C4Status {
    guard(|| {
        let (C4Search { search, clock }, limits) = (given(search)?, given(limits)?);
        let are_usable = !columns.is_null() && !doubts.is_null() && !found.is_null();
        ensure(are_usable && isize::try_from(count).is_ok() && limits.flags == 0)?;
        // SAFETY: the pointers are valid or null, by the header's contract.
        let (open, columns, memory) = unsafe {
            (
                Open::load(table)?,
                slice::from_raw_parts(columns, count),
                limits.memory()?,
            )
        };
        let game = AnyGame::from_columns(open.board()?, columns.iter().copied())?;
        let elapsed = given(crate::platform::stopwatch(*clock))?;
        let list = review::doubts(&game, count, |analysis, moves_left| {
            let began = elapsed();
            let time = limits.time().saturating_sub(began) / moves_left;
            let since = || elapsed().saturating_sub(began);
            open.with_tables(|tables| search.using(tables).analyse(analysis, time, &since, memory))
        })?;
        for (index, doubt) in list.iter().enumerate() {
            // SAFETY: `doubts` has room for `count` entries, and no move has two.
            unsafe { doubts.add(index).write(doubt.into()) };
        }
        // SAFETY: it is valid, by the header's contract.
        unsafe { put(found, list.len()) }
    })
}

impl From<&Doubt> for C4Doubt {
    fn from(doubt: &Doubt) -> Self {
        Self {
            number: doubt.number(),
            column: doubt.column,
            better: doubt.better,
            fall: doubt.fall() as f32,
        }
    }
}
