//! The rules that a board is played under, and the suffixes that name them.

use super::error::BoardError;
use core::{fmt, ops::RangeInclusive};

/// The stones that a line may be made to have.
const LINE_LENGTHS: RangeInclusive<u8> = 3..=8;
/// The stones in a line of the plain game.
const PLAIN_LENGTH: u8 = 4;

/// The bits of a code that hold the length of a line, xor [`PLAIN_LENGTH`].
const LENGTH: u8 = 0x0f;
const CYLINDER: u8 = 0x10;
const MISERE: u8 = 0x20;

/// What makes a line, and whether to complete one wins or loses. A [`Board`](super::Board) carries
/// its rules.
///
/// ```
/// use c4_reader::{Board, Rules};
/// let rules = Rules::PLAIN.with_line_length(5)?.with_misere(true);
/// assert_eq!(Board::STANDARD.with_rules(rules), "7x6-connect5-misere".parse());
/// # Ok::<(), c4_reader::BoardError>(())
/// ```
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub struct Rules(u8);

impl Rules {
    /// Four in a row wins, and the board has edges.
    pub const PLAIN: Self = Self(0);

    /// The same rules with lines of `stones` stones, from 3 to 8.
    pub const fn with_line_length(self, stones: u8) -> Result<Self, BoardError> {
        if stones < *LINE_LENGTHS.start() || stones > *LINE_LENGTHS.end() {
            return Err(BoardError::LineLength);
        }
        Ok(Self(self.0 & !LENGTH | (stones ^ PLAIN_LENGTH)))
    }

    /// The same rules with or without rows and diagonals that run on from the last column into the
    /// first.
    #[must_use]
    pub const fn with_cylinder(self, cylinder: bool) -> Self {
        Self(self.0 & !CYLINDER | (CYLINDER * cylinder as u8))
    }

    /// The same rules, but with `misere` whoever completes a line loses.
    #[must_use]
    pub const fn with_misere(self, misere: bool) -> Self {
        Self(self.0 & !MISERE | (MISERE * misere as u8))
    }

    /// The number of stones in a line.
    #[inline(always)]
    pub const fn line_length(self) -> u8 {
        self.0 & LENGTH ^ PLAIN_LENGTH
    }

    /// Whether rows and diagonals run on from the last column into the first.
    #[inline(always)]
    pub const fn is_cylinder(self) -> bool {
        self.0 & CYLINDER != 0
    }

    /// Whether the side that completes a line loses.
    #[inline(always)]
    pub const fn is_misere(self) -> bool {
        self.0 & MISERE != 0
    }

    /// The rules as one byte, to store or send. It is 0 for the plain game.
    pub const fn code(self) -> u8 {
        self.0
    }

    /// The rules that have this [`code`](Self::code), if any do.
    pub const fn from_code(code: u8) -> Option<Self> {
        let rules = Self(code & (CYLINDER | MISERE));
        match rules.with_line_length(Self(code).line_length()) {
            Ok(rules) if rules.0 == code => Some(rules),
            _ => None,
        }
    }

    /// Whether the lines are those of the plain game, whoever they win for.
    #[inline(always)]
    pub(crate) const fn has_plain_lines(self) -> bool {
        self.0 & !MISERE == 0
    }

    /// Reads the suffixes of a board's name, without their hyphens. They may come in any order, but
    /// each only once.
    pub(super) fn from_suffixes<'a>(
        suffixes: impl Iterator<Item = &'a str>,
    ) -> Result<Self, BoardError> {
        let (mut rules, mut has_length) = (Self::PLAIN, false);
        for suffix in suffixes.map(str::trim) {
            let is = |name: &str| suffix.eq_ignore_ascii_case(name);
            let length = (suffix.split_at_checked("connect".len()))
                .filter(|(word, _)| word.eq_ignore_ascii_case("connect"))
                .map(|(_, digits)| digits);
            rules = match length {
                Some(digits) if !has_length && is_number(digits) => {
                    has_length = true;
                    rules.with_line_length(digits.parse().unwrap_or(u8::MAX))?
                }
                _ if is("cylinder") && !rules.is_cylinder() => rules.with_cylinder(true),
                _ if (is("misere") || is("misère")) && !rules.is_misere() => {
                    rules.with_misere(true)
                }
                _ => return Err(BoardError::UnknownRule),
            };
        }
        Ok(rules)
    }

    /// Writes the suffixes of a board's name, which are none for the plain game.
    pub(super) fn write_suffixes(self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.line_length() != PLAIN_LENGTH {
            write!(f, "-connect{}", self.line_length())?;
        }
        if self.is_cylinder() {
            f.write_str("-cylinder")?;
        }
        if self.is_misere() {
            f.write_str("-misere")?;
        }
        Ok(())
    }
}

impl fmt::Debug for Rules {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Rules")
            .field("line_length", &self.line_length())
            .field("cylinder", &self.is_cylinder())
            .field("misere", &self.is_misere())
            .finish()
    }
}

/// Whether a part of a board's name is digits alone, with no sign.
pub(super) fn is_number(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}
