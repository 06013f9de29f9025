//! Whole table files: writing one, and describing, checking, trimming or splitting one that exists.

mod blocks;
mod info;
pub mod partial;
mod split;
mod trim;
mod verify;
pub mod write;

pub use info::{Info, PlyInfo, info};
pub use split::{Split, split};
pub use trim::{Trim, trim, trim_in_memory};
pub use verify::{Verified, verify};
