//! The lines of one profile, in the form in which the census rules them out.
//!
//! The census walks the first variables of a profile depth first, and counts the last ones as truth
//! tables. So each line is split in two. While one side holds all of its first part, the line is
//! *alive* for that side. When the walk has passed that part, the line's *mask* is applied to the
//! truth table, which removes the assignments that would complete the line.

use super::{
    loops::Loops,
    truth_table::{TruthTable, VARIABLES},
};
use crate::{
    diagram::set_bits,
    geometry::{Geometry, Profile},
};
use c4_reader::format::Bitboard;
use std::collections::HashMap;

/// A set of the lines of a profile, with a bit for each.
pub type LineSet = u128;

/// What the lines do at one of the first variables.
pub struct Depth {
    pub variable: u8,
    /// The lines that hold this variable.
    pub through: LineSet,
    /// Those of them that have no later variable at all.
    pub complete: LineSet,
    /// Those of them whose later variables are all among the last, so that their masks apply here.
    pub masking: LineSet,
}

/// The masks of lines, kept from one profile to the next. The key is the part of a line among the
/// last variables. There is a mask for each side, which is true where that side does not hold all
/// that part.
#[derive(Default)]
pub struct LineMasks(HashMap<usize, [TruthTable; 2]>);

/// The lines that lie within a profile.
pub struct Lines<'a> {
    /// One for each of the first variables.
    pub depths: Vec<Depth>,
    /// The last variables.
    pub last: Vec<u8>,
    /// The variables of each line.
    variables: Vec<u64>,
    /// The masks of each line.
    pub masks: Vec<&'a [TruthTable; 2]>,
    /// The lines that have only last variables.
    all_last: LineSet,
}

impl<'a> Lines<'a> {
    pub fn new(geometry: &Geometry, profile: Profile, masks: &'a mut LineMasks) -> Self {
        let mut first = Vec::from_iter(set_bits(geometry.variables(profile.0)));
        let last = first.split_off(first.len().saturating_sub(VARIABLES));
        let filled = geometry.lines.iter().filter(|&line| line & !profile.0 == 0);
        let variables = Vec::from_iter(filled.map(|&line| geometry.variables(line)));

        // A line's first variables, and its last ones as bits of a truth table's index.
        let split = |&line: &u64| {
            let head = last.iter().fold(line, |line, v| line & !(1 << v));
            let bit = |variable: &u8| (line >> variable & 1) as usize;
            (head, last.iter().fold(0, |tail, v| tail << 1 | bit(v)))
        };
        let parts = Vec::from_iter(variables.iter().map(split));
        for &(_, tail) in &parts {
            let tables = || [false, true].map(|side| TruthTable::unless_all(tail, side));
            masks.0.entry(tail).or_insert_with(tables);
        }
        let depth = |variable: u8| Depth {
            variable,
            through: set_of(&parts, |(head, _)| head >> variable & 1 == 1),
            complete: set_of(&parts, |(head, tail)| head >> variable == 1 && tail == 0),
            masking: set_of(&parts, |(head, tail)| head >> variable == 1 && tail != 0),
        };
        Self {
            depths: first.into_iter().map(depth).collect(),
            last,
            variables,
            masks: parts.iter().map(|(_, tail)| &masks.0[tail]).collect(),
            all_last: set_of(&parts, |(head, _)| head == 0),
        }
    }

    /// The lines that hold a variable.
    pub fn through(&self, variable: u8) -> LineSet {
        set_of(&self.variables, |line| line >> variable & 1 == 1)
    }

    /// The assignments that complete none of the lines which have only last variables. The lines in
    /// `ignored` do not count.
    pub fn open_at_first(&self, ignored: LineSet, loops: Loops) -> TruthTable {
        let mut open = TruthTable::FULL;
        for line in (self.all_last & !ignored).bits() {
            for mask in self.masks[line as usize] {
                let before = open;
                (loops.intersect)(&mut open, &before, mask);
            }
        }
        open
    }

    /// The loops to count with. With too few variables the tables repeat, and so are not balanced.
    pub fn loops(&self, fastest: Loops) -> Loops {
        if self.last.len() < VARIABLES {
            Loops::PORTABLE
        } else {
            fastest
        }
    }

    /// The colourings that a `count` over the truth tables stands for, given that they may repeat.
    pub fn colourings(&self, count: u64) -> u64 {
        count >> (VARIABLES - self.last.len())
    }
}

fn set_of<T: Copy>(lines: &[T], holds: impl Fn(T) -> bool) -> LineSet {
    let members = lines.iter().rev().map(|&line| holds(line));
    members.fold(0, |set, member| set << 1 | LineSet::from(member))
}
