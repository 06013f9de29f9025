//! A game loop that never stalls: each frame gives the opponent 2 ms, and its move is due after a fixed
//! number of frames. The machine plays both sides.
//!
//! `cargo run --release -p c4-reader --example game_loop [TABLE]`

use c4_reader::{Board, Level, Opponent, Position, Search, Table};
use std::{
    env,
    error::Error,
    fs,
    time::{Duration, Instant},
};

const TIME_PER_FRAME: Duration = Duration::from_millis(2);
const FRAMES_PER_MOVE: u32 = 60;

fn main() -> Result<(), Box<dyn Error>> {
    let bytes = env::args_os().nth(1).map(fs::read).transpose()?;
    let table = match &bytes {
        Some(bytes) => Table::new(bytes)?,
        None => Table::empty(Board::STANDARD),
    };
    let (mut memory, mut tree) = (vec![0; 1 << 20], vec![0; 1 << 18]);
    let mut search = Search::new(&mut memory);
    let mut opponent = Opponent::new(Level::PERFECT, 1);

    let mut position = Position::new(table.board());
    let mut frames = 0;
    while !position.is_over() {
        // A game would read input and draw here.
        frames += 1;
        // The opponent keeps its analysis, so each frame goes on where the last stopped.
        let (analysis, began) = (opponent.analysis(&position), Instant::now());
        let query = search.using(&table);
        query.analyse(analysis, TIME_PER_FRAME, &|| began.elapsed(), &mut tree)?;
        if (analysis.is_proven() || frames == FRAMES_PER_MOVE)
            && let Some(choice) = opponent.play(&position)
        {
            let (number, column) = (position.ply() + 1, choice.column + 1);
            let how = if choice.proven { "proven" } else { "guessed" };
            println!("move {number:2}: column {column}, {how} in frame {frames}");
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
