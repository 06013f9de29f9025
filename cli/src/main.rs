//! The `c4-cli` program.

fn main() {}
