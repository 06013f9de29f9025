//! Simulates a build on many ranks, from the measured sizes and times of one solve.

use anyhow::Result;
use c4_reader::Board;

#[derive(clap::Args)]
pub struct Options {
    /// The board to solve
    board: Board,
    /// The numbers of ranks
    #[arg(default_values_t = [1, 2, 4, 16, 64, 256, 1024], value_parser = clap::value_parser!(u16).range(1..))]
    ranks: Vec<u16>,
}

pub fn run(options: &Options) -> Result<()> {
    let ranks = Vec::from_iter(options.ranks.iter().copied().map(usize::from));
    let simulated = c4_builder::simulate(&c4_builder::Options::new(options.board), &ranks)?;
    println!("| Ranks | Time | Busy | Bytes lent | For each byte solved | Most on a rank |");
    println!("|---:|---:|---:|---:|---:|---:|");
    for one in simulated {
        println!(
            "| {} | {:.2} s | {:.0}% | {} | {:.2} | {:.0} MB |",
            one.ranks,
            one.seconds,
            100.0 * one.work / (one.seconds * one.ranks as f64),
            one.bytes_lent,
            one.bytes_lent as f64 / one.bytes_solved as f64,
            one.peak_bytes as f64 / 1e6,
        );
    }
    Ok(())
}
