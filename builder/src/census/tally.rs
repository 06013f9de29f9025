//! Counts a profile's unfinished positions by outcome: those that alternating play reaches and that
//! hold no line.
//!
//! The set without lines is far too large as a diagram. So the first variables are walked depth
//! first, in the value diagram and the [reached](super::Reached) one together, and the last ones
//! are counted as truth tables, from which the [masks](super::lines) remove what would complete a
//! line.

use super::{
    lines::{Depth, LineMasks, LineSet, Lines},
    loops::Loops,
    truth_table::{NodeTables, TruthTable},
};
use crate::{
    diagram::{Diagram, NEUTRAL, Node, Ref, TERMINALS, edges},
    geometry::{Geometry, Profile},
    solve::Scale,
};
use c4_reader::format::Bitboard;

/// One thread's memory for counting.
pub struct Tally {
    loops: Loops,
    reached: NodeTables,
    won: NodeTables,
    lost: NodeTables,
    masks: LineMasks,
    /// Room for one table for each line.
    stack: Vec<TruthTable>,
}

/// One of the first variables, with its level in both diagrams.
struct WalkLevel<'a> {
    lines: &'a Depth,
    regrets: &'a [Node],
    reached: &'a [Node],
}

struct TallyWalk<'a> {
    loops: Loops,
    reached: &'a NodeTables,
    won: &'a NodeTables,
    lost: &'a NodeTables,
    masks: &'a [&'a [TruthTable; 2]],
    scale: Scale,
    /// All, won and lost.
    counts: [u64; 3],
}

impl Tally {
    pub fn new(vectors: bool) -> Self {
        let [reached, won, lost] = Default::default();
        Self {
            loops: Loops::new(vectors),
            reached,
            won,
            lost,
            masks: LineMasks::default(),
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
        let lines = Lines::new(geometry, profile, &mut self.masks);
        let last = &lines.last;
        self.reached.fill(reached, last, |terminal| terminal == 0);
        self.won
            .fill(regrets, last, |regret| scale.value(regret) > 0);
        self.lost
            .fill(regrets, last, |regret| scale.value(regret) < 0);
        let steps = Vec::from_iter(lines.depths.iter().map(|depth| WalkLevel {
            lines: depth,
            regrets: regrets.nodes_of(depth.variable),
            reached: reached.nodes_of(depth.variable),
        }));
        self.stack
            .resize(self.stack.len().max(lines.masks.len()), TruthTable::FULL);
        let mut walk = TallyWalk {
            loops: lines.loops(self.loops),
            reached: &self.reached,
            won: &self.won,
            lost: &self.lost,
            masks: &lines.masks,
            scale,
            counts: [0; 3],
        };
        walk.visit(
            &steps,
            [!0; 2],
            [regrets.root, reached.root],
            &lines.open_at_first(0, self.loops),
            &mut self.stack,
        );
        let [all, won, lost] = walk.counts.map(|count| lines.colourings(count));
        [won, all - won - lost, lost]
    }
}

impl TallyWalk<'_> {
    /// Counts below the variables assigned so far. `alive` has the lines in which each side has all
    /// of those, and `open` the assignments of the last variables that no mask has removed.
    fn visit(
        &mut self,
        steps: &[WalkLevel],
        alive: [LineSet; 2],
        [regret, reached]: [Ref; 2],
        open: &TruthTable,
        stack: &mut [TruthTable],
    ) {
        let Some((step, deeper)) = steps.split_first() else {
            return self.add(regret, [open, self.reached.get(reached)]);
        };
        let regrets = edges(step.regrets, regret);
        let reached = edges(step.reached, reached);
        for side in [0, 1] {
            if reached[side] == NEUTRAL || alive[side] & step.lines.complete != 0 {
                continue;
            }
            let mut open = open;
            let mut stack = &mut *stack;
            for line in (alive[side] & step.lines.masking).bits() {
                let mask = &self.masks[line as usize][side];
                let narrower = stack.split_off_first_mut().expect("each line has a table");
                (self.loops.intersect)(narrower, open, mask);
                open = narrower;
            }
            // Half of all steps end here, and so save a call.
            if deeper.is_empty() {
                self.add(regrets[side], [open, self.reached.get(reached[side])]);
            } else {
                let mut alive = alive;
                alive[1 - side] &= !step.lines.through;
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
