//! Solves Connect Four with decision diagrams and writes tables for `c4-reader`.
