//! Finds the moves that a small device cannot find for itself.
