//! `trim`: writes a smaller table from a larger one, and says what it kept.

use crate::{
    console::note,
    meter::Meter,
    replace, signals,
    table_file::{contents, naming},
    units::{self, parse_seconds, parse_size},
    words::{LayoutArg, ValuesArg},
};
use anyhow::Result;
use c4_builder::{Error, Trim};
use c4_engine::MappedFile;
use std::{path::PathBuf, time::Duration};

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
    /// Store the same values in about half the bytes. It takes several times as long as the build,
    /// and if it is stopped, the same command resumes it
    #[arg(long)]
    compact: bool,
    /// The threads that work [default: one for each core]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=1024))]
    threads: Option<u16>,
    /// The time between the checkpoints of --compact [default: 30]
    #[arg(long, value_name = "SECONDS", value_parser = parse_seconds, requires = "compact")]
    checkpoint_every: Option<Duration>,
    #[command(flatten)]
    replace: replace::Args,
}

pub fn run(args: Args) -> Result<()> {
    let mut trim = Trim::default();
    trim.max_ply = args.max_ply;
    trim.max_size = args.max_size;
    trim.values = args.values.map(Into::into);
    trim.layout = args.layout.into();
    trim.compact = args.compact;
    trim.threads = Some(crate::limits::threads(args.threads));
    trim.checkpoint_every = args.checkpoint_every;

    let bytes = MappedFile::open(&args.table)?;
    args.replace.confirm_unless_input(&args.out, &args.table)?;
    let stopped = format!(
        "Stopped. The same command resumes from the last checkpoint; to give up, delete {}.build.",
        args.out.display()
    );
    if args.compact {
        let saving = "Saving a checkpoint; Ctrl-C again stops without it.".to_owned();
        trim.stop = Some(signals::ask_to_stop(saving, stopped.clone()));
    }
    let mut meter = Meter::new();
    let result = c4_builder::trim_owned(bytes, &trim, &args.out, |progress| meter.report(progress));
    drop(meter);
    if matches!(result, Err(Error::Stopped)) {
        note(stopped);
        signals::end_interrupted();
    }
    result.map_err(naming(&args.table))?;
    let info = c4_builder::info(&MappedFile::open(&args.out)?).map_err(naming(&args.out))?;
    note(format_args!(
        "Wrote {} ({}): {}.",
        args.out.display(),
        units::size(info.bytes),
        contents(&info)
    ));
    Ok(())
}
