//! The half of the sweep's state that checks the order of play.
//!
//! A stone can be *marked* as the winning move. The position without that stone must then be one
//! that alternating play reaches, with the stone's owner to move.

use crate::alternation::{DEAD, EMPTY, Layer, START};

/// What the sweep reads at a cell. For a stone, bit 0 is its player, bit 1 says that it is marked,
/// and bit 2 that no later stone may be marked.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Symbol(u8);

impl Symbol {
    /// Every [`Symbol::index`] is below this.
    pub const COUNT: usize = 9;
    pub const EMPTY: Self = Self(8);

    pub fn all() -> impl Iterator<Item = Self> {
        (0..Self::COUNT as u8).map(Self)
    }

    pub fn stone(player: usize) -> Self {
        Self(player as u8)
    }

    /// The same stone as a winning move.
    pub fn marked(self) -> Self {
        Self(self.0 | 2)
    }

    /// The same stone, after which no other may be marked.
    pub fn sealed(self) -> Self {
        Self(self.0 | 4)
    }

    pub fn index(self) -> usize {
        self.0.into()
    }

    fn content(self) -> usize {
        match self {
            Self::EMPTY => EMPTY,
            Self(bits) => usize::from(bits & 1),
        }
    }
}

/// States of the alternation automaton, run side by side.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Turns {
    /// For the cells as they are, by the player to move. Dead once the marks are sealed.
    whole: [u32; 2],
    /// For the cells less one marked stone: distinct states, largest first, padded with `DEAD`.
    /// All marks lie in one four.
    less_mark: [u32; 4],
    /// The stones so far, if positions are counted by ply.
    pub stones: Option<u8>,
}

impl Turns {
    pub const START: Self = Self {
        whole: START,
        less_mark: [DEAD; 4],
        stones: None,
    };

    /// The state after a cell, unless no position begins this way.
    pub fn after(self, symbol: Symbol, layer: &Layer) -> Option<Self> {
        let content = symbol.content();
        let follow = |state: u32| layer[state as usize][content];
        let mut less_mark = self.less_mark.map(follow);
        let alive = |states: [u32; 4]| states.map(|state| state != DEAD);
        if alive(less_mark) != alive(self.less_mark) {
            return None;
        }
        if symbol == symbol.marked() {
            less_mark[3] = layer[self.whole[content] as usize][EMPTY];
            if less_mark[3] == DEAD {
                return None;
            }
        }
        for index in 1..less_mark.len() {
            if less_mark[..index].contains(&less_mark[index]) {
                less_mark[index] = DEAD;
            }
        }
        less_mark.sort_unstable_by(|a, b| b.cmp(a));
        let mut whole = self.whole.map(follow);
        if symbol == symbol.sealed() {
            whole = [DEAD; 2];
        } else if symbol == symbol.marked() {
            // Further marks are the same player's.
            whole[1 - content] = DEAD;
        }
        (whole != [DEAD; 2] || less_mark[0] != DEAD).then_some(Self {
            whole,
            less_mark,
            stones: self
                .stones
                .map(|stones| stones + u8::from(symbol != Symbol::EMPTY)),
        })
    }
}
