//! The solve proper: one diagram for each height profile, from the full board back to the empty one.

mod prune;
mod step;

pub use prune::prune;
pub use step::{Scale, Stepper};
