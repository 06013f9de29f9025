//! Whose turn it is in a grid. With unequal counts the stones tell. With equal counts `x`, `1` or red is
//! taken to have begun, and both a caption and the stones may speak against that.

use super::{Grid, Mark, Reach, layout};
use crate::{
    Bitboard, Player, PositionOf,
    notation::{ErrorKind, NotationOf, text},
};

const TURN: [&str; 6] = ["to move", "to play", "to go", "turn", "next", "current"];
const START: [&str; 4] = ["first", "start", "begin", "began"];

/// Whether a line has a phrase such as `to move`.
pub fn is_about_turn(line: &str) -> bool {
    TURN.iter().any(|phrase| text::contains(line, phrase))
}

/// The side that is said to be to move.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Named {
    Nobody,
    /// The one that the grid was read with.
    Mover,
    Waiter,
}

impl<B: Bitboard> Grid<B> {
    /// The marks of the side to move and of the other.
    fn sides(&self) -> [Option<Mark>; 2] {
        let [first, second] = self.marks;
        match self.position.raw().to_move() {
            Player::First => [first, second],
            Player::Second => [second, first],
        }
    }

    /// The side that `is_named` picks alone. With one stone down, the side to move has no mark yet.
    pub(super) fn named(&self, is_named: impl Fn(Mark) -> bool) -> Named {
        match self.sides().map(|mark| mark.is_some_and(&is_named)) {
            [true, false] => Named::Mover,
            [false, true] => Named::Waiter,
            _ => Named::Nobody,
        }
    }

    /// The side that a caption such as `O to move` or `O starts` names.
    pub(super) fn named_in(&self, line: &str) -> Named {
        // Only with equal counts is the side that began the one to move.
        let tells_start = self.position.raw().to_move() == Player::First
            && START.iter().any(|phrase| text::contains(line, phrase));
        // An explanation of `c4-cli probe` is about later moves.
        if line.starts_with("Why:")
            || !layout::is_caption(line)
            || !(tells_start || is_about_turn(line))
        {
            return Named::Nobody;
        }
        let is_gap = |c: char| text::is_blank(c) || (c.is_ascii_punctuation() && c != '-');
        self.named(|mark| {
            line.split(is_gap)
                .any(|word| Mark::of_word(word) == Some(mark))
        })
    }

    /// The grid, once nothing speaks against its side to move.
    pub(super) fn settled(
        mut self,
        notation: NotationOf<B>,
        named: Named,
    ) -> Result<Self, ErrorKind> {
        let (position, [first, second]) = (self.position, self.marks);
        let swapped = || {
            let [first, second] = [Player::First, Player::Second].map(|side| position.stones(side));
            PositionOf::from_bitboards(position.board(), second, first).ok()
        };
        let is_level = position.raw().to_move() == Player::First;
        if named == Named::Waiter && !position.is_over() {
            let other = swapped().filter(|_| notation.either_first && is_level);
            (self.position, self.marks) = (other.ok_or(ErrorKind::Turn)?, [second, first]);
        }
        let is_told = named != Named::Nobody || notation.first.is_some() || notation.either_first;
        let Some(other) = second.filter(|_| is_level && !is_told) else {
            return Ok(self);
        };
        let search = |position: PositionOf<B>| {
            let found = position.find_game_within(notation.game_steps);
            found.map_err(|_| ErrorKind::OutOfSteps)
        };
        let game = search(position)?;
        if game.is_none() && swapped().map_or(Ok(None), search)?.is_some() {
            return Err(ErrorKind::OtherBegan(other));
        }
        self.reach = Reach::Searched(game);
        Ok(self)
    }
}
