//! The positions of games between players of random levels.
//!
//! Several games are played abreast, so that a batch can score their moves. Each has its own random
//! numbers and they are used in order, so it does not matter how many go together.

use super::shuffle::Random;
use crate::{
    Bounds, Error,
    batch::Batch,
    reachable::{key, make_room},
};
use c4_reader::{Board, Columns, Level, Values, notation::Game};
use std::{
    collections::{HashSet, VecDeque},
    ops::RangeInclusive,
};

/// The fewest and the most games that are played abreast.
const ABREAST: RangeInclusive<usize> = 4..=4096;
/// Play is taken to have nothing new after this many games in a row that had nothing.
const MOST_STALE_GAMES: u32 = 20_000;

pub(super) struct Played {
    board: Board,
    plies: RangeInclusive<u8>,
    seed: u64,
    games: u64,
    stale_games: u32,
    seen: HashSet<u64>,
    found: VecDeque<Game>,
}

/// A game in progress.
struct Match {
    game: Game,
    levels: [Level; 2],
    random: Random,
    /// The game at each ply that is wanted.
    stages: Vec<Game>,
}

impl Played {
    pub fn new(board: Board, plies: RangeInclusive<u8>, seed: u64) -> Self {
        Self {
            board,
            plies,
            seed,
            games: 0,
            stale_games: 0,
            seen: HashSet::new(),
            found: VecDeque::new(),
        }
    }

    /// The next position, of `wanted` that the caller still needs.
    pub fn next(&mut self, wanted: usize, batch: &mut Batch) -> Result<Option<Game>, Error> {
        while self.found.is_empty() && self.stale_games < MOST_STALE_GAMES {
            let games = (wanted / self.plies.len().max(1)).max(self.stale_games as usize);
            let games = games.clamp(*ABREAST.start(), *ABREAST.end());
            make_room(&mut self.seen, games * self.plies.len())?;
            for played in self.play(games, batch)? {
                self.keep_new(played.stages);
            }
        }
        Ok(self.found.pop_front())
    }

    fn keep_new(&mut self, stages: Vec<Game>) {
        if self.stale_games == MOST_STALE_GAMES {
            return;
        }
        self.games += 1;
        self.stale_games += 1;
        for stage in stages {
            if self.seen.insert(key(&stage.position())) {
                self.found.push_back(stage);
                self.stale_games = 0;
            }
        }
    }

    fn play(&self, count: usize, batch: &mut Batch) -> Result<Vec<Match>, Error> {
        let numbers = (self.games..).take(count);
        let mut matches: Vec<_> = numbers.map(|number| self.start(number)).collect();
        for ply in 0..=*self.plies.end() {
            let is_on = |played: &&mut Match| !played.game.position().is_over();
            let mut going: Vec<_> = matches.iter_mut().filter(is_on).collect();
            if self.plies.contains(&ply) {
                for played in &mut going {
                    played.stages.push(played.game);
                }
            }
            if ply < *self.plies.end() {
                let positions: Vec<_> = going
                    .iter()
                    .map(|played| played.game.position().to_any())
                    .collect();
                let values = batch.column_values(&positions, Values::Scores)?;
                for (played, values) in going.into_iter().zip(values) {
                    played.make_move(&values);
                }
            }
        }
        Ok(matches)
    }

    fn start(&self, number: u64) -> Match {
        let mut random = Random::new(self.seed, number);
        let mut level = || Level::new(1 + random.below(5) as u8).expect("levels go from 1 to 5");
        Match {
            game: Game::new(self.board),
            levels: [level(), level()],
            random,
            stages: Vec::new(),
        }
    }
}

impl Match {
    fn make_move(&mut self, values: &[Option<Bounds>]) {
        let position = self.game.position();
        let scores: Columns<_> = values.iter().map(|v| v.and_then(Bounds::score)).collect();
        let level = self.levels[usize::from(position.ply() % 2)];
        let column = level.choose(&position, &scores, self.random.next());
        let played = self
            .game
            .play(column.expect("an unfinished game has a move"));
        played.expect("only a column that is open has a score");
    }
}
