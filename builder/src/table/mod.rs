//! Whole table files: writing one, and describing, checking or trimming one that exists.

mod info;
mod trim;
mod verify;
pub mod write;

pub use info::{Info, PlyInfo, info};
pub use trim::{Trim, trim, trim_in_memory, trim_owned};
pub use verify::{Verified, verify};
