//! What this crate adds to OxiDD: a manager that is sized by the memory limit, and cofactors by a
//! given variable. Variables are never reordered, so a variable is its level.

use super::{Grid, Limits};
use oxidd::{
    BooleanFunction, Function, HasLevel, Manager, ManagerRef, Node,
    bdd::{BDDFunction as Bdd, BDDManagerRef},
};

/// The most bytes that a node takes: 16 itself, up to 32 in its level's hash table while that
/// doubles, 5 of the apply cache and 16 for its count. The rest is for tables that have been
/// freed, which the allocator keeps for a while.
const BYTES_PER_NODE: u64 = 80;

/// The bytes that a manager takes beside its nodes. The peak differs by megabytes from run to run.
const MANAGER_BYTES: u64 = 12 << 20;

/// The nodes that fit the limit.
pub(super) fn capacity(limits: Limits) -> usize {
    let memory = limits.memory - MANAGER_BYTES.min(limits.memory / 2);
    (memory / BYTES_PER_NODE).min(1 << 31) as usize
}

/// A manager whose operations fail once its nodes would outgrow the limit.
pub(super) fn manager(grid: Grid, variables: u32, limits: Limits) -> BDDManagerRef {
    let nodes = capacity(limits);
    // The cache is cleared at every collection, so a small board must not get a large one.
    let cache = (nodes / 4).clamp(1, 1 << (10 + grid.cells() / 3).min(24));
    // OxiDD would round up to a power of two.
    let cache = 1 << cache.ilog2();
    let manager = oxidd::bdd::new_manager(nodes, cache, limits.threads.get() as u32);
    manager.with_manager_exclusive(|manager| manager.add_vars(variables));
    manager
}

/// The number of the top node of `set`, which is its place in the manager's array.
pub(super) fn node_number(set: &Bdd) -> usize {
    set.with_manager_shared(|_, edge| edge.node_id())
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
    if top_variable(set) == Some(variable)
        && let Some(cofactors) = set.cofactors()
    {
        return cofactors;
    }
    (set.clone(), set.clone())
}
