//! Perfect play from a few stored moves and a bounded search.
