//! What the cross-crate tests share.

pub mod damage;
pub mod minimax;
pub mod paper;
pub mod published;
pub mod reasons;
pub mod tables;
pub mod teaching;
pub mod truth;
