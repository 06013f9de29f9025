//! The player of `--strategy`, and the flags that do not go with its file.

use super::args::Args;
use crate::{commands::strategy, units, words::BoardArg};
use anyhow::{Context, Result, ensure};
use c4_engine::strategy::Device;
use c4_reader::{Rules, strategy::Strategy};
use std::path::Path;

pub fn open(path: &Path, args: &Args) -> Result<Device<'static>> {
    let name = path.display();
    // The bytes are needed until the program ends.
    let bytes = strategy::read(path).with_context(|| format!("cannot read {name}"))?;
    let strategy = Strategy::new(bytes.leak()).with_context(|| name.to_string())?;
    let (board, limits) = (strategy.board(), strategy.limits());
    let wanted = args.solver.board.as_ref().map(BoardArg::any).transpose()?;
    let wanted = wanted.unwrap_or(board.into());
    ensure!(
        wanted.rules() == Rules::PLAIN,
        "a strategy plays only by the plain rules, which {wanted} does not have; drop --strategy"
    );
    ensure!(
        wanted == board.into(),
        "{name} is a strategy for {board}, but the board is {wanted}; drop --board"
    );
    ensure!(
        args.budget
            .is_none_or(|nodes| nodes >= limits.nodes().into()),
        "{name} needs {} nodes a move; drop --budget, or make a strategy for that budget",
        limits.nodes()
    );
    ensure!(
        args.solver.memory >= limits.bytes(),
        "{name} needs {} of memory; raise --memory, or make a strategy for less",
        units::size(limits.bytes())
    );
    let tablebase = args.solver.named_tablebase(wanted)?;
    Ok(Device::new(strategy, tablebase, args.budget))
}
