//! What the cross-crate tests share.

pub mod minimax;
pub mod truth;
