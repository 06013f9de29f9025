//! Measures how well an opponent keeps its time. It plays games against itself at random levels, with a
//! new solver for each, so that the growth of a search's memory is timed too.
//!
//!     cargo run --release -p c4-engine --example deadlines

use c4_engine::{Level, Opponent, Position, Solver, Tablebase};
use fastrand::Rng;
use std::{
    error::Error,
    thread,
    time::{Duration, Instant},
};

/// Each limit in milliseconds, with the number of moves that are timed under it.
const RUNS: [(u64, usize); 2] = [(2, 3000), (100, 400)];

/// A move is late if it takes more than this beyond its limit.
const GRACE: Duration = Duration::from_millis(1);

fn main() -> Result<(), Box<dyn Error>> {
    let mut random = Rng::with_seed(1);
    println!("| Board | Threads | Limit | Moves | Cut short | Within 1 ms more | Longest |");
    println!("|---|---:|---:|---:|---:|---:|---:|");
    for board in ["7x6", "9x7"] {
        for threads in [1.try_into()?, thread::available_parallelism()?] {
            for (milliseconds, moves) in RUNS {
                let limit = Duration::from_millis(milliseconds);
                let (mut times, mut unproven) = (Vec::new(), 0);
                while times.len() < moves {
                    let mut solver = Solver::on(Tablebase::new(board.parse()?));
                    solver.set_threads(threads);
                    let level = Level::from_tenths(random.u8(30..=50)).ok_or("no such level")?;
                    let mut opponent = Opponent::new(level, random.u64(..));
                    let mut position = Position::new(solver.board());
                    while !position.is_over() {
                        let began = Instant::now();
                        let choice = solver.play(&mut opponent, &position, limit)?;
                        times.push(began.elapsed());
                        unproven += usize::from(!choice.proven);
                        position = position.play(choice.column)?;
                    }
                }
                let kept = times.iter().filter(|&&time| time <= limit + GRACE).count();
                let share = 100.0 * kept as f64 / times.len() as f64;
                let (moves, longest) = (times.len(), times.iter().max().unwrap_or(&limit));
                println!(
                    "| {board} | {threads} | {limit:?} | {moves} | {unproven} | {share:.2}% | {longest:.1?} |"
                );
            }
        }
    }
    Ok(())
}
