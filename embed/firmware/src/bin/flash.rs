//! Plays a perfect game from a table in flash, and prints each position with its score.

#![no_std]
#![no_main]

use c4_firmware::{Failure, finish, print_line};
use c4_reader::{MAX_PLIES, Position, Table};

macro_rules! table {
    () => {
        include_bytes!("../../../../tests/tables/v1-5x4-exact-small.c4t")
    };
}

#[unsafe(link_section = ".table")]
static TABLE: [u8; table!().len()] = *table!();

fn play() -> Result<(), Failure> {
    // Opaque to the compiler, which would otherwise fit the reader to this one table.
    let bytes = core::hint::black_box(&TABLE[..]);
    let table = Table::new(bytes).map_err(|_| "the table in flash is damaged")?;
    let mut position = Position::new(table.board());
    let mut moves = heapless::Vec::<u8, MAX_PLIES>::new();
    while !position.is_over() {
        let mut best = (i8::MIN, 0, position);
        for column in 0..table.board().width() {
            let Ok(next) = position.play(column) else {
                continue;
            };
            let score = match next.final_score() {
                Some(score) => -score,
                None => -table.probe_score(&next).map_err(|_| "a probe failed")?,
            };
            if score.get() > best.0 {
                best = (score.get(), column, next);
            }
        }
        print_line(&moves, best.0.into());
        moves
            .push(b'1' + best.1)
            .map_err(|_| "the game is too long")?;
        position = best.2;
    }
    print_line(
        &moves,
        position.final_score().map_or(0, |score| score.get().into()),
    );
    Ok(())
}

#[cortex_m_rt::entry]
fn main() -> ! {
    finish(play())
}
