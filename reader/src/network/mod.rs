//! A small neural network that says how a game is likely to end, and which moves deserve a look.
//!
//! It treats every cell alike and every column alike, so its weights do not depend on the size of the board:
//!
//! ```text
//! each free cell    48 `features`  ->  32 numbers
//! each column       its lowest 8 free cells  ->  96 numbers
//! three times       a column, its two neighbours and the sum of all columns  ->  added to the column
//! each column       ->  the chance that it is the move to play
//! their sum         ->  96 numbers  ->  the chances of a win, a draw and a loss
//! ```
//!
//! All of that is in integers, so every processor gets the same result. `train/model.py` is the same network
//! in floats. It writes the file: a header, and then each `layer` in the order of `forward`.

pub(crate) mod features;
mod forward;
mod layer;
#[cfg(test)]
mod tests;
#[cfg(target_arch = "wasm32")]
mod wasm;
#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
mod x86;

use crate::{
    Estimate,
    rules::{Bitboard, BoardOf, RawPosition, Rules},
};
use core::fmt;
use forward::Outputs;

/// The most columns of a board that it takes.
pub const MOST_COLUMNS: usize = 16;

/// A file begins with this, and then zeros up to [`HEADER_BYTES`]. The digit is the version of the layout.
const MAGIC: &[u8] = b"C4NET1";
const HEADER_BYTES: usize = 64;

/// The weights of the network that guides an [`Analysis`](crate::Analysis) where it cannot prove the best move.
///
/// With the feature `weights`, which is a default, every [`Query`](crate::Query) has [`Network::BUILT_IN`],
/// except on a chip. A program that would rather load them gives a query the bytes of `weights.c4n` with
/// [`guided_by`](crate::Query::guided_by). The network takes 32 KiB of stack.
#[derive(Clone, Copy)]
pub struct Network<'a> {
    weights: &'a [u8],
}

/// What the network says of a position, for the side to move.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Evaluation {
    /// How the game is likely to end.
    pub estimate: Estimate,
    /// For each column, the chance that it is the move to play.
    pub priors: [f32; MOST_COLUMNS],
}

#[cfg(feature = "weights")]
impl Network<'static> {
    /// The weights that come with this crate.
    pub const BUILT_IN: Self = {
        /// No vector of weights then lies across two cache lines.
        #[repr(align(64))]
        struct Aligned<T: ?Sized>(T);
        static FILE: &Aligned<[u8]> = &Aligned(*include_bytes!("../../weights.c4n"));
        Self::new(&FILE.0).expect("weights.c4n has this layout")
    };
}

impl<'a> Network<'a> {
    /// What a query begins with. A chip's flash is spared the weights, even if the feature is on.
    #[cfg(all(feature = "weights", not(target_os = "none")))]
    pub(crate) const DEFAULT: Option<Self> = Some(Network::BUILT_IN);
    #[cfg(not(all(feature = "weights", not(target_os = "none"))))]
    pub(crate) const DEFAULT: Option<Self> = None;

    /// The network in the bytes of a file, unless they are not of this version's layout and length.
    pub const fn new(file: &'a [u8]) -> Option<Self> {
        if file.len() != HEADER_BYTES + forward::BYTES {
            return None;
        }
        let mut index = 0;
        while index < MAGIC.len() {
            if file[index] != MAGIC[index] {
                return None;
            }
            index += 1;
        }
        let weights = file.split_at(HEADER_BYTES).1;
        Some(Self { weights })
    }

    /// Whether it knows a board: the rules are the plain ones, with 4 to 16 columns and at least 4 rows.
    pub fn knows<B: Bitboard>(board: BoardOf<B>) -> bool {
        let is_in_range = (4..=MOST_COLUMNS).contains(&board.width().into()) && board.height() >= 4;
        is_in_range && board.rules() == Rules::PLAIN
    }

    /// What it says of a position on a board that it [knows](Self::knows). Only the `moves` get a chance.
    #[doc(hidden)]
    pub fn evaluate(&self, position: &RawPosition<u128>, moves: u128) -> Evaluation {
        let Outputs { outcomes, columns } = self.outputs(position);
        let [win, _, loss] = softmax(outcomes.map(Some));
        let is_move = |column: u8| {
            column < position.board.width && (position.board.column(column) & moves).any()
        };
        let logit = |index: usize| is_move(index as u8).then_some(columns[index]);
        Evaluation {
            estimate: Estimate::new(win, loss),
            priors: softmax(core::array::from_fn(logit)),
        }
    }

    /// With the widest vectors that the processor has.
    fn outputs(&self, position: &RawPosition<u128>) -> Outputs {
        #[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
        if let Some(outputs) = x86::avx512(self, position).or_else(|| x86::avx2(self, position)) {
            return outputs;
        }
        #[cfg(target_arch = "wasm32")]
        return wasm::simd128(self, position);
        #[cfg(not(target_arch = "wasm32"))]
        forward::run(layer::Scalar, self.weights, position)
    }
}

/// Chances that add up to 1, from their logarithms in the network's fixed point.
fn softmax<const N: usize>(logits: [Option<i16>; N]) -> [f32; N] {
    let most = f32::from(logits.into_iter().flatten().max().unwrap_or_default());
    let weight = |logit: i16| libm::expf((f32::from(logit) - most) / f32::from(layer::ONE));
    let weights = logits.map(|logit| logit.map_or(0.0, weight));
    let total = weights.iter().sum::<f32>().max(1.0);
    weights.map(|weight| weight / total)
}

impl fmt::Debug for Network<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Network").finish_non_exhaustive()
    }
}
