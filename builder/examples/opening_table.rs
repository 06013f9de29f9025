//! Makes the opening table that is built into `c4-engine`, from a table of the scores of 7x6.
//!
//! ```text
//! c4-cli build --board 7x6 --values exact --max-ply 13 --out early.c4t
//! cargo run --release -p c4-builder --example opening_table early.c4t opening-7x6.c4t
//! ```
//!
//! A crate may have 10 MB. With all plies through 13 it would have 10.8, so ply 11 is left out: its
//! scores follow from one look at each move.

use c4_builder::{Trim, trim};
use std::{env, error::Error, fs, path::Path};

fn main() -> Result<(), Box<dyn Error>> {
    let [_, table, out] = &env::args().collect::<Vec<_>>()[..] else {
        return Err("usage: opening_table TABLE OUT".into());
    };
    let mut opening = Trim::default();
    (opening.max_ply, opening.skip_ply) = (Some(13), Some(11));
    opening.compact = true;
    Ok(trim(fs::read(table)?, &opening, Path::new(out), |_| {})?)
}
