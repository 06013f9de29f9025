//! What a trim does to one block: it checks it, and then copies it, reduces it to outcomes, compacts
//! it, or does both.

use crate::{
    block::{
        self, EncodedBlock,
        decode::{Decoded, decode},
        ranked, strip_checksum,
    },
    compact::{Care, Compactor},
    diagram::{Diagram, Vectors},
    geometry::{Geometry, Profile},
    solve::Scale,
    table::{
        PlyInfo,
        verify::{check_block, is_in_range},
    },
};
use c4_reader::{ProbeError, Table, Values, format::header::Coding};

/// What is the same for all blocks of a ply.
pub struct Conversion<'a> {
    pub table: &'a [u8],
    pub geometry: &'a Geometry,
    pub ply: &'a PlyInfo,
    /// The values to write.
    pub values: Values,
    pub compact: bool,
    /// Whether the input's checksums cannot tell if a block is in its place.
    pub is_old: bool,
}

impl Conversion<'_> {
    /// Whether the ply's blocks stay as they are. Their nodes are then not counted.
    pub fn copies(&self) -> bool {
        self.values == self.ply.values && !(self.compact && self.ply.coding == Coding::Diagram)
    }

    /// The new block of a profile.
    pub fn apply(
        &self,
        profile: Profile,
        block: &[u8],
        compactor: &mut Compactor,
    ) -> Result<EncodedBlock, ProbeError> {
        let damaged = ProbeError::Damaged { ply: self.ply.ply };
        let content = strip_checksum(block).ok_or(damaged)?;
        let copy = |nodes| EncodedBlock {
            bytes: block.to_vec(),
            nodes,
        };
        let board = self.geometry.board;
        if self.copies() {
            // New checksums would vouch for a block that has been moved, so look at what it says.
            if self.is_old {
                check_block(block, self.geometry, profile, self.ply).ok_or(damaged)?;
            }
            return Ok(copy(0));
        }
        if self.ply.coding == Coding::Ranked {
            let table = Table::new(self.table).map_err(|_| damaged)?.unchecked();
            return ranked::encode(board, profile, |p| Ok(table.probe(p)? as i8));
        }
        let decoded = decode(content)
            .filter(|decoded| is_in_range(decoded, board, profile, self.ply))
            .ok_or(damaged)?;
        let (mut regrets, scale) = self.regrets(&decoded, compactor);
        let vectors = compactor.draft.interner.vectors();
        if !self.compact {
            regrets.shrink(&mut compactor.draft.interner);
            return Ok(encode(&regrets, scale, vectors));
        }
        let compacted = compactor.compact(regrets, &Care::new(self.geometry, profile));
        let compacted = encode(&compacted, scale, vectors);
        if self.values == self.ply.values && compacted.bytes.len() >= block.len() {
            return Ok(copy(decoded.nodes()));
        }
        Ok(compacted)
    }

    /// The diagram of the values to write. Its terminals start at 0, so they have few bits.
    fn regrets(&self, decoded: &Decoded, compactor: &mut Compactor) -> (Diagram, Scale) {
        let kept = |value: i8| match self.values {
            Values::Scores => value,
            _ => value.signum(),
        };
        let scale = Scale::with_best(kept(decoded.least + (decoded.terminals - 1) as i8));
        let diagram = decoded.to_diagram(|value| scale.regret(kept(value)), &mut compactor.draft);
        (diagram, scale)
    }
}

fn encode(regrets: &Diagram, scale: Scale, vectors: Option<Vectors>) -> EncodedBlock {
    // The variables of a decoded diagram are the cells themselves.
    let cells: [u8; 64] = std::array::from_fn(|cell| cell as u8);
    block::diagram::encode(regrets, &cells, scale, vectors)
}
