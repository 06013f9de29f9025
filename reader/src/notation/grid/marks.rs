//! What people put in a cell, and which marks go together as two sides and a free cell.

use crate::{notation::text, rules::narrow};

/// A mark, whatever its case, shape or spelling.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Mark {
    /// What can only be a free cell.
    #[default]
    Free,
    /// A free cell too, but a row of them may be part of a frame.
    Dash,
    /// A free cell as well, unless the grid has another mark for those.
    Faint,
    Zero,
    One,
    Two,
    MinusOne,
    X,
    O,
    Red,
    Yellow,
    Green,
    Blue,
    Black,
    White,
    /// The letter: blank, black or blue.
    B,
}

use Mark::*;

pub const ALL: [Mark; 16] = [
    Free, Dash, Faint, Zero, One, Two, MinusOne, X, O, Red, Yellow, Green, Blue, Black, White, B,
];

/// The marks that stand for a free cell in some grids and for a stone in others, the likeliest
/// first.
pub const MAYBE_FREE: [Mark; 7] = [Faint, Zero, White, Black, B, O, Blue];

const WORDS: [(&str, Mark); 12] = [
    ("none", Free),
    ("null", Free),
    ("nil", Free),
    ("nan", Free),
    ("empty", Free),
    ("blank", Free),
    ("red", Red),
    ("yellow", Yellow),
    ("green", Green),
    ("blue", Blue),
    ("black", Black),
    ("white", White),
];

/// Whether a character only says how to draw the one before it.
pub fn is_modifier(character: char) -> bool {
    matches!(character, '\u{fe0e}' | '\u{fe0f}' | '\u{20e3}')
}

impl Mark {
    pub fn of_character(character: char) -> Option<Self> {
        Some(match narrow(character).to_ascii_lowercase() {
            '.' | '·' | '∙' | '⋅' | '・' | '➖' => Free,
            '*' | 'e' | '□' | '▢' | '◌' | '🔲' | '🔳' => Faint,
            '-' | '_' | '–' | '—' => Dash,
            '0' => Zero,
            '1' => One,
            '2' => Two,
            'x' | '×' | '✕' | '✖' | '✗' | '❌' => X,
            'o' | '⭕' => O,
            'r' | '🔴' | '🟥' | '❤' => Red,
            'y' | '🟡' | '🟨' | '💛' | '🟠' | '🟧' => Yellow,
            'g' | '🟢' | '🟩' | '💚' => Green,
            '🔵' | '🟦' | '💙' => Blue,
            '●' | '⚫' | '⬛' | '◼' | '🖤' => Black,
            'w' | '○' | '◯' | '⚪' | '⬜' | '◻' | '🤍' => White,
            'b' => B,
            _ => return None,
        })
    }

    /// The mark of a whole cell: nothing, a character, a number or a word.
    pub fn of_word(word: &str) -> Option<Self> {
        let word = text::trim(word).trim_end_matches(is_modifier);
        match text::split_first(word) {
            None => Some(Free),
            Some((character, "")) => Self::of_character(character),
            Some(_) => Self::of_number(word).or_else(|| {
                let known = WORDS
                    .iter()
                    .find(|(name, _)| word.eq_ignore_ascii_case(name));
                known.map(|&(_, mark)| mark)
            }),
        }
    }

    /// Reads `-1`, `+1`, `1.`, `2.0`, `2,0` and `1.000e+00`.
    fn of_number(word: &str) -> Option<Self> {
        let is_zero = |character| character == '0';
        let negative = word.strip_prefix(['-', '−', '–']);
        let unsigned = negative.or(word.strip_prefix(['+'])).unwrap_or(word);
        let (digit, mut rest) = text::split_first(unsigned)?;
        if let Some(fraction) = rest.strip_prefix(['.', ',']) {
            rest = fraction.trim_start_matches(is_zero);
        }
        if let Some(exponent) = rest.strip_prefix(['e', 'E']) {
            rest = exponent.strip_prefix(['+'])?.trim_start_matches(is_zero);
        }
        match (digit, negative.is_some(), rest) {
            ('0', _, "") => Some(Zero),
            ('1', false, "") => Some(One),
            ('1', true, "") => Some(MinusOne),
            ('2', false, "") => Some(Two),
            _ => None,
        }
    }

    pub fn is_free(self) -> bool {
        matches!(self, Free | Dash)
    }

    /// Whether the side with this mark moved first, if it has as many stones as `other`.
    pub fn leads(self, other: Self) -> bool {
        // Where the sides are 0 and 1, the first is as often the one as the other.
        matches!(self, X | One | Red) && (self, other) != (One, Zero)
    }

    /// Whether two sides are ever written with these marks.
    pub fn pairs_with(self, other: Self) -> bool {
        let is_colour = |mark| matches!(mark, Red | Yellow | Green | Blue | Black | White | B);
        let is_pair = |pair| matches!(pair, (X, O | Zero | Yellow) | (One, Two | MinusOne | Zero));
        is_pair((self, other)) || is_pair((other, self)) || (is_colour(self) && is_colour(other))
    }
}
