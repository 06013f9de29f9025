//! Counts a profile's unfinished positions by outcome: those that alternating play reaches and that
//! hold no four.
//!
//! The set without fours is far too large as a diagram. So the first variables are walked depth
//! first, in the value diagram and the [reached](super::Reached) one together, and the last ones
//! are counted as truth tables, from which each line that is still open strikes its four.

use super::{
    loops::Loops,
    truth_table::{Cut, TruthTable, VARIABLES},
};
use crate::{
    diagram::{Diagram, NEUTRAL, Node, Ref, TERMINALS, edges, ones},
    geometry::{Geometry, Profile},
    solve::Scale,
};
use std::collections::HashMap;

/// One thread's memory for counting.
pub struct Tally {
    loops: Loops,
    reached: Cut,
    won: Cut,
    lost: Cut,
    /// For the part of a line among the last variables: where it makes no four, for either side.
    no_four: HashMap<usize, [TruthTable; 2]>,
    /// Room for one table for each line.
    stack: Vec<TruthTable>,
}

/// One of the first variables. A set of lines has a bit for each: a board has at most 107.
struct Depth<'a> {
    regrets: &'a [Node],
    reached: &'a [Node],
    /// The lines that hold this variable.
    through: u128,
    /// Those that have no later variable at all.
    complete: u128,
    /// Those whose later variables are all among the last.
    striking: u128,
}

struct Walk<'a> {
    loops: Loops,
    reached: &'a Cut,
    won: &'a Cut,
    lost: &'a Cut,
    /// What each line strikes once its first variables agree, for either side.
    no_four: Vec<&'a [TruthTable; 2]>,
    scale: Scale,
    /// All, won and lost.
    counts: [u64; 3],
}

impl Tally {
    pub fn new(vectors: bool) -> Self {
        let [reached, won, lost] = Default::default();
        Self {
            loops: Loops::twins().find(|_| vectors).unwrap_or(Loops::PORTABLE),
            reached,
            won,
            lost,
            no_four: HashMap::new(),
            stack: Vec::new(),
        }
    }

    /// The positions that are won, drawn and lost for the side to move.
    pub fn count(
        &mut self,
        geometry: &Geometry,
        profile: Profile,
        regrets: &Diagram,
        scale: Scale,
        reached: &Diagram,
    ) -> [u64; 3] {
        let variables: Vec<_> = ones(geometry.variables(profile.0)).collect();
        let (first, last) = variables.split_at(variables.len().saturating_sub(VARIABLES));
        self.reached.fill(reached, last, |terminal| terminal == 0);
        self.won
            .fill(regrets, last, |regret| scale.value(regret) > 0);
        self.lost
            .fill(regrets, last, |regret| scale.value(regret) < 0);

        let filled = geometry.lines.iter().filter(|&line| line & !profile.0 == 0);
        let lines: Vec<_> = (filled.map(|&line| geometry.variables(line)))
            .map(|line| {
                let bits = last
                    .iter()
                    .fold(0, |bits, v| bits << 1 | (line >> v & 1) as usize);
                self.no_four.entry(bits).or_insert_with(|| {
                    [false, true].map(|side| TruthTable::unless_all(bits, side))
                });
                (last.iter().fold(line, |line, v| line & !(1 << v)), bits)
            })
            .collect();
        let mut open = TruthTable::FULL;
        for no_four in lines
            .iter()
            .filter(|line| line.0 == 0)
            .flat_map(|line| &self.no_four[&line.1])
        {
            let before = open;
            (self.loops.intersect)(&mut open, &before, no_four);
        }
        let depth = |&variable: &u8| {
            let set = |holds: &dyn Fn(u64, usize) -> bool| {
                let members = lines.iter().rev().map(|&(head, bits)| holds(head, bits));
                members.fold(0, |set, member| set << 1 | u128::from(member))
            };
            Depth {
                regrets: regrets.nodes_of(variable),
                reached: reached.nodes_of(variable),
                through: set(&|head, _| head >> variable & 1 == 1),
                complete: set(&|head, bits| head >> variable == 1 && bits == 0),
                striking: set(&|head, bits| head >> variable == 1 && bits != 0),
            }
        };
        let depths: Vec<_> = first.iter().map(depth).collect();
        self.stack
            .resize(self.stack.len().max(lines.len()), TruthTable::FULL);
        let mut walk = Walk {
            // With too few variables the tables repeat, and so are not balanced.
            loops: if last.len() < VARIABLES {
                Loops::PORTABLE
            } else {
                self.loops
            },
            reached: &self.reached,
            won: &self.won,
            lost: &self.lost,
            no_four: lines.iter().map(|line| &self.no_four[&line.1]).collect(),
            scale,
            counts: [0; 3],
        };
        walk.visit(
            &depths,
            [!0; 2],
            [regrets.root, reached.root],
            &open,
            &mut self.stack,
        );
        let [all, won, lost] = walk.counts.map(|count| count >> (VARIABLES - last.len()));
        [won, all - won - lost, lost]
    }
}

impl Walk<'_> {
    /// Counts below the variables assigned so far. `alive` has the lines in which each side has all
    /// of those, and `open` the assignments of the last variables that no line has struck.
    fn visit(
        &mut self,
        depths: &[Depth],
        alive: [u128; 2],
        [regret, reached]: [Ref; 2],
        open: &TruthTable,
        stack: &mut [TruthTable],
    ) {
        let Some((depth, deeper)) = depths.split_first() else {
            return self.add(regret, [open, self.reached.get(reached)]);
        };
        let regrets = edges(depth.regrets, regret);
        let reached = edges(depth.reached, reached);
        for side in [0, 1] {
            if reached[side] == NEUTRAL || alive[side] & depth.complete != 0 {
                continue;
            }
            let mut open = open;
            let mut stack = &mut *stack;
            let mut striking = alive[side] & depth.striking;
            while striking != 0 {
                let no_four = &self.no_four[striking.trailing_zeros() as usize][side];
                let narrower = stack.split_off_first_mut().expect("each line has a table");
                (self.loops.intersect)(narrower, open, no_four);
                open = narrower;
                striking &= striking - 1;
            }
            // Half of all steps end here, and so save a call.
            if deeper.is_empty() {
                self.add(regrets[side], [open, self.reached.get(reached[side])]);
            } else {
                let mut alive = alive;
                alive[1 - side] &= !depth.through;
                self.visit(deeper, alive, [regrets[side], reached[side]], open, stack);
            }
        }
    }

    #[inline]
    fn add(&mut self, regret: Ref, [open, reached]: [&TruthTable; 2]) {
        let counts = if regret < TERMINALS {
            let all = (self.loops.count)(open, reached);
            let value = self.scale.value(regret);
            [all, all * u64::from(value > 0), all * u64::from(value < 0)]
        } else {
            (self.loops.count_parts)(open, reached, [self.won.get(regret), self.lost.get(regret)])
        };
        for (sum, count) in self.counts.iter_mut().zip(counts) {
            *sum += count;
        }
    }
}
