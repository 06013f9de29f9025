//! The limits of `ulimit -v` and `ulimit -d` on Linux, which count bytes mapped, not bytes used.

use super::{Memory, field, read};
use std::path::Path;

/// Each limit's name in `limits`, and the name in `status` of the KiB that count against it.
const NAMES: [(&str, &str); 2] = [
    ("Max address space", "VmSize:"),
    ("Max data size", "VmData:"),
];

/// Those that are set, each with what is left of it.
pub fn limits(root: &Path) -> impl Iterator<Item = Memory> + use<> {
    let limits = read(&root.join("proc/self/limits"));
    let status = read(&root.join("proc/self/status"));
    NAMES.into_iter().filter_map(move |(limit, mapped)| {
        let mapped = 1024 * field(&status, mapped).unwrap_or(0);
        Some(Memory::limit(field(&limits, limit)?, mapped))
    })
}
