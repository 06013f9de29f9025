//! What a table holds, what it lacks of another, and both in words.

use c4_reader::{Board, Values};
use std::fmt;

/// The sets have a bit for each ply.
#[derive(Clone, Copy)]
pub struct Plies {
    board: Board,
    stored: u64,
    scores: u64,
}

impl Plies {
    pub fn new(board: Board, holds: impl Fn(u8) -> Option<Values>) -> Self {
        let set = |has: fn(Option<Values>) -> bool| {
            let plies = (0..=board.cells()).filter(|&ply| has(holds(ply)));
            plies.fold(0, |set, ply| set | 1 << ply)
        };
        Self {
            board,
            stored: set(|values| values.is_some()),
            scores: set(|values| values == Some(Values::Scores)),
        }
    }

    pub(super) fn lacks(&self, old: &Self) -> Option<String> {
        if self.board != old.board {
            return Some(format!("all of it, as the new one is for {}", self.board));
        }
        let mut lost = Vec::new();
        if let scores @ 1.. = old.scores & self.stored & !self.scores {
            lost.push(format!("the exact scores of {}", in_words(scores)));
        }
        if let plies @ 1.. = old.stored & !self.stored {
            lost.push(in_words(plies));
        }
        (!lost.is_empty()).then(|| lost.join(", and "))
    }
}

impl fmt::Display for Plies {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let values = match self.scores {
            0 => "wdl",
            scores if scores == self.stored => "exact",
            _ => "mixed",
        };
        let (board, plies) = (self.board, in_words(self.stored));
        write!(f, "a {board} table with {values} values of {plies}")
    }
}

/// A set of plies, such as `plies 0-4, 6, 8`.
fn in_words(set: u64) -> String {
    let plies = Vec::from_iter((0..64).filter(|ply| set >> ply & 1 == 1));
    let runs = plies.chunk_by(|a, b| a + 1 == *b).map(|run| match run {
        [first, .., last] => format!("{first}-{last}"),
        _ => run[0].to_string(),
    });
    match plies[..] {
        [] => "no plies".to_owned(),
        [ply] => format!("ply {ply}"),
        _ => format!("plies {}", Vec::from_iter(runs).join(", ")),
    }
}
