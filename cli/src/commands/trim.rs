//! `trim`: writes a smaller table from a larger one, and says what it kept.

use crate::{
    console::note,
    meter::Meter,
    replace,
    table_file::{contents, naming},
    units::{self, parse_size},
    words::{LayoutArg, ValuesArg},
};
use anyhow::Result;
use c4_builder::Trim;
use c4_engine::MappedFile;
use std::path::PathBuf;

#[derive(clap::Args)]
pub struct Args {
    /// The table to read
    table: PathBuf,
    /// The table to write, which may be the one that is read
    #[arg(short, long, value_name = "FILE")]
    out: PathBuf,
    /// Keep no ply after this one
    #[arg(long, value_name = "N")]
    max_ply: Option<u8>,
    /// Keep plies from 0 up for as long as they fit in this size, such as 8MB
    #[arg(long, value_name = "SIZE", value_parser = parse_size)]
    max_size: Option<u64>,
    /// What to keep for each position [default: what the table holds]
    #[arg(long)]
    values: Option<ValuesArg>,
    /// Which plies to keep
    #[arg(long, default_value = "full")]
    layout: LayoutArg,
    #[command(flatten)]
    replace: replace::Args,
}

pub fn run(args: Args) -> Result<()> {
    let mut trim = Trim::default();
    trim.max_ply = args.max_ply;
    trim.max_size = args.max_size;
    trim.values = args.values.map(Into::into);
    trim.layout = args.layout.into();

    let bytes = MappedFile::open(&args.table)?;
    // To name the input is to ask for its replacement.
    if args.out.canonicalize().ok() != args.table.canonicalize().ok() {
        args.replace.confirm(&args.out, |_| false)?;
    }
    let mut meter = Meter::new();
    c4_builder::trim_owned(bytes, &trim, &args.out, |progress| meter.report(progress))
        .map_err(naming(&args.table))?;
    drop(meter);
    let info = c4_builder::info(&MappedFile::open(&args.out)?).map_err(naming(&args.out))?;
    note(format_args!(
        "Wrote {} ({}): {}.",
        args.out.display(),
        units::size(info.bytes),
        contents(&info)
    ));
    Ok(())
}
