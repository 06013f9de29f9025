//! A solver for hosts.

pub mod batch;
pub mod strategy;
