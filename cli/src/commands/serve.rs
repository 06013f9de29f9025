//! `serve`: answers over HTTP until it is stopped.

use crate::{
    console::note,
    units::{parse_seconds, parse_size},
};
use anyhow::{Context, Result};
use c4_server::{Error, Options, Server};
use std::{num::NonZeroUsize, path::PathBuf, time::Duration};

#[derive(clap::Args)]
#[command(after_help = "Example:\n  c4-cli serve &\n  curl 'http://127.0.0.1:8004/solve?pos=44'")]
pub struct Args {
    /// The address to listen on; 0.0.0.0 is every network of this machine
    #[arg(long, default_value = "127.0.0.1")]
    host: String,
    /// The port; 0 takes any free one
    #[arg(long, default_value_t = 8004)]
    port: u16,
    /// A table of any board; repeat it for more. The first gives the default board [default: $C4_TABLE,
    /// else ./7x6.c4t]
    #[arg(short, long, value_name = "FILE")]
    table: Vec<PathBuf>,
    /// Also serve the web page in this folder, and to that page the tables that are named
    #[arg(long, value_name = "FOLDER")]
    site: Option<PathBuf>,
    /// The most time for a request [default: 10]
    #[arg(long, value_name = "SECONDS", value_parser = parse_seconds)]
    time: Option<Duration>,
    /// The searches that run at a time [default: one for each core]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=256))]
    threads: Option<u16>,
    /// The searches that may wait for their turn [default: 64]
    #[arg(long, value_name = "N")]
    queue: Option<u16>,
    /// The most memory for each running search [default: 128MiB]
    #[arg(long, value_name = "SIZE", value_parser = parse_size)]
    memory: Option<u64>,
    /// The score of a full column in /solve; Pascal Pons's program has -1000 [default: 100]
    #[arg(long, value_name = "SCORE", allow_negative_numbers = true)]
    full_column: Option<i32>,
}

pub fn run(args: Args) -> Result<()> {
    let mut options = Options::default();
    options.tables = args.table;
    options.site = args.site;
    options.time = args.time.unwrap_or(options.time);
    let threads = args.threads.and_then(|n| NonZeroUsize::new(n.into()));
    options.searches = threads.unwrap_or(options.searches);
    options.queue = args.queue.map_or(options.queue, usize::from);
    options.memory = args.memory.unwrap_or(options.memory);
    options.full_column = args.full_column.unwrap_or(options.full_column);
    let server = match Server::bind((args.host.as_str(), args.port), options) {
        bound @ Err(Error::Listen(_)) => {
            bound.with_context(|| format!("{}:{}", args.host, args.port))?
        }
        bound => bound?,
    };
    let address = server.address();
    note(format_args!("Listening on http://{address}"));
    let who = if address.ip().is_loopback() {
        "any program or web page on this machine"
    } else {
        "anyone who can reach this address"
    };
    note(format_args!(
        "There is no authentication: {who} may ask. Ctrl-C stops."
    ));
    server.run();
    Ok(())
}
