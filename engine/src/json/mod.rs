//! The JSON of the program and of the server. A [`Question`] gives objects that serde writes.
//!
//! The comments on the keys are also the text of the server's OpenAPI description.

mod position;
mod question;
mod review;
mod why;

pub use position::{Move, Probe};
pub use question::Question;
pub use review::Review;
pub use why::player;
