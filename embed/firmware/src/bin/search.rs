//! Searches for what the table on the card leaves out, in 32 KiB of RAM, and prints exact scores.

#![no_std]
#![no_main]

use c4_firmware::{Card, Failure, answer_lines, finish, mark_stack};
use c4_reader::{Position, SECTOR, Search, Table};

const WORDS: usize = 4096;

fn solve(buffer: &mut [u8; SECTOR], memory: &mut [u64]) -> Result<(), Failure> {
    let table = Table::from_read_at(Card::mount(), buffer).map_err(|_| "no table on the card")?;
    let (board, mut search) = (table.board(), Search::new(memory));

    // The deepest search there is, cut short. Its path must fit the memory, and stay off the stack.
    mark_stack();
    search.set_budget(Some(300_000));
    let _ = search.using(&()).outcome(&Position::new(board));
    search.set_budget(None);

    answer_lines(board, |position| {
        // By way of the best move, so that the code for both queries is linked in and checked.
        let column = search.best_move(&table, position);
        let next = column.ok().and_then(|column| position.play(column).ok());
        let score = next.and_then(|next| {
            next.final_score()
                .or_else(|| search.score(&table, &next).ok())
        });
        Ok(-score.ok_or("a search failed")?.get())
    })
}

#[cortex_m_rt::entry]
fn main() -> ! {
    static mut BUFFER: [u8; SECTOR] = [0; SECTOR];
    static mut MEMORY: [u64; WORDS] = [0; WORDS];
    finish(solve(BUFFER, MEMORY))
}
