//! Probes a table of any size on a card, through one sector of RAM, and prints outcomes.

#![no_std]
#![no_main]

use c4_firmware::{Card, Failure, answer_lines, finish, mark_stack};
use c4_reader::{SECTOR, Table};

/// Is printed if a probe fails. Damage in one place leaves the rest of a table usable.
const NO_VALUE: i8 = i8::MIN;

fn probe(buffer: &mut [u8; SECTOR]) -> Result<(), Failure> {
    let table = Table::from_read_at(Card::mount(), buffer).map_err(|_| "no table on the card")?;
    #[cfg(feature = "unchecked")]
    let table = table.unchecked();
    answer_lines(table.board(), |position| {
        mark_stack();
        Ok(table
            .probe(position)
            .map_or(NO_VALUE, |outcome| outcome as i8))
    })
}

#[cortex_m_rt::entry]
fn main() -> ! {
    static mut BUFFER: [u8; SECTOR] = [0; SECTOR];
    finish(probe(BUFFER))
}
