//! What people put in a cell, and which marks go together as two sides and a free cell.

use crate::{notation::text, rules::narrow};
use core::fmt;

/// What a cell of a grid holds, whatever its case or spelling: `R`, `red` and 🔴 are one mark.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Mark(char);

/// Can only be a free cell.
pub const FREE: Mark = Mark('.');
/// A free cell too, but a row of dashes may be part of a frame.
pub const DASH: Mark = Mark('-');
/// A free cell too, unless the grid has another mark for those.
pub const FAINT: Mark = Mark('*');
pub const ZERO: Mark = Mark('0');
pub const ONE: Mark = Mark('1');
pub const TWO: Mark = Mark('2');
pub const MINUS_ONE: Mark = Mark('−');
pub const X: Mark = Mark('x');
pub const O: Mark = Mark('o');
/// The letter, which may stand for blank, black or blue.
pub const B: Mark = Mark('b');
const RED: Mark = Mark('r');
const YELLOW: Mark = Mark('y');
const GREEN: Mark = Mark('g');
const WHITE: Mark = Mark('w');
const BLUE: Mark = Mark('🔵');
const BLACK: Mark = Mark('⚫');

/// The marks that are a free cell in some grids and a stone in others, the likeliest first.
pub const MAYBE_FREE: [Mark; 7] = [FAINT, ZERO, WHITE, BLACK, B, O, BLUE];

const FREE_WORDS: [&str; 8] = [
    "none", "null", "nil", "nan", "empty", "blank", "plus", "minus",
];

const NAMES: [(&str, Mark); 10] = [
    ("-1", MINUS_ONE),
    ("red", RED),
    ("yellow", YELLOW),
    ("orange", YELLOW),
    ("green", GREEN),
    ("blue", BLUE),
    ("black", BLACK),
    ("white", WHITE),
    ("purple", Mark('🟣')),
    ("brown", Mark('🟤')),
];

/// Whether a character only says how to draw the one before it.
pub fn is_modifier(character: char) -> bool {
    matches!(character, '\u{fe0e}' | '\u{fe0f}' | '\u{20e3}')
}

impl Mark {
    /// The mark of a side, such as `2`, `-1`, `o`, `yellow` or an emoji.
    pub fn new(text: &str) -> Option<Self> {
        Self::of_word(text).filter(|mark| !mark.is_free())
    }

    /// Whether this is `x`, `1` or red, which is taken to have begun unless something says otherwise.
    pub fn usually_begins(self) -> bool {
        matches!(self, X | ONE | RED)
    }

    #[inline]
    pub(crate) fn of_character(character: char) -> Option<Self> {
        // A test of one bit spares the marks of data sets a branch that no processor can predict.
        const COMMON: u128 = 1 << b'.' | 0b111 << b'0' | 1 << b'b' | 1 << b'o' | 1 << b'x';
        if COMMON
            .checked_shr(character.into())
            .is_some_and(|bits| bits & 1 == 1)
        {
            return Some(Self(character));
        }
        Self::of_any_character(character)
    }

    fn of_any_character(character: char) -> Option<Self> {
        Some(match narrow(character).to_ascii_lowercase() {
            known @ ('0'..='2' | '.' | 'x' | 'o' | 'b' | 'r' | 'y' | 'g' | 'w') => Self(known),
            '·' | '∙' | '⋅' | '・' | '➖' => FREE,
            '*' | 'e' | '□' | '▢' | '◌' | '🔲' | '🔳' => FAINT,
            '-' | '_' | '–' | '—' => DASH,
            '×' | '✕' | '✖' | '✗' | '❌' => X,
            '⭕' => O,
            '🔴' | '🟥' | '❤' => RED,
            '🟡' | '🟨' | '💛' | '🟠' | '🟧' => YELLOW,
            '🟢' | '🟩' | '💚' => GREEN,
            '🔵' | '🟦' | '💙' => BLUE,
            '●' | '⚫' | '⬛' | '◼' | '🖤' => BLACK,
            '○' | '◯' | '⚪' | '⬜' | '◻' | '🤍' => WHITE,
            '🟪' | '💜' => Self('🟣'),
            '🟫' | '🤎' => Self('🟤'),
            other => return Self(other).is_picture().then_some(Self(other)),
        })
    }

    /// The mark of a whole cell: nothing, a character, a number, a word or an emoji's name.
    pub(crate) fn of_word(word: &str) -> Option<Self> {
        let word = text::trim(word).trim_end_matches(is_modifier);
        match text::split_first(word) {
            None => Some(FREE),
            Some((character, "")) => Self::of_character(character),
            Some(_) => Self::of_number(word).or_else(|| word.split(['_']).find_map(Self::of_name)),
        }
    }

    fn of_name(word: &str) -> Option<Self> {
        let is = |name: &str| word.eq_ignore_ascii_case(name);
        let named = NAMES.iter().find(|(name, _)| is(name));
        let free = || FREE_WORDS.into_iter().any(is).then_some(FREE);
        named.map(|&(_, mark)| mark).or_else(free)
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
            ('0', _, "") | ('1' | '2', false, "") => Some(Self(digit)),
            ('1', true, "") => Some(MINUS_ONE),
            _ => None,
        }
    }

    pub(crate) fn is_free(self) -> bool {
        matches!(self, FREE | DASH)
    }

    /// Whether this is a shape or an emoji with no fixed meaning. Gravity tells if it is a stone.
    pub(crate) fn is_picture(self) -> bool {
        let is_symbol = matches!(self.0, '↔'..='↪' | '⌚'..='⏿' | '■'..='➿' | '⤴'..='⤵' | '⬀'..='⯿')
            || matches!(
                self.0,
                'ℹ' | 'Ⓜ' | '〰' | '〽' | '㊗' | '㊙' | '🀀'..='\u{1faff}'
            );
        is_symbol && !matches!(self, BLUE | BLACK)
    }

    /// Whether a grid's mark is the one that a user calls `name`.
    pub(crate) fn is_called(self, name: Self) -> bool {
        self == name || matches!((self, name), (B, BLUE | BLACK) | (BLUE | BLACK, B))
    }

    /// Whether two sides are ever written with these marks.
    pub(crate) fn pairs_with(self, other: Self) -> bool {
        let is_colour = |mark: Self| {
            matches!(mark, RED | YELLOW | GREEN | BLUE | BLACK | WHITE | B) || mark.is_picture()
        };
        let is_pair = |pair| matches!(pair, (X, O | ZERO | YELLOW) | (ONE, TWO | MINUS_ONE | ZERO));
        is_pair((self, other)) || is_pair((other, self)) || (is_colour(self) && is_colour(other))
    }
}

impl fmt::Display for Mark {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match NAMES.iter().find(|(_, mark)| mark == self) {
            Some((name, _)) => f.write_str(name),
            None => fmt::Write::write_char(f, self.0),
        }
    }
}
