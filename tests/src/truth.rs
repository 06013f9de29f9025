//! Sets of positions that others have published with their scores. They are not part of the
//! repository, so the tests on them are ignored by default, and all have `published_sets` in their
//! names:
//!
//! ```sh
//! C4_TRUTH=/absolute/folder cargo test --workspace published_sets -- --ignored
//! ```
//!
//! The folder needs Pascal Pons's six benchmark sets for 7x6, his `Test_L1_R1` and so on, as
//! `scores/7x6-L1_R1.txt` and so on. A line is `moves score`, with columns from 1. It also needs
//! Christophe Steininger's sets in that form, as `9x5/midgame_L2.txt` and so on; on 10x6 their columns
//! are letters.

use std::{env, fs, path::Path};

/// The names of Pons's sets: from the opening to the end of the game, and from easy to hard.
pub const PONS_SETS: [&str; 6] = ["L1_R1", "L1_R2", "L1_R3", "L2_R1", "L2_R2", "L3_R1"];

/// The text of one of [`PONS_SETS`].
///
/// # Panics
/// Unless the folder that `C4_TRUTH` names holds all 1,000 lines of it.
pub fn pons_set(name: &str) -> String {
    set(&format!("scores/7x6-{name}"))
}

/// The text of any set, by its path in the folder without `.txt`.
///
/// # Panics
/// As [`pons_set`].
pub fn set(name: &str) -> String {
    let folder = env::var_os("C4_TRUTH")
        .expect("C4_TRUTH must name the folder of published sets; see tests/src/truth.rs");
    let path = Path::new(&folder).join(format!("{name}.txt"));
    let text = fs::read_to_string(&path)
        .unwrap_or_else(|error| panic!("C4_TRUTH has no {}: {error}", path.display()));
    assert_eq!(text.lines().count(), 1000, "lines in {}", path.display());
    text
}
