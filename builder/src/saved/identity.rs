//! The *identity* of a job: a line of text with all that decides its bytes. It begins each of the
//! job's records, and is read back to tell the user which flags resume them.

use crate::{Layout, Options, Order, geometry::Geometry};
use c4_reader::{Board, Values, format::header};
use std::str::FromStr;

/// The release that began this form of record. It does not follow the crate's version, so that a
/// checkpoint outlasts an upgrade that leaves [`BUILD_REVISION`] as it is.
const FIRST_RELEASE: &str = "0.1.0";

/// Goes up whenever the same settings would give other diagrams, blocks, records or messages.
const BUILD_REVISION: u32 = 4;

/// Goes up whenever the same input would be compacted to other blocks, or its checkpoint changes.
const COMPACTION_REVISION: u32 = 1;

/// All that the runs of a job, and the ranks of a build, must have in common.
pub enum Job {
    Build {
        /// It includes the rules.
        board: Board,
        values: Values,
        layout: Layout,
        max_ply: Option<u8>,
        census: bool,
        /// The bit number of each variable's cell.
        order: Vec<u8>,
    },
    Compaction {
        /// The fingerprint of the table that is read.
        input: u32,
        max_ply: Option<u8>,
        max_size: Option<u64>,
        values: Option<Values>,
        layout: Layout,
    },
}

impl Job {
    pub fn of_build(options: &Options, geometry: &Geometry) -> Self {
        Self::Build {
            board: options.board,
            values: options.values,
            layout: options.layout,
            max_ply: options.max_ply,
            census: options.has_census(),
            order: geometry.order.clone(),
        }
    }

    pub fn identity(&self) -> String {
        match self {
            Self::Build {
                board,
                values,
                layout,
                max_ply,
                census,
                order,
            } => {
                // A partial table has no header yet, and its sections are the same in every later
                // format.
                let format = header::first_version(*board);
                format!(
                    "c4 checkpoint ({FIRST_RELEASE:?}, {format}, {BUILD_REVISION}) \
                     {board} {values:?} {layout:?} {max_ply:?} {census} {order:?}\n"
                )
            }
            Self::Compaction {
                input,
                max_ply,
                max_size,
                values,
                layout,
            } => format!(
                "c4 compaction {COMPACTION_REVISION} {input:08x} \
                 {max_ply:?} {max_size:?} {values:?} {layout:?}\n"
            ),
        }
    }

    /// The job that has this identity; `None` if no job of this release has.
    pub fn parse(identity: &str) -> Option<Self> {
        let words = Vec::from_iter(identity.split_whitespace());
        let values = |word: &str| {
            [Values::Outcomes, Values::Scores]
                .into_iter()
                .find(|values| word.contains(&format!("{values:?}")))
        };
        let layout = |word| match word {
            "Small" => Layout::Small,
            _ => Layout::Full,
        };
        let job = match words[..] {
            [
                _,
                "checkpoint",
                _,
                _,
                _,
                board,
                kind,
                plies,
                last,
                census,
                ref order @ ..,
            ] => Self::Build {
                board: board.parse().ok()?,
                values: values(kind)?,
                layout: layout(plies),
                max_ply: number_in(last),
                census: census == "true",
                order: order.iter().filter_map(|word| number_in(word)).collect(),
            },
            [_, "compaction", _, input, last, size, kind, plies] => Self::Compaction {
                input: u32::from_str_radix(input, 16).ok()?,
                max_ply: number_in(last),
                max_size: number_in(size),
                values: values(kind),
                layout: layout(plies),
            },
            _ => return None,
        };
        // The reading above is lax, and skips the revision. This makes up for both.
        (job.identity() == identity).then_some(job)
    }

    /// The names and the values of the flags that give the job.
    pub fn flags(&self) -> Vec<(&'static str, String)> {
        let values_word = |values| match values {
            Values::Scores => "exact".to_owned(),
            _ => "wdl".to_owned(),
        };
        let layout_word = |layout| (layout == Layout::Small).then(|| "small".to_owned());
        let flags = match *self {
            Self::Build {
                board,
                values,
                layout,
                max_ply,
                census,
                ref order,
            } => {
                let order = Order::of_bits(board, order);
                let squares = || order.to_string().replace(' ', ",");
                vec![
                    ("board", Some(board.to_string())),
                    ("values", Some(values_word(values))),
                    ("layout", layout_word(layout)),
                    ("max-ply", max_ply.map(|ply| ply.to_string())),
                    ("order", (order != Order::new(board)).then(squares)),
                    ("census", census.then(|| "FILE".to_owned())),
                ]
            }
            Self::Compaction {
                max_ply,
                max_size,
                values,
                layout,
                ..
            } => vec![
                ("values", values.map(values_word)),
                ("layout", layout_word(layout)),
                ("max-ply", max_ply.map(|ply| ply.to_string())),
                ("max-size", max_size.map(|bytes| bytes.to_string())),
            ],
        };
        let given = |(name, value): (_, Option<_>)| Some((name, value?));
        flags.into_iter().filter_map(given).collect()
    }
}

/// The number in a word such as `Some(12)` or `[7,`.
fn number_in<T: FromStr>(word: &str) -> Option<T> {
    word.trim_matches(|c: char| !c.is_ascii_digit())
        .parse()
        .ok()
}
