//! Counts the nodes of a query, and ends it when its budget, its time or its watcher says so.

use super::SearchError;

/// The nodes between two calls of a watcher: about a hundredth of a second.
const WATCH_NODES: u64 = 1 << 16;

/// The nodes between two looks at the clock: some tens of microseconds.
const CLOCK_NODES: u64 = 1 << 8;

/// The nodes of one query, and its limits.
pub struct Meter<'q> {
    /// The nodes so far.
    pub nodes: u64,
    /// The most nodes of the whole query.
    pub(crate) budget: u64,
    /// The nodes at which the present part of an analysis gives way to another.
    pub(crate) turn_ends: u64,
    pub(crate) watcher: Option<&'q mut dyn FnMut(u64) -> bool>,
    /// The nodes at which the watcher is called next.
    next_watch: u64,
    pub(crate) is_late: Option<&'q dyn Fn() -> bool>,
}

impl Meter<'_> {
    pub(crate) fn new(budget: u64) -> Self {
        Self {
            nodes: 0,
            budget,
            turn_ends: u64::MAX,
            watcher: None,
            next_watch: WATCH_NODES,
            is_late: None,
        }
    }

    /// A meter that goes on from this one, with another clock.
    pub(crate) fn part<'p>(&'p mut self, is_late: Option<&'p dyn Fn() -> bool>) -> Meter<'p> {
        let mut part = Meter::new(self.budget);
        (part.nodes, part.next_watch) = (self.nodes, self.nodes + WATCH_NODES);
        part.is_late = is_late;
        if let Some(watcher) = &mut self.watcher {
            part.watcher = Some(&mut **watcher);
        }
        part
    }

    /// Calls the watcher, if there is one, and says whether to go on.
    pub(crate) fn watch(&mut self) -> bool {
        self.watcher
            .as_mut()
            .is_none_or(|watcher| watcher(self.nodes))
    }

    /// Whether the caller has limited the nodes, and so expects the same answer from every run.
    pub fn has_budget(&self) -> bool {
        self.budget != u64::MAX
    }

    /// Whether the query may have to end before it has its answer, with no error.
    pub(crate) fn is_limited(&self) -> bool {
        self.has_budget() || self.is_late.is_some()
    }

    /// Takes the `nodes` so far. Unless the search must stop, it gives the count at which to ask again.
    pub fn check(&mut self, nodes: u64) -> Result<u64, SearchError> {
        self.nodes = nodes;
        let end = self.budget.min(self.turn_ends);
        if nodes >= end {
            return Err(SearchError::OutOfBudget);
        }
        if self.is_late.is_some_and(|is_late| is_late()) {
            return Err(SearchError::OutOfTime);
        }
        if nodes >= self.next_watch {
            self.next_watch = nodes + WATCH_NODES;
            if !self.watch() {
                return Err(SearchError::Stopped);
            }
        }
        Ok(end.min(self.next_watch).min(nodes + CLOCK_NODES))
    }
}
