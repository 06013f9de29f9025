//! Distinct unfinished positions at random, for training and testing.
//!
//! ```
//! use c4_engine::{Board, Tablebase, batch::Batch, sample::{Options, Sampler}};
//!
//! let mut options = Options::default();
//! options.plies = Some(20..=30);
//! let mut batch = Batch::new(Tablebase::new(Board::STANDARD));
//! let games = Sampler::new(Board::STANDARD, &options)?.draw(100, &mut batch)?;
//! assert!(games.iter().all(|game| (20..=30).contains(&game.position().ply())));
//! # Ok::<(), c4_engine::Error>(())
//! ```
//!
//! The positions and their order depend on the board and the options alone: not on the tables, the
//! threads, or how many are drawn at a time.

mod filter;
mod play;
mod shuffle;
mod uniform;

pub use filter::Split;

use crate::{Error, batch::Batch, colourings::Colourings};
use c4_reader::{Board, notation::Game};
use filter::Filter;
use play::Played;
use std::{fmt, num::NonZeroUsize, ops::RangeInclusive, thread};
use uniform::Uniform;

/// A sampler gives up after this many positions in a row that its filters do not keep.
const MOST_REJECTED: u32 = 1_000_000;

/// How positions are drawn.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Method {
    /// A ply at random, and then any of the positions that play can reach in it, each as likely.
    #[default]
    Uniform,
    /// The positions of games, in the order of play. Each side has a random [level](crate::Level).
    Play,
}

/// What to draw.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Options {
    /// The numbers of stones; by default all.
    pub plies: Option<RangeInclusive<u8>>,
    /// How.
    pub method: Method,
    /// Another seed gives other positions. It is 0 by default.
    pub seed: u64,
    /// The most threads that draw uniform positions; by default one for each core.
    pub threads: NonZeroUsize,
    /// Whether to keep only [decisive](c4_reader::puzzle) positions, which takes their values.
    pub decisive: bool,
    /// The part of all positions to draw from; by default both.
    pub split: Option<Split>,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            plies: None,
            method: Method::Uniform,
            seed: 0,
            decisive: false,
            split: None,
            threads: thread::available_parallelism().unwrap_or(NonZeroUsize::MIN),
        }
    }
}

enum Source {
    Uniform(Uniform),
    Played(Played),
}

/// A stream of positions in which none comes twice.
pub struct Sampler {
    source: Source,
    filter: Filter,
    most: u64,
    drawn: u64,
}

impl Sampler {
    /// A sampler, unless the board lacks one of the plies.
    pub fn new(board: Board, options: &Options) -> Result<Self, Error> {
        let plies = options.plies.clone().unwrap_or(0..=board.cells());
        let ply = *plies.end().max(plies.start());
        if ply > board.cells() {
            return Err(Error::NoSuchPly { board, ply });
        }
        // A full board is finished.
        let plies = *plies.start()..=(board.cells() - 1).min(*plies.end());
        let colourings = Colourings::new(board);
        let most = plies.clone().map(|ply| colourings.count(ply)).sum();
        let source = match options.method {
            Method::Uniform => Source::Uniform(Uniform::new(colourings, plies, options)),
            Method::Play => Source::Played(Played::new(board, plies, options.seed)),
        };
        Ok(Self {
            source,
            filter: Filter {
                split: options.split,
                decisive: options.decisive,
            },
            most,
            drawn: 0,
        })
    }

    /// A number that the positions of these plies do not exceed.
    pub fn most(&self) -> u64 {
        self.most
    }

    /// The next `count` positions, each with a game that reaches it. `batch` scores the moves of
    /// [played](Method::Play) games, and those that tell whether a position is decisive.
    pub fn draw(&mut self, count: usize, batch: &mut Batch) -> Result<Vec<Game>, Error> {
        if self.drawn.saturating_add(count as u64) > self.most {
            return Err(Error::TooFew { most: self.most });
        }
        let mut games = Vec::new();
        let mut rejected = 0;
        while games.len() < count {
            // No more are tried than are missing, so none is left over for the next call.
            let mut tried = Vec::new();
            while games.len() + tried.len() < count && rejected < MOST_REJECTED {
                let game = match &mut self.source {
                    Source::Uniform(uniform) => uniform.next()?,
                    Source::Played(played) => {
                        played.next(count - games.len() - tried.len(), batch)?
                    }
                };
                let most = self.drawn + tried.len() as u64;
                let game = game.ok_or(Error::TooFew { most })?;
                if self.filter.may_keep(&game.position()) {
                    tried.push(game);
                } else {
                    rejected += 1;
                }
            }
            for (is_kept, game) in self.filter.keeps(&tried, batch)?.into_iter().zip(tried) {
                rejected = if is_kept { 0 } else { rejected + 1 };
                self.drawn += u64::from(is_kept);
                games.extend(is_kept.then_some(game));
            }
            if rejected >= MOST_REJECTED {
                return Err(Error::NoneKept);
            }
        }
        Ok(games)
    }
}

impl fmt::Debug for Sampler {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Sampler")
            .field("drawn", &self.drawn)
            .finish_non_exhaustive()
    }
}
