//! What a table's header says.

use crate::{Error, geometry::Geometry, output::Plies};
use c4_reader::{
    Board, ProbeError, Table, Values,
    format::{
        VERSION,
        header::{self, Coding},
        index::{PART_LEN, PART_SLOTS},
    },
};
use std::ops::Range;

/// A description of a table.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Info {
    /// The board.
    pub board: Board,
    /// The format version.
    pub version: u32,
    /// The length of the file.
    pub bytes: u64,
    /// The plies that are stored, in ascending order.
    pub plies: Vec<PlyInfo>,
    /// What the checksums of its sectors depend on. Before version 4 there are none.
    pub(crate) identity: Option<u32>,
}

impl Info {
    /// Whether the table is of the newest format. If not, a [`trim`](crate::trim) with the default
    /// settings gives the same values in that one.
    pub fn is_newest_format(&self) -> bool {
        self.version == VERSION
    }

    pub(crate) fn contents(&self) -> Plies {
        let holds = |ply| self.plies.iter().find(|stored| stored.ply == ply);
        Plies::new(self.board, |ply| holds(ply).map(|stored| stored.values))
    }
}

/// A description of one stored ply.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct PlyInfo {
    /// The number of stones.
    pub ply: u8,
    /// What it holds.
    pub values: Values,
    /// The nodes of its diagrams; 0 in the ranked coding.
    pub nodes: u64,
    /// The length of its blocks and index.
    pub bytes: u64,
    pub(crate) coding: Coding,
    /// The offset of its first block.
    pub(crate) start: u64,
    /// The offsets of its index, which ends the ply.
    pub(crate) index: Range<u64>,
}

impl PlyInfo {
    /// The name of the coding of its blocks: `ranked` or `diagram`.
    pub fn coding(&self) -> &'static str {
        match self.coding {
            Coding::Ranked => "ranked",
            Coding::Diagram => "diagram",
        }
    }
}

/// Describes a table from its header, which is checked.
pub fn info(bytes: &[u8]) -> Result<Info, Error> {
    let table = Table::new(bytes)?;
    let board = table.board();
    let word = |at: u64| {
        bytes[at as usize..]
            .first_chunk()
            .map_or(0, |&word| u64::from_le_bytes(word))
    };
    let mut plies = Vec::new();
    for (ply, slots) in (0..).zip(Geometry::profiles_by_ply(board)) {
        let Some(values) = table.holds(ply) else {
            continue;
        };
        let [start, index, nodes, contents] =
            [0, 8, 16, 24].map(|at| word(header::ply_at(ply) + at));
        let end = index.saturating_add(slots.div_ceil(PART_SLOTS.into()) * PART_LEN);
        if start > index || end > bytes.len() as u64 {
            return Err(ProbeError::Damaged { ply }.into());
        }
        let is_ranked = contents == header::contents_word(Some((values, Coding::Ranked)));
        let coding = if is_ranked {
            Coding::Ranked
        } else {
            Coding::Diagram
        };
        plies.push(PlyInfo {
            ply,
            values,
            nodes,
            bytes: end - start,
            coding,
            start,
            index: index..end,
        });
    }
    let version = word(header::VERSION_AT) as u32;
    Ok(Info {
        board,
        version,
        identity: (version >= header::SECTORS_VERSION).then(|| word(header::IDENTITY_AT) as u32),
        bytes: bytes.len() as u64,
        plies,
    })
}
