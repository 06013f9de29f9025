//! The one parser: every form reads back as the position that was written, and what could mean two
//! things is refused.

mod drawings;
mod games;
mod grids;
mod reach;

use super::boards;
use c4_reader::{
    Board, Position,
    notation::{Game, Notation},
};
use fastrand::Rng;

const STANDARD: Notation = Notation::new(Board::STANDARD);

fn position(moves: &str) -> Position {
    Position::from_moves(Board::STANDARD, moves).unwrap()
}

/// A game of any length. Some keep to a few columns, which makes the grids that fit two ways.
fn random_game(board: Board, rng: &mut Rng) -> Game {
    let mut game = Game::new(board);
    let longest = if rng.bool() { board.cells() } else { 4 };
    let repeats = rng.u8(..4) == 0;
    for _ in 0..rng.u8(..=longest) {
        let last = game.columns().last().copied();
        if repeats && last.is_some_and(|column| game.play(column).is_ok()) {
            continue;
        }
        let open = (0..board.width()).filter(|&column| game.position().play(column).is_ok());
        if let Some(column) = rng.choice(open.collect::<Vec<_>>()) {
            game.play(column).unwrap();
        }
    }
    game
}

/// Checks that `text` is refused with a message that has `part`.
#[track_caller]
fn refuses(notation: Notation, text: &str, part: &str) {
    match notation.read(text) {
        Ok(reading) => panic!("{text:?} is read as {reading:?}"),
        Err(error) => assert!(error.to_string().contains(part), "{text:?}: {error}"),
    }
}
