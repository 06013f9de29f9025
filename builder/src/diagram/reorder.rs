//! Changes the order of variables by swapping neighbouring levels. Each upper node keeps its
//! function and its index in a swap, so no other level changes.

use super::{Diagram, Interner, Level, Node, edges, grow_to};

/// The number of nodes whose edges differ. The others only carry a reference down a level.
pub(super) fn branches(nodes: &[Node]) -> usize {
    nodes
        .iter()
        .map(|node| u32::from(node[0] != node[1]))
        .sum::<u32>() as usize
}

/// Regroups the four grandchildren of each upper node as if the lower variable were tested first:
/// `[[a, b], [c, d]]` becomes `[[a, c], [b, d]]`.
#[inline(never)]
fn cross(upper: &[Node], lower: &[Node], crossed: &mut [[Node; 2]]) {
    for (node, crossed) in upper.iter().zip(crossed) {
        let low = edges(lower, node[0]);
        let high = edges(lower, node[1]);
        *crossed = [[low[0], high[0]], [low[1], high[1]]];
    }
}

/// A swap that has been worked out but not yet made.
#[derive(Default)]
pub(super) struct LevelSwap {
    crossed: Vec<[Node; 2]>,
    pub upper: Vec<Node>,
}

impl LevelSwap {
    /// Works out the new upper level and returns the new lower one.
    pub fn plan<'a>(
        &mut self,
        upper: &[Node],
        lower: &[Node],
        interner: &'a mut Interner,
    ) -> &'a [Node] {
        let crossed = grow_to(&mut self.crossed, upper.len());
        cross(upper, lower, crossed);
        self.upper.resize(upper.len(), [0; 2]);
        interner.intern(crossed.as_flattened(), self.upper.as_flattened_mut())
    }

    fn make(&mut self, [upper, lower]: &mut [Level; 2], planned: &[Node]) {
        std::mem::swap(&mut upper.variable, &mut lower.variable);
        std::mem::swap(&mut upper.nodes, &mut self.upper);
        planned.clone_into(&mut lower.nodes);
    }
}

impl Diagram {
    /// The nodes that a block stores, which are all but those that carry a reference down.
    pub fn branches(&self) -> usize {
        self.levels.iter().map(|level| branches(&level.nodes)).sum()
    }

    fn neighbours(&mut self, upper: usize) -> &mut [Level; 2] {
        self.levels[upper..]
            .first_chunk_mut()
            .expect("the upper level is not the last")
    }

    /// Renames each variable `v` to `names[v]`, and sorts the levels again. This is cheap when few
    /// of them change places.
    pub fn rename(&mut self, names: &[u8], interner: &mut Interner) {
        let mut swap = LevelSwap::default();
        for last in 0..self.levels.len() {
            self.levels[last].variable = names[usize::from(self.levels[last].variable)];
            for upper in (0..last).rev() {
                let levels = self.neighbours(upper);
                if levels[0].variable < levels[1].variable {
                    break;
                }
                let planned = swap.plan(&levels[0].nodes, &levels[1].nodes, interner);
                swap.make(levels, planned);
            }
        }
    }

    /// Swaps neighbouring levels for as long as that saves branches. Afterwards the variables
    /// no longer ascend.
    pub fn shrink(&mut self, interner: &mut Interner) {
        let mut swap = LevelSwap::default();
        let pairs = self.levels.len().saturating_sub(1);
        let mut untried = vec![true; pairs];
        let mut counts = Vec::from_iter(self.levels.iter().map(|level| branches(&level.nodes)));
        while untried.contains(&true) {
            for upper in (0..pairs).chain((0..pairs).rev()) {
                if !std::mem::take(&mut untried[upper]) {
                    continue;
                }
                let levels = self.neighbours(upper);
                let planned = swap.plan(&levels[0].nodes, &levels[1].nodes, interner);
                let after = [branches(&swap.upper), branches(planned)];
                if after[0] + after[1] < counts[upper] + counts[upper + 1] {
                    counts[upper..][..2].copy_from_slice(&after);
                    swap.make(levels, planned);
                    for neighbour in [upper.wrapping_sub(1), upper + 1] {
                        if let Some(untried) = untried.get_mut(neighbour) {
                            *untried = true;
                        }
                    }
                }
            }
        }
    }
}
