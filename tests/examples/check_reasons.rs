//! Checks the reasons of many searches against a table of scores that is too large for the tests to build.
//!
//! ```text
//! cargo run --release -p c4-tests --example check_reasons 7x6-exact.c4t 100
//! ```
//!
//! The number is that of the random games. A search starts from each of their positions.

use c4_engine::MappedFile;
use c4_reader::Table;
use c4_tests::{
    reasons::{Effort, check_reasons},
    tables::random_positions,
};
use fastrand::Rng;
use std::{env, error::Error, path::Path};

fn main() -> Result<(), Box<dyn Error>> {
    let [_, path, games] = &env::args().collect::<Vec<_>>()[..] else {
        return Err("usage: check_reasons TABLE GAMES".into());
    };
    let file = MappedFile::open(Path::new(path))?;
    let table = Table::new(&file[..])?.unchecked();
    let effort = Effort {
        words: 1 << 14,
        nodes: 20_000,
        colourings: 200,
        last_ply: u32::MAX,
    };
    let starts = random_positions(table.board(), games.parse()?, 1);
    println!(
        "{:?}",
        check_reasons(&table, &starts, effort, &mut Rng::with_seed(1))
    );
    Ok(())
}
