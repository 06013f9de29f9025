//! The reader's analysis, a step at a time. `lib/analysis.js` is the other side.
//!
//! An analysis holds no addresses, so JavaScript keeps its bytes between calls, and several may be
//! under way at once. Times are in milliseconds.

use crate::{
    host::now,
    shared::{export, position, refuse, say},
    solve::Arena,
};
use c4_reader::{Analysis, Bounds, Goal, Level, Values};
use core::{mem::MaybeUninit, time::Duration};

/// By the numbers that JavaScript passes.
const GOALS: [Goal; 4] = [Goal::Value, Goal::BestMove, Goal::BestMoves, Goal::Columns];

/// The playouts between two looks at the clock.
const CLOCK_PLAYOUTS: u32 = 16;

/// The size of an [`Analysis`].
#[unsafe(no_mangle)]
extern "C" fn analysis_len() -> usize {
    size_of::<Analysis>()
}

#[unsafe(no_mangle)]
extern "C" fn begin_analysis(
    analysis: &mut MaybeUninit<Analysis>,
    goal: usize,
    is_weak: bool,
    board: u32,
    first: u128,
    second: u128,
) -> i32 {
    export(|| {
        let goal = GOALS.get(goal).ok_or_else(|| refuse("no such goal"))?;
        let values = if is_weak {
            Values::Outcomes
        } else {
            Values::Scores
        };
        analysis.write(Analysis::new(
            position(board, first, second)?,
            *goal,
            values,
        ));
        Ok(0)
    })
}

/// Searches for at most `time`, and gives 1 if the goal is then reached.
///
/// # Safety
///
/// The arena must have gone through `start_search`.
#[unsafe(no_mangle)]
unsafe extern "C" fn prove(
    analysis: &mut Analysis,
    arena: &mut Arena,
    tables: u32,
    time: f64,
) -> i32 {
    export(|| {
        // SAFETY: the caller has started the search.
        unsafe { arena.ask(tables, (None, now() + time), |query| query.prove(analysis)) }?;
        Ok(analysis.is_proven().into())
    })
}

/// The part of `time` that is for playouts.
#[unsafe(no_mangle)]
extern "C" fn playout_time(time: u32) -> u32 {
    Analysis::playout_time(Duration::from_millis(time.into())).as_millis() as u32
}

#[unsafe(no_mangle)]
extern "C" fn play_out(analysis: &mut Analysis, arena: &mut Arena, time: f64) -> i32 {
    let end = now() + time;
    let goes_on = |playouts: u32| !(playouts + 1).is_multiple_of(CLOCK_PLAYOUTS) || now() < end;
    analysis.play_out(&mut arena.playouts, goes_on);
    0
}

/// The column that a level plays.
#[unsafe(no_mangle)]
extern "C" fn analysis_move(analysis: &Analysis, level: u8, random: u64) -> i32 {
    export(|| {
        let level = Level::new(level).ok_or_else(|| refuse("a level is from 1 to 5"))?;
        let column = analysis.move_at(level, random);
        Ok(column.ok_or_else(|| refuse("the game is over"))?.into())
    })
}

/// Says what is known, as JSON.
#[unsafe(no_mangle)]
extern "C" fn say_analysis(analysis: &Analysis) -> i32 {
    let say_bounds = |bounds: Bounds| {
        say(&format_args!(
            r#"{{"bounds":[{},{}]"#,
            bounds.low(),
            bounds.high()
        ));
        if let Some(outcome) = bounds.outcome() {
            say(&format_args!(r#","outcome":"{outcome}""#));
        }
    };
    say_bounds(analysis.bounds());
    say(&format_args!(r#","proven":{}"#, analysis.is_proven()));
    if let Some(choice) = analysis.choice() {
        say(&format_args!(r#","best":{}"#, choice.column));
    }
    say(&r#","columns":["#);
    for column in 0..analysis.position().board().width() {
        say(&if column == 0 { "" } else { "," });
        match analysis.column(column) {
            Some(bounds) => {
                say_bounds(bounds);
                say(&format_args!(r#","isBest":{}}}"#, analysis.is_best(column)));
            }
            None => say(&"null"),
        }
    }
    say(&"]}");
    0
}
