//! The benchmarks, one subcommand each. `bench/run` builds and starts this program.

mod batch;
mod builds;
mod cluster;
mod files;
mod peers;
mod probes;
mod python;
mod teaching;
mod venv;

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
    /// Simulates a build on many ranks
    Cluster(cluster::Options),
    /// Times the paper's solver beside a build
    Paper(builds::PaperOptions),
    /// Times probes of a table on each kind of storage, and counts the pages they read
    Probes(probes::Options),
    /// Times batches of probes beside single ones
    Batch(batch::Options),
    /// Times the Python package's `score_batch` beside the Rust batch
    Arrays(python::ArraysOptions),
    /// Times a fresh install of the Python package beside `bitbully`
    Python(python::LoopsOptions),
    /// Times c4 and two other solvers on the same positions of the 7x6 board
    Peers(peers::Options),
    /// Measures tricky play, and checks drills, puzzles and explanations against the exact 7x6 table
    Teaching(teaching::Options),
}

fn main() -> anyhow::Result<()> {
    match Benchmark::parse() {
        Benchmark::Kernel(options) => builds::kernel(&options),
        Benchmark::Builds(options) => builds::whole(&options),
        Benchmark::Cluster(options) => cluster::run(&options),
        Benchmark::Paper(options) => builds::beside_paper(&options),
        Benchmark::Probes(options) => probes::run(&options),
        Benchmark::Batch(options) => batch::run(&options),
        Benchmark::Arrays(options) => python::arrays(&options),
        Benchmark::Python(options) => python::loops(&options),
        Benchmark::Peers(options) => peers::run(&options),
        Benchmark::Teaching(options) => teaching::run(&options),
    }
}
