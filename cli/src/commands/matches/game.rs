//! One game of a match: its opening, its two players and its end.

use super::program::{Fault, Program};
use anyhow::Result;
use c4_engine::{Board, Game, Notation, Opponent, Player, Solver};
use fastrand::Rng;
use std::{
    collections::HashSet,
    ops::RangeInclusive,
    time::{Duration, Instant},
};

/// The random moves that a game begins with.
const OPENING_PLIES: RangeInclusive<u8> = 2..=4;

/// An opening is drawn up to so many times, until it is a new one.
const DRAWS: usize = 100;

pub enum Mind {
    /// It has a solver of its own, so that it learns nothing from the other's searches.
    Own(Box<(Solver, Opponent)>),
    Program(Program),
}

pub struct Contestant {
    pub name: String,
    pub mind: Mind,
    pub moves: u32,
    pub thought: Duration,
    pub forfeits: u32,
}

/// How a game ended.
pub struct Ending {
    pub game: Game,
    /// What the side to move did wrong, if the game did not end on the board.
    pub fault: Option<Fault>,
}

impl Ending {
    pub fn winner(&self) -> Option<Player> {
        let position = self.game.position();
        match self.fault {
            Some(_) => Some(position.to_move().opponent()),
            None => position.winner(),
        }
    }
}

impl Contestant {
    pub fn seconds_a_move(&self) -> f64 {
        self.thought.as_secs_f64() / f64::from(self.moves.max(1))
    }
}

/// A few random moves that do not end the game.
pub fn new_opening(board: Board, random: &mut Rng, seen: &mut HashSet<Vec<u8>>) -> Game {
    let mut game = Game::new(board);
    for _ in 0..DRAWS {
        game = Game::new(board);
        for _ in 0..random.u8(OPENING_PLIES) {
            let mut longer = game;
            if longer.play(random.u8(..board.width())).is_ok() && !longer.position().is_over() {
                game = longer;
            }
        }
        if seen.insert(game.columns().to_vec()) {
            break;
        }
    }
    game
}

/// Plays a game to its end. The first of the `sides` has the first player's stones.
pub fn play(
    mut game: Game,
    sides: &mut [&mut Contestant; 2],
    time: Duration,
    notation: Notation,
) -> Result<Ending> {
    while !game.position().is_over() {
        let (position, began) = (game.position(), Instant::now());
        let mover = &mut sides[usize::from(position.ply() % 2)];
        let answer = match &mut mover.mind {
            Mind::Own(own) => Ok(own.0.play(&mut own.1, &position, time)?.column),
            Mind::Program(program) => program.ask(&game, time, notation)?,
        };
        mover.moves += 1;
        mover.thought += began.elapsed();
        match answer {
            Ok(column) => game.play(column)?,
            Err(fault) => {
                mover.forfeits += 1;
                let fault = Some(fault);
                return Ok(Ending { game, fault });
            }
        }
    }
    Ok(Ending { game, fault: None })
}
