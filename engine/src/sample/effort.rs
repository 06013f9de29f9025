//! When a sampler gives up. Each of these limits takes some seconds to reach.

/// The most positions in a row that may fail the tests which need no values.
const MOST_PASSED_OVER: u64 = 1_000_000;

/// The most in a row whose values may show that they are not decisive.
const MOST_JUDGED: u64 = 20_000;

/// The most colourings to try and nodes to search for one position that is kept. Finding or judging a
/// single position may take more, so these hold only after [`FEWEST_REJECTED`].
const MOST_COLOURINGS: u64 = 1 << 24;
const MOST_NODES: u64 = 20_000_000;
pub(super) const FEWEST_REJECTED: usize = 256;

/// The work since a position was last kept.
#[derive(Default)]
pub(super) struct Effort {
    pub passed_over: u64,
    pub judged: u64,
    pub colourings: u64,
    pub nodes: u64,
}

impl Effort {
    pub fn is_spent(&self) -> bool {
        let is_costly = self.colourings >= MOST_COLOURINGS || self.nodes >= MOST_NODES;
        self.passed_over >= MOST_PASSED_OVER
            || self.judged >= MOST_JUDGED
            || (is_costly && self.passed_over + self.judged >= FEWEST_REJECTED as u64)
    }
}
