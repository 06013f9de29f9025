//! A position with what the network should say of it, as it lies in a file of samples.

use anyhow::{Context, Result};
use c4_reader::{
    AnyBoard, AnyPosition, Network,
    internal::{MOST_COLUMNS, Node, RawPosition},
};

/// A number for each column.
pub type PerColumn = [f32; MOST_COLUMNS];

/// The chances of a win and of a loss, for the side to move.
pub type Chances = [f32; 2];

/// The file is only read where it was written, so it has the processor's order of bytes.
#[derive(Clone, Copy, bytemuck::Pod, bytemuck::Zeroable)]
#[repr(C, packed)]
pub struct Sample {
    mover: u128,
    occupied: u128,
    pub size: [u8; 2],
    pub chances: Chances,
    /// How much each column should be liked, up to 255. All are 0 if no move is better than another.
    pub moves: [u8; MOST_COLUMNS],
}

impl Sample {
    /// The `moves` may have any scale.
    pub fn new(position: &AnyPosition, chances: Chances, moves: PerColumn) -> Self {
        let most = moves.into_iter().fold(f32::EPSILON, f32::max);
        Self {
            mover: position.raw().mover,
            occupied: position.raw().occupied,
            size: [position.board().width(), position.board().height()],
            chances,
            moves: moves.map(|weight| (weight / most * 255.0).round() as u8),
        }
    }

    pub fn position(&self) -> Result<RawPosition<u128>> {
        let board = AnyBoard::new(self.size[0], self.size[1]).context("a sample is damaged")?;
        Ok(RawPosition {
            board: board.geometry(),
            mover: self.mover,
            occupied: self.occupied,
        })
    }

    pub fn mirrored(mut self) -> Result<Self> {
        let board = self.position()?.board;
        (self.mover, self.occupied) = (board.mirror(self.mover), board.mirror(self.occupied));
        self.moves[..self.size[0].into()].reverse();
        Ok(self)
    }
}

// batches.py works out the samples of a file from this.
const _: () = assert!(size_of::<Sample>() == 58);

/// The mean cross-entropy of what the network says of the outcomes.
pub fn loss(samples: &[Sample], network: Network) -> Result<f32> {
    let mut sum = 0.0;
    for sample in samples {
        let (said, [win, loss]) = (
            network.evaluate(&sample.position()?, 0).estimate,
            sample.chances,
        );
        for (chance, said) in [
            (win, said.win()),
            (1.0 - win - loss, said.draw()),
            (loss, said.loss()),
        ] {
            sum -= chance * said.max(f32::EPSILON).ln();
        }
    }
    Ok(sum / samples.len() as f32)
}

/// The columns that do not lose at once. The games here have only such moves, so no side can ever win at once.
pub fn safe_columns(position: &RawPosition<u128>) -> Vec<u8> {
    let moves = Node::new(position).safe_moves(position.board);
    let width = position.board.column_at(position.board.all().ilog2()) + 1;
    (0..width)
        .filter(|&column| moves & position.board.column(column) != 0)
        .collect()
}

/// One of the `columns`, with a chance in proportion to its weight, which must be above 0.
pub fn draw(random: &mut fastrand::Rng, columns: &[u8], weight: impl Fn(u8) -> f32) -> u8 {
    let mut left = random.f32() * columns.iter().map(|&column| weight(column)).sum::<f32>();
    let is_drawn = |column: &&u8| {
        left -= weight(**column);
        left <= 0.0
    };
    *columns.iter().find(is_drawn).unwrap_or(&columns[0])
}
