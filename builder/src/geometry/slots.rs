//! The place of each profile in its ply's index, and the profiles at given places.
//!
//! A ply's profiles are in lexicographic order of their heights, from the centre column outwards.
//! With two columns of height 2, ply 2 has the heights (0, 2) in slot 0, (1, 1) in slot 1 and (2, 0)
//! in slot 2. So a slot is the number of profiles that are lower in the first column that differs.
//!
//! Nothing here lists a whole ply unless it is asked to, since a wide board has many millions.

use super::profile::Profile;
use c4_reader::{Board, format::index};
use std::ops::Range;

pub struct Slots {
    board: Board,
    /// `at_most[c][s]` is the number of ways to put at most `s` stones in `c` columns. It is the
    /// rank table of the file format.
    pub at_most: Vec<Vec<u64>>,
}

impl Slots {
    pub fn new(board: Board) -> Self {
        let height = usize::from(board.height());
        let mut at_most = vec![vec![1; usize::from(board.cells()) + 1]];
        for columns in 0..usize::from(board.width()) {
            let fewer = &at_most[columns];
            let ways = |stones: usize| fewer[stones.saturating_sub(height)..=stones].iter().sum();
            at_most.push((0..fewer.len()).map(ways).collect());
        }
        Self { board, at_most }
    }

    /// The number of ways to put exactly `stones` in `columns`.
    fn exactly(&self, columns: u8, stones: u8) -> u64 {
        let row = &self.at_most[usize::from(columns)];
        match usize::from(stones) {
            0 => row[0],
            stones if stones < row.len() => row[stones] - row[stones - 1],
            _ => 0,
        }
    }

    /// The number of profiles of a ply, canonical or not. Beyond the full board it is 0.
    pub fn count(&self, ply: u8) -> u64 {
        self.exactly(self.board.width(), ply)
    }

    /// The slot of a profile within its ply.
    pub fn of(&self, profile: Profile) -> u64 {
        let board = self.board;
        let mut stones = usize::from(profile.ply());
        let mut slot = 0;
        for place in 0..board.width() {
            let height = index::height(board, profile.0, index::column(board, place));
            let later = &self.at_most[usize::from(board.width() - 1 - place)];
            let left = stones - usize::from(height);
            slot += later[stones] - later[left];
            stones = left;
        }
        slot
    }

    /// The profiles of a ply in these slots, canonical or not.
    pub fn profiles(&self, ply: u8, slots: Range<u64>) -> Vec<Profile> {
        let mut profiles = Vec::new();
        if self.count(ply) > 0 {
            self.extend(0, ply, Profile(0), slots, &mut profiles);
        }
        profiles
    }

    /// Of the profiles that add `stones` to `start` in the columns from `place` on, appends to `out`
    /// those whose numbers are in `slots`. The first such profile has the number 0.
    fn extend(
        &self,
        place: u8,
        stones: u8,
        mut start: Profile,
        slots: Range<u64>,
        out: &mut Vec<Profile>,
    ) {
        let board = self.board;
        if place == board.width() {
            return out.push(start);
        }
        let mut first = 0;
        for height in 0..=stones.min(board.height()) {
            let end = first + self.exactly(board.width() - 1 - place, stones - height);
            if first.max(slots.start) < end.min(slots.end) {
                let within = slots.start.saturating_sub(first)..slots.end - first;
                self.extend(place + 1, stones - height, start, within, out);
            }
            first = end;
            start.0 |= board.bit(index::column(board, place), height);
        }
    }
}

#[test]
fn slots_and_profiles_are_inverse_on_any_range() {
    let mut rng = fastrand::Rng::with_seed(1);
    for name in ["1x5", "4x3", "7x6", "9x6", "12x4", "16x2", "28x1"] {
        let board: Board = name.parse().unwrap();
        let slots = Slots::new(board);
        let all: u64 = (0..=board.cells() + 1).map(|ply| slots.count(ply)).sum();
        assert_eq!(all, c4_reader::format::header::profiles(board));
        for ply in 0..=board.cells() {
            let start = rng.u64(0..slots.count(ply));
            let range = start..slots.count(ply).min(start + 100);
            let profiles = slots.profiles(ply, range.clone());
            assert!(profiles.iter().all(|profile| profile.ply() == ply));
            assert!(profiles.iter().map(|&profile| slots.of(profile)).eq(range));
        }
    }
}
