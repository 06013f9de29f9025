//! Splits a line at its separators, and tells the moves of one game from the fields of a record.

use crate::{
    Bitboard,
    notation::{NotationOf, text},
    rules::narrow,
};
use core::{iter, mem};

/// The most moves in a group, where a game is written in several.
const LARGEST_GROUP: usize = 5;

/// A run of moves or a number, with the separators that stand before it.
#[derive(Clone, Copy)]
pub struct Field<'a> {
    /// Without the spaces at its ends.
    gap: &'a str,
    pub text: &'a str,
}

fn is_separator(character: char) -> bool {
    text::is_blank(character) || matches!(narrow(character), ',' | ';' | '"' | '、')
}

pub fn fields(mut rest: &str) -> impl Iterator<Item = Field<'_>> + Clone {
    iter::from_fn(move || {
        let (gap, after_gap) = text::split_run(rest, is_separator);
        let (text, after) = text::split_run(after_gap, |c| !is_separator(c));
        rest = after;
        let gap = gap.trim_matches(|c| c != '\t' && text::is_blank(c));
        (!text.is_empty()).then_some(Field { gap, text })
    })
}

impl<'a> Field<'a> {
    /// The moves of a link such as `https://example.org/?pos=4453`; any other text as it is.
    pub fn moves(self) -> &'a str {
        if !self.text.contains(['=']) {
            return self.text;
        }
        match text::after(self.text, "?pos=").or(text::after(self.text, "&pos=")) {
            Some(moves) => text::split_run(moves, |c| c != '&' && c != '#').0,
            None => self.text,
        }
    }

    /// How many moves it would be.
    fn size<B: Bitboard>(self, notation: NotationOf<B>) -> usize {
        let moves = self.moves();
        let letters = moves.chars().filter(|&c| narrow(c).is_ascii_alphabetic());
        let numbers = moves.split(|c| !text::is_digit(c));
        let numbers = numbers.filter(|number| !number.is_empty());
        match (letters.count(), numbers.clone().count()) {
            (0, _) if !notation.uses_letters() => numbers.flat_map(str::chars).count(),
            (letters, 0) => letters,
            // Squares, or the whole numbers of a wide board.
            (_, count) => count,
        }
    }

    fn is_signed(self) -> bool {
        let rest = self.text.strip_prefix(['-', '−', '+']);
        rest.is_some_and(|rest| rest.starts_with(text::is_digit))
    }

    /// Whether it is a number of any kind, such as a count of nodes or a time.
    pub fn is_numeric(self) -> bool {
        let is_part = |c| text::is_digit(c) || matches!(c, '-' | '−' | '+' | '.');
        self.text.chars().all(is_part)
    }

    pub fn number(self) -> Option<i32> {
        let size = |digits| i32::try_from(text::whole_number(digits)?).ok();
        match text::split_first(self.text)? {
            ('-' | '−', digits) => size(digits).map(|size| -size),
            ('+', digits) => size(digits),
            _ => size(self.text),
        }
    }
}

/// The number in `text`, if it is written as a single column would be.
pub fn column_number<B: Bitboard>(notation: NotationOf<B>, text: &str) -> Option<u8> {
    let last = notation.number(notation.board.width() - 1).max(9);
    let number = u8::try_from(text::whole_number(text)?).ok()?;
    let digits = if number < 10 { 1 } else { 2 };
    (number <= last && text.chars().count() == digits).then_some(number)
}

/// Whether the fields are grouped as the moves of one game are, and not as the fields of a record.
///
/// | Text | Sizes of its groups | |
/// |---|---|---|
/// | `4453`, `4 4 5 3` | 4; 1, 1, 1, 1 | A game |
/// | `44 53 2`, `4,4 5,3 2` | 2, 2, 1 | A game: equal groups, and a shorter one |
/// | `44 5`, `1,4453`, `4,4,5,3 2` | 2, 1; 1, 4; 4, 1 | Fields |
///
/// Gaps of two kinds make groups too, unless `gaps_are_free`, as they are between brackets.
pub fn is_one_game<'a, B: Bitboard>(
    notation: NotationOf<B>,
    fields: impl Iterator<Item = Field<'a>> + Clone,
    gaps_are_free: bool,
) -> bool {
    let runs = fields.filter(|field| field.size(notation) > 0);
    if runs.clone().any(Field::is_signed) {
        return false;
    }
    let sizes = runs.clone().map(|field| field.size(notation));
    let mut gaps = runs
        .skip(1)
        .map(|field| field.gap)
        .filter(|_| !gaps_are_free);
    let inner = gaps.clone().next();
    let mut outer_gaps = gaps.clone().filter(|&gap| Some(gap) != inner);
    let Some(outer) = outer_gaps.next() else {
        return are_regular(sizes);
    };
    let mut goes_on = true;
    let groups = iter::from_fn(|| {
        mem::take(&mut goes_on).then_some(())?;
        let mut is_inner = |gap| {
            goes_on = Some(gap) != inner;
            !goes_on
        };
        Some(1 + gaps.by_ref().take_while(|&gap| is_inner(gap)).count())
    });
    sizes.max() == Some(1) && outer_gaps.all(|gap| gap == outer) && are_regular(groups)
}

/// Whether there is one group, or two or more small and equal ones, which a shorter may follow.
fn are_regular(mut sizes: impl Iterator<Item = usize>) -> bool {
    let (Some(first), Some(second)) = (sizes.next(), sizes.next()) else {
        return true;
    };
    let last = sizes.find(|&size| size != first);
    let ends_well = last.is_none_or(|size| size < first && sizes.next().is_none());
    first == second && first <= LARGEST_GROUP && ends_well
}
