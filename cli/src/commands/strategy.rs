//! `strategy`: writes the moves that a device cannot find within its budget.

use anyhow::{Result, bail};

#[derive(clap::Args)]
pub struct Args {}

pub fn run(_: Args) -> Result<()> {
    bail!("not available yet")
}
