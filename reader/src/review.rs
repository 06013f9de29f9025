//! A game, move by move, against perfect play.
