//! Probes a table of any size on a card, through one sector of RAM, and prints outcomes.

#![no_std]
#![no_main]

use c4_firmware::{Card, Failure, answer_lines, finish, mark_stack};
use c4_reader::{SECTOR, Table};

fn probe(buffer: &mut [u8; SECTOR]) -> Result<(), Failure> {
    let table = Table::from_read_at(Card::mount(), buffer).map_err(|_| "no table on the card")?;
    answer_lines(table.board(), |position| {
        mark_stack();
        Ok(table.probe(position).map_err(|_| "a probe failed")? as i8)
    })
}

#[cortex_m_rt::entry]
fn main() -> ! {
    static mut BUFFER: [u8; SECTOR] = [0; SECTOR];
    finish(probe(BUFFER))
}
