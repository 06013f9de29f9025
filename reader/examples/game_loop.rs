//! A game loop that never stalls: each frame gives the search a fixed number of nodes, and a move
//! is due after a fixed number of frames. The machine plays both sides.
//!
//! `cargo run --release -p c4-reader --example game_loop [TABLE]`

use c4_reader::{Board, Position, Search, Table};
use std::{env, error::Error, fs};

const NODES_PER_FRAME: u64 = 50_000;
const FRAMES_PER_MOVE: u32 = 30;

fn main() -> Result<(), Box<dyn Error>> {
    let bytes = env::args_os().nth(1).map(fs::read).transpose()?;
    let table = match &bytes {
        Some(bytes) => Table::new(bytes)?,
        None => Table::empty(Board::STANDARD),
    };
    let mut memory = vec![0; 1 << 20];
    let mut search = Search::new(&mut memory);
    search.set_budget(Some(NODES_PER_FRAME));

    let mut position = Position::new(table.board());
    let mut frames = 0;
    while !position.is_over() {
        // A game would read input and draw here.
        frames += 1;
        // The search remembers the earlier frames, so each call gets further than the last.
        let choice = search.choose_move(&table, &position)?;
        if choice.proven || frames == FRAMES_PER_MOVE {
            println!(
                "move {:2}: column {}, {} in frame {frames}",
                position.ply() + 1,
                choice.column + 1,
                if choice.proven {
                    "proven best"
                } else {
                    "best so far"
                },
            );
            position = position.play(choice.column)?;
            frames = 0;
        }
    }
    match position.winner() {
        Some(player) => println!("{player:?} player wins"),
        None => println!("Draw"),
    }
    Ok(())
}
