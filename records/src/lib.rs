//! Files and streams of Connect Four positions: lines, games with tags, CSV, JSON and drawn grids, gzipped
//! or not. The program, the server, Python and the web all read through this crate. It keeps four rules.
//!
//! 1. A size, a rule or a side to move that the input states is obeyed, or else it is refused.
//! 2. Each record gets one answer or one error. An input that has text and no record is an error.
//! 3. A flag is advised only if the evidence points to it, and the input reads soundly with it.
//! 4. A file is decided as a whole, before its first answer. A stream is decided by its start, and ends at
//!    the first record that disagrees. Either way, memory does not grow with the input.
//!
//! ```
//! use c4_records::{ErrorKind, Options, Records, reader::AnyBoard};
//!
//! let file = b"1,4453\n2,44\n3,5\n";
//! let mut options = Options::new(AnyBoard::STANDARD);
//! let refusal = Records::of_bytes(file, &options)?.next().unwrap().unwrap_err();
//! assert_eq!(refusal.kind(), ErrorKind::Ambiguous);
//! assert!(refusal.to_string().contains("--field 2"));
//!
//! options.set("field", "2")?;
//! let mut plies = Vec::new();
//! for entry in Records::of_bytes(file, &options)? {
//!     plies.push(entry?.record?.reading.position().ply());
//! }
//! assert_eq!(plies, [4, 2, 1]);
//! # Ok::<(), c4_records::Error>(())
//! ```
//!
//! That file goes through four stages, which `records` drives:
//!
//! 1. `cut` decodes it, tells its layout from the first lines, and cuts it into pieces. Here each is a plain
//!    line. A row, an object or a tagged game would become fields, by the one table in `names`.
//! 2. `read` makes a record of each piece, and notes in `evidence` what it shows of the whole input.
//!    `1,4453` is not grouped as a game is, so it has fields. `3,5` alone could be a game.
//! 3. `survey` weighs the evidence, and refuses the file, since an answer for `3,5` would be a guess.
//! 4. `advice` sees that only the second field looks like games, and tries the file with `--field 2`.

#![forbid(unsafe_code)]

mod advice;
mod cut;
mod error;
mod evidence;
mod names;
mod options;
mod printable;
mod read;
mod record;
mod records;
mod survey;
mod text;

/// The crate whose positions and notation these records hold.
pub use c4_reader as reader;
pub use cut::{Lines, Source, read_text};
pub use error::{Error, ErrorKind, Flag};
pub use names::bears_on_position;
pub use options::{Claims, Options};
pub use printable::printable;
pub use read::{Claim, FULL_COLUMN, Stated};
pub use record::{Entry, Record, write_line, write_rows};
pub use records::{Records, read_one};
