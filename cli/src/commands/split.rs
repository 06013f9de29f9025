//! `split`: writes a table as pieces and a list of them, which opens as the table does.

use crate::{
    console::note,
    replace,
    table_file::naming,
    units::{self, parse_size},
};
use anyhow::Result;
use c4_builder::Split;
use c4_engine::MappedFile;
use std::path::PathBuf;

#[derive(clap::Args)]
#[command(
    after_help = "The pieces are in the newest format. Those of a list that is replaced are removed.\n\n\
                        Example:\n  c4-cli split 7x6.c4t --size 25MiB --out site/7x6.c4t"
)]
pub struct Args {
    /// The table to read
    table: PathBuf,
    /// The most bytes in a piece, such as 25MiB
    #[arg(long, value_name = "SIZE", value_parser = parse_size)]
    size: u64,
    /// The list to write, which opens as the table does; the pieces go into the same folder
    #[arg(short, long, value_name = "FILE")]
    out: PathBuf,
    #[command(flatten)]
    replace: replace::Args,
}

pub fn run(args: Args) -> Result<()> {
    let mut split = Split::new(args.size);
    let pieces = args.replace.run(|replace| {
        split.replace = replace;
        let bytes = MappedFile::open(&args.table)?;
        c4_builder::split(bytes, &split, &args.out).map_err(naming(&args.table))
    })?;
    let size = units::size(MappedFile::open(&args.out)?.len() as u64);
    note(format_args!(
        "Wrote {} ({size}) in {}, from {}. Keep them in one folder.",
        args.out.display(),
        units::counted(pieces.len() as u64, "piece", "pieces"),
        pieces[0].display(),
    ));
    Ok(())
}
