//! The benchmarks, one subcommand each. `bench/run` builds and starts this program.

mod builds;
mod files;
mod peers;
mod probes;

use clap::Parser;

/// The allocator of `c4-cli`.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

/// Benchmarks of c4. Results go to stdout as Markdown tables.
#[derive(Parser)]
#[command(bin_name = "bench/run")]
enum Benchmark {
    /// Times the solver's kernel on its default and its portable path
    Kernel(builds::KernelOptions),
    /// Times whole builds
    Builds(builds::Options),
    /// Times the paper's solver beside a build
    Paper(builds::PaperOptions),
    /// Times probes of a table on each kind of storage, and counts the pages they read
    Probes(probes::Options),
    /// Times c4 and two other solvers on the same positions of the 7x6 board
    Peers(peers::Options),
}

fn main() -> anyhow::Result<()> {
    match Benchmark::parse() {
        Benchmark::Kernel(options) => builds::kernel(&options),
        Benchmark::Builds(options) => builds::whole(&options),
        Benchmark::Paper(options) => builds::beside_paper(&options),
        Benchmark::Probes(options) => probes::run(&options),
        Benchmark::Peers(options) => peers::run(&options),
    }
}
