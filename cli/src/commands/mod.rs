//! A file for each subcommand: its arguments, and what it prints.

pub mod batch;
pub mod build;
pub mod completions;
pub mod count;
pub mod export;
pub mod info;
pub mod matches;
pub mod order;
pub mod play;
pub mod probe;
pub mod puzzles;
pub mod review;
pub mod sample;
pub mod serve;
pub mod split;
pub mod strategy;
pub mod trim;
pub mod verify;
