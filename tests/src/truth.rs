//! Results published by others. They are not part of the repository: tests read them from
//! `$C4_TRUTH`, or from `../shared/truth` beside the checkout, and are skipped without them.

use std::{env, fs, io::Write, path::PathBuf};

/// The text of a published file, or `None`, with a notice, when the folder is absent.
pub fn read(name: &str) -> Option<String> {
    let folder = env::var_os("C4_TRUTH").map_or_else(
        || PathBuf::from(env!("CARGO_MANIFEST_DIR")).join("../../shared/truth"),
        PathBuf::from,
    );
    if !folder.is_dir() {
        // Written to the stream itself, since the test harness hides `eprintln!`.
        let _ = writeln!(
            std::io::stderr(),
            "skipped: no published {name} to compare with"
        );
        return None;
    }
    Some(fs::read_to_string(folder.join(name)).unwrap_or_else(|e| panic!("{name}: {e}")))
}

/// The fields of each row of a published CSV file, without its header.
pub fn rows(name: &str) -> Option<Vec<Vec<String>>> {
    let split = |line: &str| line.split(',').map(str::to_owned).collect();
    Some(read(name)?.lines().skip(1).map(split).collect())
}
