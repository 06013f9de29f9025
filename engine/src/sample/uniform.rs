//! Positions that are uniform within their ply.
//!
//! The colourings of a ply are gone through in a random order, and those that play cannot reach are
//! passed over. So no position comes twice, none is remembered, and a ply that is used up says so.

use super::{
    Options,
    effort::Effort,
    shuffle::{Random, Shuffle},
};
use crate::{Error, colourings::Colourings};
use c4_machine::Room;
use c4_reader::notation::Game;
use std::{
    collections::VecDeque,
    ops::{Range, RangeInclusive},
    panic, thread,
};

/// The colourings that are tried together: few at first, and then twice as many each time.
const FIRST_TRIES: u64 = 16;
const MOST_TRIES: u64 = 1 << 14;
/// Fewer tries than this take less time than starting a thread.
const THREAD_TRIES: u64 = 1 << 11;
/// A ply is given up after this many colourings in a row that are no position: about two seconds.
const MOST_MISSES: u64 = 1 << 24;

pub(super) struct Uniform {
    colourings: Colourings,
    /// The plies that are not used up.
    plies: Vec<PlyStream>,
    random: Random,
    threads: u64,
}

struct PlyStream {
    ply: u8,
    order: Shuffle,
    tried: u64,
    found: VecDeque<Game>,
}

impl Uniform {
    pub fn new(colourings: Colourings, plies: RangeInclusive<u8>, options: &Options) -> Self {
        let mut random = Random::new(options.seed, 0);
        let stream = |ply| PlyStream {
            ply,
            order: Shuffle::new(colourings.count(ply), &mut random),
            tried: 0,
            found: VecDeque::new(),
        };
        Self {
            plies: plies.map(stream).collect(),
            colourings,
            random,
            threads: Room::now().threads(options.threads).get() as u64,
        }
    }

    pub fn next(&mut self, effort: &mut Effort) -> Result<Option<Game>, Error> {
        while !self.plies.is_empty() {
            let chosen = self.random.below(self.plies.len());
            let stream = &mut self.plies[chosen];
            let before = stream.tried;
            let game = stream.next(&self.colourings, self.threads)?;
            effort.colourings += stream.tried - before;
            if game.is_some() {
                return Ok(game);
            }
            self.plies.remove(chosen);
        }
        Ok(None)
    }
}

impl PlyStream {
    fn next(&mut self, colourings: &Colourings, threads: u64) -> Result<Option<Game>, Error> {
        let began = self.tried;
        while self.found.is_empty() && self.tried < self.order.len {
            if self.tried - began >= MOST_MISSES {
                return Err(Error::TooRare { ply: self.ply });
            }
            let tries = self.tried.clamp(FIRST_TRIES, MOST_TRIES);
            let places = self.tried..self.order.len.min(self.tried + tries);
            self.tried = places.end;
            self.found = self.try_on_threads(colourings, places, threads).into();
        }
        Ok(self.found.pop_front())
    }

    fn try_on_threads(
        &self,
        colourings: &Colourings,
        places: Range<u64>,
        threads: u64,
    ) -> Vec<Game> {
        let share = (places.end - places.start)
            .div_ceil(threads)
            .max(THREAD_TRIES);
        let from = |start: u64| self.try_places(colourings, start..places.end.min(start + share));
        thread::scope(|scope| {
            let starts = places.clone().step_by(share as usize).skip(1);
            let spawn = |start| thread::Builder::new().spawn_scoped(scope, move || from(start));
            let others: Vec<_> = starts.map(|start| (start, spawn(start))).collect();
            let mut games = from(places.start);
            for (start, other) in others {
                games.extend(match other {
                    Ok(other) => other
                        .join()
                        .unwrap_or_else(|cause| panic::resume_unwind(cause)),
                    // The system refused the thread.
                    Err(_) => from(start),
                });
            }
            games
        })
    }

    fn try_places(&self, colourings: &Colourings, places: Range<u64>) -> Vec<Game> {
        places
            .filter_map(|place| colourings.position(self.ply, self.order.at(place)))
            .filter(|position| !position.is_over())
            .filter_map(|position| position.find_game())
            .collect()
    }
}
