//! What a new file lacks of an old one. Only values count: a table in another format or order, in
//! pieces or compacted holds the same.

use super::{Existing, Plies};
use c4_reader::{
    Board,
    strategy::{Limits, Sides},
};

/// What a file that is yet to be written will hold.
pub enum Planned<'a> {
    Table(Plies),
    Strategy(Board, Sides, Limits),
    /// A census, with a test of whether a text may be that same census.
    Census(&'a dyn Fn(&str) -> bool),
}

impl Planned<'_> {
    /// In words; `None` if it has all that `old` has.
    pub(super) fn lacks(&self, old: &Existing) -> Option<String> {
        let lost = match (self, old) {
            (Self::Table(new), Existing::Table(old)) => return new.lacks(old),
            (Self::Census(is_same), Existing::Census(text)) if is_same(text) => return None,
            (Self::Census(_), Existing::Census(_)) => "its counts, which are not this board's",
            (
                Self::Strategy(board, sides, limits),
                Existing::Strategy(old_board, old_sides, old_limits),
            ) if board == old_board => {
                if limits != old_limits {
                    "the moves for those limits"
                } else if sides != old_sides && *sides != Sides::Both {
                    "the moves of the other side"
                } else {
                    return None;
                }
            }
            _ => "all of it",
        };
        Some(lost.to_owned())
    }
}
