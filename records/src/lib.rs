//! Files and streams of Connect Four positions: lines, CSV, JSON and drawn grids, gzipped or not.
//!
//! An input has one form, which is decided before its first record is given, from the [`Options`]
//! and the first records. Where it could be two things it is refused, and the [`Error`] names the
//! option that settles it. Memory does not grow with the input.
//!
//! ```
//! use c4_records::{ErrorKind, Options, Records, Source, reader::AnyBoard};
//!
//! let file = "1,4453\n2,44\n3,5\n";
//! let mut options = Options::new(AnyBoard::STANDARD);
//! let mut records = Records::new(file.as_bytes(), Source::File, &options)?;
//! let refusal = records.next().unwrap().unwrap_err();
//! assert_eq!(refusal.kind(), ErrorKind::Ambiguous);
//! assert!(refusal.to_string().contains("--field 2"));
//!
//! options.field = Some("2".parse()?);
//! let mut plies = Vec::new();
//! for entry in Records::new(file.as_bytes(), Source::File, &options)? {
//!     plies.push(entry?.record?.reading.position().ply());
//! }
//! assert_eq!(plies, [4, 2, 1]);
//! # Ok::<(), c4_records::Error>(())
//! ```
//!
//! That file goes through these modules, each of which uses only those before it:
//!
//! 1. `lines` and `input` decode it, and keep its first lines.
//! 2. `layout` sees no header, object or drawing in them, so they are plain lines. With the field
//!    named, they are a table without a header, whose delimiter is the comma.
//! 3. `splitter` cuts it into records, by way of `plain`, `table`, `object` or `drawing`.
//! 4. `interpreter` has [`reader::notation`] read each position, and notes in `evidence` what the
//!    record shows of the whole input. `1,4453` is not grouped as a game is, so it has fields. `3,5`
//!    alone could be a game.
//! 5. `records` weighs the evidence of the first 256 records, and refuses the file, since an answer
//!    for `3,5` would be a guess. It weighs again after each later record.

#![forbid(unsafe_code)]

mod advice;
mod claim;
mod drawing;
mod error;
mod evidence;
mod games;
mod header;
mod input;
mod interpreter;
mod layout;
mod lines;
mod object;
mod options;
mod plain;
mod printable;
mod record;
mod records;
mod row;
mod splitter;
mod table;
mod text;

/// The crate whose positions and notation these records hold.
pub use c4_reader as reader;
pub use claim::{Claim, FULL_COLUMN, Stated};
pub use error::{Error, ErrorKind, Flag};
pub use evidence::other_first;
pub use games::{GameEntry, read_games};
pub use input::Source;
pub use lines::Lines;
pub use options::{Bitboards, Claims, Field, Options};
pub use printable::printable;
pub use record::{Entry, Record, write_line, write_rows};
pub use records::{Records, read_one};
