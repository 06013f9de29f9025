//! `verify`: reads a whole table and fails at the first damage, naming its ply.

use crate::{
    meter::Meter,
    table_file::{naming, note_old_format},
};
use anyhow::Result;
use c4_engine::MappedFile;
use std::{
    io::{self, Write},
    path::PathBuf,
};

#[derive(clap::Args)]
pub struct Args {
    /// The table to check
    table: PathBuf,
}

pub fn run(args: Args) -> Result<()> {
    let bytes = MappedFile::open(&args.table)?;
    let mut meter = Meter::new();
    let verified = c4_builder::verify(&bytes, |progress| meter.report(progress))
        .map_err(naming(&args.table))?;
    drop(meter);
    writeln!(
        io::stdout(),
        "{}: ok; {} blocks are sound and {} sampled positions agree with their children",
        c4_records::printable(&args.table.to_string_lossy()),
        verified.blocks,
        verified.positions
    )?;
    note_old_format(&c4_builder::info(&bytes)?, &args.table);
    Ok(())
}
