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

mod effort;
mod filter;
mod play;
mod shuffle;
mod uniform;

pub use filter::Split;

use crate::{Board, Error, batch::Batch, colourings::Colourings, error::narrow};
use c4_machine::Room;
use c4_reader::notation::Game;
use effort::{Effort, FEWEST_REJECTED};
use filter::Filter;
use play::Played;
use std::{fmt, num::NonZeroUsize, ops::RangeInclusive, thread};
use uniform::Uniform;

/// The bytes that a position takes while it is drawn, in the lists and the sets that hold it.
const POSITION_BYTES: u64 = (3 * size_of::<Game>() + size_of::<crate::Game>()) as u64;

/// A draw of fewer positions than this takes too little memory to ask about the caps.
const FEW_POSITIONS: usize = 1 << 10;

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
    /// A sampler, unless the board lacks one of the plies, or it is plain that none
    /// of their positions can be kept.
    pub fn new(board: Board, options: &Options) -> Result<Self, Error> {
        let narrow = narrow(board)?;
        let plies = options.plies.clone().unwrap_or(0..=board.cells());
        let ply = *plies.end().max(plies.start());
        if ply > board.cells() {
            return Err(Error::NoSuchPly { board, ply });
        }
        // The last move leaves no choice. Nor does the last but one of a quiet position, except in misère.
        let fewest_free = if board.rules().is_misere() { 2 } else { 3 };
        let has_choice = board.cells() - *plies.start() >= fewest_free;
        if options.decisive && !(has_choice && board.has_room_for_a_line()) {
            return Err(Error::NoneKept);
        }
        // A full board is finished.
        let plies = *plies.start()..=(board.cells() - 1).min(*plies.end());
        let colourings = Colourings::new(narrow);
        let most = plies.clone().map(|ply| colourings.count(ply)).sum();
        let source = match options.method {
            Method::Uniform => Source::Uniform(Uniform::new(colourings, plies, options)),
            Method::Play => Source::Played(Played::new(narrow, plies, options.seed)),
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
    pub fn draw(&mut self, count: usize, batch: &mut Batch) -> Result<Vec<crate::Game>, Error> {
        if self.drawn.saturating_add(count as u64) > self.most {
            return Err(Error::TooFew { most: self.most });
        }
        let bytes = POSITION_BYTES.saturating_mul(count as u64);
        if count >= FEW_POSITIONS && bytes > Room::now().memory() {
            return Err(Error::Memory(bytes));
        }
        let mut games = Vec::new();
        let mut effort = Effort::default();
        while games.len() < count {
            // No more are tried than are missing, so none is left over for the next call.
            let mut wanted = count - games.len();
            if self.filter.decisive {
                // Few are judged at a time, until it shows that some are kept.
                wanted = wanted.min(FEWEST_REJECTED.max(self.drawn as usize));
            }
            let tried = self.candidates(wanted, &mut effort, batch)?;
            let nodes = batch.nodes();
            let kept = self.filter.keeps(&tried, batch)?;
            effort.nodes += batch.nodes() - nodes;
            for (is_kept, game) in kept.into_iter().zip(tried) {
                if is_kept {
                    effort = Effort::default();
                    self.drawn += 1;
                    games.push(game.to_any());
                } else {
                    effort.judged += 1;
                }
            }
            if effort.is_spent() {
                return Err(Error::NoneKept);
            }
        }
        Ok(games)
    }

    /// The next positions that pass the tests which need no values. They are fewer than `wanted` if the
    /// effort is spent first.
    fn candidates(
        &mut self,
        wanted: usize,
        effort: &mut Effort,
        batch: &mut Batch,
    ) -> Result<Vec<Game>, Error> {
        let mut games = Vec::new();
        while games.len() < wanted && !effort.is_spent() {
            let game = match &mut self.source {
                Source::Uniform(uniform) => uniform.next(effort)?,
                Source::Played(played) => {
                    let nodes = batch.nodes();
                    let game = played.next(wanted - games.len(), batch)?;
                    effort.nodes += batch.nodes() - nodes;
                    game
                }
            };
            let most = self.drawn + games.len() as u64;
            let game = game.ok_or(Error::TooFew { most })?;
            if self.filter.may_keep(&game.position()) {
                games.push(game);
            } else {
                effort.passed_over += 1;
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
