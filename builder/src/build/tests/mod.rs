//! Tests that need the parts of a build. Those of the public calls are in `c4-tests`.

mod pace;
mod team;
mod wide;
