//! Plays a perfect game from a table in flash, and prints each position with its score.

#![no_std]
#![no_main]

use c4_firmware::{Failure, finish, mark_stack, print_line};
use c4_reader::{MAX_PLIES, Position, Table};

macro_rules! table {
    () => {
        include_bytes!(env!("C4_FLASH_TABLE"))
    };
}

#[unsafe(link_section = ".table")]
static TABLE: [u8; table!().len()] = *table!();

/// The best column with its score.
fn best_move(table: &Table<&[u8]>, position: &Position) -> Result<(i8, u8), Failure> {
    let mut best = (i8::MIN, 0);
    mark_stack();
    for column in 0..table.board().width() {
        if let Ok(next) = &position.play(column) {
            let score = match next.final_score() {
                Some(score) => score,
                None => table.probe_score(next).map_err(|_| "a probe failed")?,
            };
            best = best.max((-score.get(), column));
        }
    }
    Ok(best)
}

fn play(moves: &mut heapless::Vec<u8, MAX_PLIES>) -> Result<(), Failure> {
    // Opaque to the compiler, which would otherwise fit the reader to this one table.
    let bytes = core::hint::black_box(&TABLE[..]);
    let table = Table::new(bytes).map_err(|_| "the table in flash is damaged")?;
    let mut position = Position::new(table.board());
    loop {
        if let Some(score) = position.final_score() {
            print_line(moves, score.get().into());
            return Ok(());
        }
        let (score, column) = best_move(&table, &position)?;
        print_line(moves, score.into());
        moves.push(b'1' + column).map_err(|_| "too many moves")?;
        position = position.play(column).map_err(|_| "an illegal move")?;
    }
}

#[cortex_m_rt::entry]
fn main() -> ! {
    static mut MOVES: heapless::Vec<u8, MAX_PLIES> = heapless::Vec::new();
    finish(play(MOVES))
}
