//! `trim`: writes all or a part of a table in the newest format, and says what it kept.

use crate::{
    console::note,
    meter::Meter,
    replace, signals,
    table_file::{contents, naming},
    units::{self, parse_seconds, parse_size},
    words::{LayoutArg, ValuesArg},
};
use anyhow::Result;
use c4_builder::{Error, Progress, Trim};
use c4_engine::MappedFile;
use std::{cell::LazyCell, path::PathBuf, sync::atomic::Ordering::Relaxed, time::Duration};

#[derive(clap::Args)]
#[command(
    after_help = "With no flag but --out, this writes the same values in the newest format, as one file:\n  \
                        c4-cli trim 7x6.c4t --out 7x6.c4t"
)]
pub struct Args {
    /// The table to read
    table: PathBuf,
    /// The table to write, which may be the one that is read; to drop values from that needs --yes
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
    /// Discard a checkpoint that these settings cannot resume; one that they can is still resumed
    #[arg(long)]
    restart: bool,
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
    trim.restart = args.restart;

    let stopped = format!(
        "Stopped. The same command resumes from the last checkpoint; to give up, delete {}.",
        c4_builder::work_folder(&args.out).display()
    );
    let stop = trim.stop.insert(Default::default()).clone();
    // Until a compaction is at work there is nothing to save, and Ctrl-C ends the program as usual.
    let is_asked = LazyCell::new(|| {
        let saving = "Saving a checkpoint; Ctrl-C again stops without it.".to_owned();
        signals::ask_to_stop(saving, stopped.clone())
    });
    args.replace.run(|replace| {
        trim.replace = replace;
        let bytes = MappedFile::open(&args.table)?;
        let mut meter = Meter::new();
        let result = c4_builder::trim(bytes, &trim, &args.out, |news| {
            if args.compact && matches!(news, Progress::Working { .. }) {
                stop.store(is_asked.load(Relaxed), Relaxed);
            }
            meter.report(news);
        });
        drop(meter);
        if matches!(result, Err(Error::Stopped)) {
            note(&stopped);
            signals::end_interrupted();
        }
        result.map_err(naming(&args.table))
    })?;
    let info = c4_builder::info(&MappedFile::open(&args.out)?).map_err(naming(&args.out))?;
    note(format_args!(
        "Wrote {} ({}): {}.",
        args.out.display(),
        units::size(info.bytes),
        contents(&info)
    ));
    Ok(())
}
