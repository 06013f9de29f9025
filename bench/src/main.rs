//! The benchmarks, one subcommand each. `bench/run` builds and starts this program.

mod files;
mod peers;

use clap::Parser;

/// Benchmarks of c4. Results go to stdout as Markdown tables.
#[derive(Parser)]
#[command(bin_name = "bench/run")]
enum Benchmark {
    /// Times c4 and two other solvers on the same positions of the 7x6 board
    Peers(peers::Options),
}

fn main() -> anyhow::Result<()> {
    match Benchmark::parse() {
        Benchmark::Peers(options) => peers::run(&options),
    }
}
