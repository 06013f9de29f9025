//! The player of `--strategy`: the same code, budget and memory as on a device.

use super::Args;
use crate::{commands::strategy, units, words::BoardArg};
use anyhow::{Context, Result, ensure};
use c4_engine::answer::Move;
use c4_reader::{AnyPosition, Board, Rules, strategy::Strategy};
use std::path::Path;

pub struct Device {
    strategy: Strategy<'static>,
    memory: Vec<u64>,
}

impl Device {
    pub fn open(path: &Path, args: &Args) -> Result<Self> {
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
        Ok(Self {
            strategy,
            memory: vec![0; limits.words()],
        })
    }

    pub fn board(&self) -> Board {
        self.strategy.board()
    }

    /// The most nodes of a move.
    pub fn budget(&self) -> u64 {
        self.strategy.limits().nodes().into()
    }

    pub fn choose(&mut self, position: &AnyPosition) -> Result<Move> {
        let position = position
            .fit()
            .context("the position is not on the strategy's board")?;
        let decision = self.strategy.choose_move(&position, &mut self.memory)?;
        Ok(Move {
            column: decision.column,
            proven: decision.proven,
            searched: decision.nodes > 0,
            bounds: None,
        })
    }
}
