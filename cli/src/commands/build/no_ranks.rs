//! `build --mpi` in a program that was compiled without it.

use super::Args;
use anyhow::{Result, bail};
use c4_reader::Board;

pub fn run(_: &Args, _: Board) -> Result<()> {
    bail!(
        "this c4-cli has no MPI; install your system's MPI, and then run \
         `cargo install --locked --path cli --features mpi` in the clone"
    )
}
