//! The little that both methods add to oxidd: a manager sized by the memory limit, and cofactors
//! by a given variable. Variables are never reordered, so a variable is its level.

use super::{Grid, Limits};
use oxidd::{
    BooleanFunction, Function, HasLevel, Manager, ManagerRef, Node,
    bdd::{BDDFunction as Bdd, BDDManagerRef},
};

/// A node and its share of the unique table, of the apply cache and of one walk's memo.
const BYTES_PER_NODE: u64 = 64;

/// A manager whose operations fail once its nodes would outgrow the limit.
pub(super) fn manager(grid: Grid, variables: u32, limits: Limits) -> BDDManagerRef {
    let nodes = (limits.memory / BYTES_PER_NODE).min(1 << 31) as usize;
    // The cache is cleared at every collection, so a small board must not get a large one.
    let cache = (nodes / 4).clamp(1, 1 << (10 + grid.cells() / 3).min(24));
    let manager = oxidd::bdd::new_manager(nodes, cache, limits.threads.get() as u32);
    manager.with_manager_exclusive(|manager| manager.add_vars(variables));
    manager
}

/// The first variable that `set` tests.
pub(super) fn top_variable(set: &Bdd) -> Option<u32> {
    set.with_manager_shared(|manager, edge| match manager.get_node(edge) {
        Node::Inner(node) => Some(node.level()),
        Node::Terminal(_) => None,
    })
}

/// `set` with `variable` true and with it false. It must test no earlier variable.
pub(super) fn cofactors(set: &Bdd, variable: u32) -> (Bdd, Bdd) {
    (top_variable(set) == Some(variable))
        .then(|| set.cofactors())
        .flatten()
        .unwrap_or_else(|| (set.clone(), set.clone()))
}
