//! Makes and checks [strategies](c4_reader::strategy): the few moves that a device cannot find.
//!
//! ```no_run
//! use c4_engine::{Tablebase, reader::strategy::Strategy, strategy};
//!
//! let tablebase = Tablebase::open(["7x6.c4t"], None)?;
//! let file = strategy::generate(&tablebase, &strategy::Options::default(), |_| {})?;
//! strategy::check(&Strategy::new(&file)?, &tablebase, |_| {})?;
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! Both walk the game ply by ply on rayon's threads, and their results do not depend on how many
//! there are. The checker shares no reasoning with the generator: it knows only the rules, the
//! table and the player's public face.

mod check;
mod choose;
mod device;
mod error;
mod generate;
mod layer;
mod truth;
mod write;

pub use c4_reader::strategy::{Limits, Sides};
pub use check::{Report, check};
pub use device::Device;
pub use error::{Error, Fault};
pub use generate::{Options, generate};

use c4_reader::Player;

/// The most moves that [`generate`] stores. A look-up reads through those of its ply.
pub const MOST_MOVES: usize = 100_000;

/// How far a walk has come.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Progress {
    /// The side that the device plays.
    pub side: Player,
    /// The ply that is being walked.
    pub ply: u8,
    /// The positions of this side that have been visited so far.
    pub positions: u64,
}

/// Those of the two sides that `sides` has.
fn players(sides: Sides) -> impl Iterator<Item = Player> {
    let both = [Player::First, Player::Second];
    both.into_iter().filter(move |&player| sides.has(player))
}
