//! Counts a profile's unfinished positions by outcome: those that alternating play reaches and that
//! hold no four.
//!
//! The set without fours is far too large as a diagram. So the first variables are walked depth
//! first, in the value diagram and the alternation diagram together, and the last ones are counted
//! as truth tables, from which each line that is still open strikes its four.

use super::{
    loops::Loops,
    truth_table::{Cut, TruthTable, VARIABLES},
};
use crate::{
    diagram::{Diagram, NEUTRAL, Node, Ref, TERMINALS, edges},
    geometry::{Geometry, Profile, ones},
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

/// One of the first variables.
struct Depth<'a> {
    variable: u8,
    regrets: &'a [Node],
    reached: &'a [Node],
    /// The lines whose first variables end here, and what they strike if those agree. A line with
    /// no last variables is then a four already.
    lines: Vec<(u64, Option<&'a [TruthTable; 2]>)>,
}

struct Walk<'a> {
    loops: Loops,
    cuts: [&'a Cut; 3],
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
        (regrets, scale): (&Diagram, Scale),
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
            let ending = lines
                .iter()
                .filter(|line| line.0.checked_ilog2() == Some(variable.into()));
            let mut lines: Vec<_> = ending
                .map(|&(head, bits)| (head, (bits != 0).then(|| &self.no_four[&bits])))
                .collect();
            lines.sort_by_key(|line| line.1.is_some());
            Depth {
                variable,
                regrets: regrets.nodes_of(variable),
                reached: reached.nodes_of(variable),
                lines,
            }
        };
        let depths: Vec<_> = first.iter().map(depth).collect();
        self.stack
            .resize(self.stack.len().max(lines.len()), TruthTable::FULL);
        let cuts = [&self.reached, &self.won, &self.lost];
        let mut walk = Walk {
            // With too few variables the tables repeat, and so are not balanced.
            loops: if last.len() < VARIABLES {
                Loops::PORTABLE
            } else {
                self.loops
            },
            cuts,
            scale,
            counts: [0; 3],
        };
        walk.visit(
            &depths,
            0,
            [regrets.root, reached.root],
            &open,
            &mut self.stack,
        );
        let [all, won, lost] = walk.counts.map(|count| count >> (VARIABLES - last.len()));
        [won, all - won - lost, lost]
    }
}

impl Walk<'_> {
    /// Counts below the variables assigned so far, of which `own` are true. `open` has the
    /// assignments of the last variables that no line has struck.
    fn visit(
        &mut self,
        depths: &[Depth],
        own: u64,
        [regret, reached]: [Ref; 2],
        open: &TruthTable,
        stack: &mut [TruthTable],
    ) {
        let Some((depth, deeper)) = depths.split_first() else {
            return self.add(regret, [open, self.cuts[0].get(reached)]);
        };
        let (regrets, reached) = (edges(depth.regrets, regret), edges(depth.reached, reached));
        'sides: for side in [0, 1].into_iter().filter(|&side| reached[side] != NEUTRAL) {
            let own = own | (side as u64) << depth.variable;
            let others = if side == 1 { !own } else { own };
            let (mut open, mut stack) = (open, &mut *stack);
            for &(_, no_four) in depth.lines.iter().filter(|line| line.0 & others == 0) {
                let Some(no_four) = no_four else {
                    continue 'sides;
                };
                let narrower = stack.split_off_first_mut().expect("each line has a table");
                (self.loops.intersect)(narrower, open, &no_four[side]);
                open = narrower;
            }
            self.visit(deeper, own, [regrets[side], reached[side]], open, stack);
        }
    }

    #[inline]
    fn add(&mut self, regret: Ref, [open, reached]: [&TruthTable; 2]) {
        let counts = if regret < TERMINALS {
            let (all, value) = ((self.loops.count)(open, reached), self.scale.value(regret));
            [all, all * u64::from(value > 0), all * u64::from(value < 0)]
        } else {
            (self.loops.count_parts)(
                open,
                reached,
                [self.cuts[1].get(regret), self.cuts[2].get(regret)],
            )
        };
        self.counts
            .iter_mut()
            .zip(counts)
            .for_each(|(sum, count)| *sum += count);
    }
}
