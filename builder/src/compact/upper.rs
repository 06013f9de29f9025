//! The upper levels of a diagram, which are too far from the terminals for truth tables. Here the
//! only saving is a *dead edge*: one that no colouring of the care set takes. Its node can go the
//! other way always, and then need not be stored.

use super::care::{LevelCare, Prefix};
use crate::diagram::{Level, NEUTRAL, Node, Ref, TERMINALS};
use rustc_hash::FxHashMap;

/// The target of a dead edge. No value has this terminal.
pub const DEAD: Ref = NEUTRAL;

/// One way to reach a node.
#[derive(Clone, Copy)]
pub struct Visit {
    pub node: u32,
    pub prefix: Prefix,
}

/// The upper levels, with their dead edges marked.
pub struct Upper {
    pub levels: Vec<Level>,
    /// The ways to reach the nodes of the first level under them.
    pub visits: Vec<Visit>,
}

impl Upper {
    /// Follows the care set through the first `count` of `levels`. A level with more than
    /// `most_visits` gets one visit for each node, which allows more than the care set does.
    pub fn walk(levels: &[Level], count: usize, care: &LevelCare, most_visits: usize) -> Self {
        let mut visits = vec![Visit {
            node: 0,
            prefix: care.start(),
        }];
        let mut marked = Vec::new();
        let mut known = FxHashMap::default();
        for (at, level) in levels[..count].iter().enumerate() {
            let step = care.step(levels.len() - 1 - at);
            let mut nodes = vec![[DEAD; 2]; level.nodes.len()];
            let mut next: Vec<Visit> = Vec::with_capacity(2 * visits.len());
            known.clear();
            for visit in &visits {
                for (side, target) in level.nodes[visit.node as usize].into_iter().enumerate() {
                    let Some(prefix) = visit.prefix.then(&step, side) else {
                        continue;
                    };
                    nodes[visit.node as usize][side] = target;
                    let Some(node) = target.checked_sub(TERMINALS) else {
                        continue;
                    };
                    let place = *known.entry((node, prefix.open)).or_insert(next.len());
                    match next.get_mut(place) {
                        Some(earlier) => earlier.prefix.counts |= prefix.counts,
                        None => next.push(Visit { node, prefix }),
                    }
                }
            }
            if next.len() > most_visits {
                unite_by_node(&mut next);
            }
            visits = next;
            marked.push(Level {
                variable: level.variable,
                nodes,
            });
        }
        Self {
            levels: marked,
            visits,
        }
    }

    /// Turns each dead edge to its sibling. `below` has what each node of the first level under these
    /// has become, which is [`DEAD`] if the care set does not reach it. Returns the root.
    pub fn redirect(&mut self, mut below: Vec<Ref>) -> Ref {
        for level in self.levels.iter_mut().rev() {
            let nodes = (TERMINALS..).zip(&mut level.nodes);
            below = Vec::from_iter(nodes.map(|(reference, node)| {
                *node = without_dead_edge(node.map(|edge| match edge.checked_sub(TERMINALS) {
                    Some(index) => below[index as usize],
                    None => edge,
                }));
                if node[0] == DEAD { DEAD } else { reference }
            }));
        }
        below[0]
    }
}

fn without_dead_edge(node: Node) -> Node {
    match node {
        [DEAD, only] | [only, DEAD] => [only; 2],
        both => both,
    }
}

fn unite_by_node(visits: &mut Vec<Visit>) {
    visits.sort_unstable_by_key(|visit| visit.node);
    visits.dedup_by(|later, first| {
        let is_same_node = later.node == first.node;
        if is_same_node {
            first.prefix = first.prefix.union(later.prefix);
        }
        is_same_node
    });
}
