//! The solve proper: one diagram for each height profile, from the full board back to the empty one.

mod prune;
mod solution;
mod step;

pub use prune::prune;
pub use solution::Solution;
pub use step::{Scale, Stepper};
