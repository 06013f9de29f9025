//! The board as the diagrams see it: a variable for each cell, and the profiles of each ply.

mod profile;
mod slots;

pub use profile::Profile;

use crate::{Order, diagram::set_bits};
use c4_reader::{Board, format::index};
use slots::Slots;
use std::ops::Range;

/// A board with its variable order and its lines.
pub struct Geometry {
    pub board: Board,
    /// The bit number of each variable's cell.
    pub order: Vec<u8>,
    /// The variable of each bit number.
    variables: [u8; 64],
    /// The variable of each variable's mirror image.
    pub mirrors: Vec<u8>,
    /// The bitboard of every line.
    pub lines: Vec<u64>,
    pub slots: Slots,
}

impl Geometry {
    /// In the board's default order.
    pub fn new(board: Board) -> Self {
        Self::in_order(&Order::new(board))
    }

    pub fn in_order(order: &Order) -> Self {
        let board = order.board();
        let width = board.width();
        let cells = order.cells();
        let number = |column, row| board.bit(column, row).trailing_zeros() as u8;
        let order: Vec<_> = cells
            .iter()
            .map(|&(column, row)| number(column, row))
            .collect();
        let mut variables = [0; 64];
        for (variable, &cell) in order.iter().enumerate() {
            variables[usize::from(cell)] = variable as u8;
        }
        let mirror = |&(column, row)| variables[usize::from(number(width - 1 - column, row))];
        let mut lines = Vec::new();
        board.geometry().for_each_line(|line| lines.push(line));
        Self {
            board,
            order,
            variables,
            mirrors: cells.iter().map(mirror).collect(),
            lines,
            slots: Slots::new(board),
        }
    }

    /// The variables of a set of cells.
    pub fn variables(&self, cells: u64) -> u64 {
        set_bits(cells).fold(0, |set, cell| set | 1 << self.variables[usize::from(cell)])
    }

    /// The profiles of a ply that are solved and stored, in the order of the index.
    pub fn canonical_profiles(&self, ply: u8) -> Vec<Profile> {
        self.canonical_profiles_in(ply, 0..self.slots.count(ply))
    }

    /// Those of them that are in these slots.
    pub fn canonical_profiles_in(&self, ply: u8, slots: Range<u64>) -> Vec<Profile> {
        let mut profiles = self.slots.profiles(ply, slots);
        profiles.retain(|&profile| self.is_canonical(profile));
        profiles.shrink_to_fit();
        profiles
    }

    /// The number of profiles of each ply.
    pub fn profiles_by_ply(board: Board) -> Vec<u64> {
        let slots = Slots::new(board);
        (0..=board.cells()).map(|ply| slots.count(ply)).collect()
    }

    /// Each profile with one more stone, and the variable of that stone.
    pub fn children(&self, profile: Profile) -> impl Iterator<Item = (u8, Profile)> {
        let child = move |cell: u8| {
            (
                self.variables[usize::from(cell)],
                Profile(profile.0 | 1 << cell),
            )
        };
        set_bits(self.playable(profile)).map(child)
    }

    /// Each profile with one stone less, and the variable of that stone.
    pub fn parents(&self, profile: Profile) -> impl Iterator<Item = (u8, Profile)> {
        let parent = move |cell: u8| {
            (
                self.variables[usize::from(cell)],
                Profile(profile.0 ^ 1 << cell),
            )
        };
        set_bits(self.board.geometry().top_stones(profile.0)).map(parent)
    }

    /// The canonical parents that use the diagram of a canonical child, once for each use.
    pub fn users(&self, child: Profile) -> impl Iterator<Item = Profile> {
        let image = Some(self.mirror(child)).filter(|&image| image != child);
        let images = [child].into_iter().chain(image);
        let parents = images.flat_map(|image| self.parents(image).map(|(_, parent)| parent));
        parents.filter(|&parent| self.is_canonical(parent))
    }

    pub fn is_canonical(&self, profile: Profile) -> bool {
        index::is_canonical(self.board, profile.0)
    }

    /// The one of a mirror pair that is solved.
    pub fn canonical(&self, profile: Profile) -> Profile {
        if self.is_canonical(profile) {
            profile
        } else {
            self.mirror(profile)
        }
    }

    pub fn mirror(&self, profile: Profile) -> Profile {
        Profile(self.board.geometry().mirror(profile.0))
    }

    /// The cells on which a stone can be dropped.
    fn playable(&self, profile: Profile) -> u64 {
        self.board.geometry().playable(profile.0)
    }

    /// For each line that one drop would fill, the variables of its other cells.
    pub fn threats(&self, profile: Profile) -> Vec<u64> {
        let threats = self.threat_cells(profile);
        threats.map(|cells| self.variables(cells)).collect()
    }

    /// The same as sets of cells.
    pub fn threat_cells(&self, profile: Profile) -> impl Iterator<Item = u64> {
        let playable = self.playable(profile);
        let fills = move |free: u64| free.is_power_of_two() && free & playable != 0;
        let lines = self
            .lines
            .iter()
            .filter(move |&line| fills(line & !profile.0));
        lines.map(move |line| line & profile.0)
    }

    /// The variables of each line that the last drop may have filled: it lies within the profile,
    /// and has a stone on top of a column.
    pub fn fresh_lines(&self, profile: Profile) -> Vec<u64> {
        let tops = self.board.geometry().top_stones(profile.0);
        let is_fresh = |&&line: &&u64| line & !profile.0 == 0 && line & tops != 0;
        let lines = self.lines.iter().filter(is_fresh);
        lines.map(|&line| self.variables(line)).collect()
    }
}

/// `any_cube` takes at most 128 lines. Each threat, and each fresh line, passes through one cell of
/// the surface, which has at most one cell in a column.
#[test]
fn no_profile_has_more_than_128_threats_or_fresh_lines() {
    use c4_reader::{Rules, format::header};
    let sizes = (1..=32).flat_map(|width| (1..=63).map(move |height| Board::new(width, height)));
    for size in sizes.flatten() {
        let rules = (0..=u8::MAX).filter_map(Rules::from_code);
        for board in rules.flat_map(|rules| size.with_rules(rules)) {
            if header::profiles(board) > header::MAX_PROFILES {
                continue;
            }
            let mut lines = Vec::new();
            board.geometry().for_each_line(|line| lines.push(line));
            // Of the vertical lines, only the one that ends on the cell counts.
            let through = |column, row| {
                let (cell, above) = (board.bit(column, row), board.bit(column, row + 1));
                let counts = |&&line: &&u64| line & cell != 0 && line & above == 0;
                lines.iter().filter(counts).count()
            };
            let most_in = |column| (0..board.height()).map(|row| through(column, row)).max();
            let most: usize = (0..board.width()).filter_map(most_in).sum();
            assert!(most.min(lines.len()) <= 128, "{board}");
        }
    }
}
