//! The reader's review of a game. `lib/review.js` is the other side.

use crate::{
    replay::{Replay, say_list},
    shared::{Bits, Reading, export, refuse, say, unpack},
    value::encode,
};
use c4_reader::{SearchError, notation::GameOf, review::Reviewer};
use core::slice;

/// Reviews a game back to its move `from`. The `len` numbers are its `moves` columns, and then the
/// answers so far.
///
/// It is [replayed](Replay::run). If the newest answer has completed a move, that move is said as JSON.
///
/// # Safety
///
/// There must be `len` numbers at `numbers`, apart from `reading`.
#[unsafe(no_mangle)]
unsafe extern "C" fn review(
    board: u32,
    numbers: *const i16,
    len: usize,
    moves: usize,
    from: usize,
    with_advice: bool,
    reading: &mut Reading,
) -> i32 {
    // SAFETY: the host changes no memory until this returns.
    let (columns, answers) = unsafe { slice::from_raw_parts(numbers, len) }.split_at(moves);
    export(|| {
        let columns = columns.iter().map(|&column| column as u8);
        let game = GameOf::from_columns(unpack(board)?, columns).map_err(refuse)?;
        Replay::run(answers, reading, |replay| {
            judge_moves(game, from, with_advice, replay)
        })
    })
}

fn judge_moves(
    game: GameOf<Bits>,
    from: usize,
    with_advice: bool,
    replay: &mut Replay,
) -> Result<(), SearchError> {
    let mut reviewer = Reviewer::new(game);
    while reviewer.moves_left() > from
        && let Some(judged) = reviewer.judge_previous(replay)?
    {
        let advice = if with_advice {
            Some((judged.best_column(replay)?, judged.held_by(replay)?))
        } else {
            None
        };
        // Every move takes at least one answer, so any other has been said by an earlier call.
        if !replay.is_used_up() {
            continue;
        }
        let (played, best) = (encode(judged.played), encode(judged.best));
        let ply = reviewer.moves_left();
        say(&format_args!(
            r#"{{"ply":{ply},"played":{played},"best":{best}"#
        ));
        if let Some(verdict) = judged.verdict {
            say(&format_args!(r#","verdict":"{verdict}""#));
        }
        if let Some((best_column, held_by)) = advice {
            if let Some(column) = best_column {
                say(&format_args!(r#","bestColumn":{column}"#));
            }
            say(&r#","heldBy":"#);
            say_list(&mut held_by.iter().copied());
        }
        say(&"}");
    }
    Ok(())
}
