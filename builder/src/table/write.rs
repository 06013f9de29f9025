//! The streaming writer: each ply's blocks in index order, then its index. The header and the checksums
//! of the sectors come last, since they depend on all the rest.

use crate::{block::with_checksum, geometry::Geometry};
use c4_reader::{
    SECTOR, Values,
    format::{
        MAX_BLOCK_LEN, VERSION,
        header::{self, Coding},
        index::{PART_LEN, PART_SLOTS},
        sector,
    },
};
use serde::{Deserialize, Serialize};
use std::io::{self, Cursor, Read, Seek, SeekFrom, Write};
use twox_hash::XxHash32;

/// The most bytes that are read from a table at a time.
const COPY_LEN: u64 = 1 << 20;

/// An output whose bytes can be read again.
pub trait ReadBack: Write + Seek {
    /// Fills `buffer` from `offset`. The next write must follow a seek.
    fn read_back(&mut self, offset: u64, buffer: &mut [u8]) -> io::Result<()>;
}

impl ReadBack for Cursor<Vec<u8>> {
    fn read_back(&mut self, offset: u64, buffer: &mut [u8]) -> io::Result<()> {
        self.set_position(offset);
        self.read_exact(buffer)
    }
}

/// All that a writer knows, so that another can take over its file.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct WriterState {
    /// The length of the file.
    pub len: u64,
    /// The checksum of all that follows the header.
    pub checksum: u32,
    /// The header's entry for each ply: the offsets of its section and its index, its nodes, and its
    /// contents.
    entries: Vec<[u64; 4]>,
    /// The lengths of the blocks of the unfinished ply.
    block_lens: Vec<u32>,
    /// The nodes of those blocks.
    nodes: u64,
}

impl WriterState {
    /// Whether a ply is whole.
    pub fn has_ply(&self, ply: u8) -> bool {
        self.entries[usize::from(ply)][3] != header::contents_word(None)
    }

    /// The number of blocks that the unfinished ply has.
    pub fn blocks_of_ply(&self) -> usize {
        self.block_lens.len()
    }

    /// Whether the file ends with its last ply, and has no checksums of its sectors.
    pub fn ends_in_ply(&self, geometry: &Geometry) -> bool {
        let slots = Geometry::profiles_by_ply(geometry.board);
        let mut plies = self.entries.iter().zip(slots);
        plies.any(|(&[_, index, ..], slots)| {
            index + slots.div_ceil(PART_SLOTS.into()) * PART_LEN == self.len
        })
    }

    /// Takes back the `ply` that was ended last. That leaves the checksum stale.
    pub fn remove_last_ply(&mut self, ply: u8) {
        [self.len, ..] = std::mem::take(&mut self.entries[usize::from(ply)]);
    }

    /// The header of the table as it stands. `order` has the bit number of each variable's cell.
    pub fn header(&self, geometry: &Geometry, order: &[u8], identity: u32) -> Vec<u8> {
        let board = geometry.board;
        let mut bytes = vec![0; header::len(board) as usize - 4];
        let mut put =
            |at: u64, field: &[u8]| bytes[at as usize..][..field.len()].copy_from_slice(field);
        put(0, &header::MAGIC);
        put(header::VERSION_AT, &VERSION.to_le_bytes());
        put(header::BOARD_AT, &header::board_fields(board));
        put(header::FILE_LEN_AT, &self.len.to_le_bytes());
        put(header::IDENTITY_AT, &identity.to_le_bytes());
        put(header::ORDER_AT, order);
        for (ply, entry) in (0..).zip(&self.entries) {
            put(
                header::ply_at(ply),
                entry.map(u64::to_le_bytes).as_flattened(),
            );
        }
        for (columns, row) in (0..board.width()).zip(&geometry.slots.at_most) {
            for (stones, &ways) in (0..).zip(row) {
                let at = header::rank_at(board, columns, stones);
                put(at, &(ways as u32).to_le_bytes());
            }
        }
        with_checksum(bytes)
    }
}

/// Writes one table.
pub struct Writer<'a, W> {
    pub out: W,
    pub written: WriterState,
    /// The bit number of each variable's cell, for the header.
    pub order: &'a [u8],
    geometry: &'a Geometry,
}

impl<'a, W: Write + Seek> Writer<'a, W> {
    /// Starts a table. Until it is finished, its header is zeros.
    pub fn new(mut out: W, geometry: &'a Geometry) -> io::Result<Self> {
        let len = header::len(geometry.board);
        out.write_all(&vec![0; len as usize])?;
        let entries = vec![[0; 4]; usize::from(geometry.board.cells()) + 1];
        Ok(Self {
            out,
            written: WriterState {
                len,
                entries,
                ..WriterState::default()
            },
            order: &geometry.order,
            geometry,
        })
    }

    /// Goes on from an earlier state; the caller cuts off whatever the file has beyond it.
    pub fn resume(mut out: W, geometry: &'a Geometry, written: WriterState) -> io::Result<Self> {
        out.seek(SeekFrom::Start(written.len))?;
        Ok(Self {
            out,
            written,
            order: &geometry.order,
            geometry,
        })
    }

    fn append(&mut self, bytes: &[u8]) -> io::Result<()> {
        let mut hasher = crc32fast::Hasher::new_with_initial(self.written.checksum);
        hasher.update(bytes);
        self.written.checksum = hasher.finalize();
        self.written.len += bytes.len() as u64;
        self.out.write_all(bytes)
    }

    /// Adds zeros up to a multiple of [`PART_LEN`], where an index must begin.
    fn pad(&mut self) -> io::Result<()> {
        let padding = self.written.len.next_multiple_of(PART_LEN) - self.written.len;
        self.append(&vec![0; padding as usize])
    }

    /// Adds the block of the ply's next canonical profile, which ends in its checksum.
    pub fn block(&mut self, block: &[u8], nodes: u64) -> io::Result<()> {
        if block.len() as u64 > MAX_BLOCK_LEN {
            return Err(io::ErrorKind::FileTooLarge.into());
        }
        self.written.block_lens.push(block.len() as u32);
        self.written.nodes += nodes;
        self.append(block)
    }

    /// Adds the index of a ply that has all its blocks.
    pub fn end_ply(&mut self, ply: u8, values: Values, coding: Coding) -> io::Result<()> {
        let lens = std::mem::take(&mut self.written.block_lens);
        let start = self.written.len - lens.iter().map(|&len| u64::from(len)).sum::<u64>();
        self.pad()?;
        let contents = header::contents_word(Some((values, coding)));
        let nodes = std::mem::take(&mut self.written.nodes);
        self.written.entries[usize::from(ply)] = [start, self.written.len, nodes, contents];

        let geometry = self.geometry;
        let mut lens = lens.into_iter();
        let mut base = 0u64;
        for first in (0..geometry.slots.count(ply)).step_by(PART_SLOTS as usize) {
            let profiles = geometry
                .slots
                .profiles(ply, first..first + u64::from(PART_SLOTS));
            let mut part = base.to_le_bytes().to_vec();
            let mut end = 0u32;
            for slot in 0..PART_SLOTS as usize {
                if (profiles.get(slot)).is_some_and(|&profile| geometry.is_canonical(profile)) {
                    let len = lens.next().expect("each canonical profile has a block");
                    end = end.checked_add(len).ok_or(io::ErrorKind::FileTooLarge)?;
                }
                part.extend(end.to_le_bytes());
            }
            self.append(&with_checksum(part))?;
            base += u64::from(end);
        }
        Ok(())
    }

    /// Adds every ply of the `table` that another writer has `written`, in ascending order.
    pub fn copy_plies(
        &mut self,
        written: &WriterState,
        table: &mut (impl Read + Seek),
    ) -> io::Result<()> {
        let slots = Geometry::profiles_by_ply(self.geometry.board);
        for (ply, &[start, index, nodes, contents]) in written.entries.iter().enumerate() {
            if contents == header::contents_word(None) {
                continue;
            }
            let mut parts = vec![0; (slots[ply].div_ceil(PART_SLOTS.into()) * PART_LEN) as usize];
            table.seek(SeekFrom::Start(index))?;
            table.read_exact(&mut parts)?;
            let new_start = self.written.len;
            table.seek(SeekFrom::Start(start))?;
            let mut left = blocks_len(&parts);
            while left > 0 {
                let mut piece = vec![0; left.min(COPY_LEN) as usize];
                table.read_exact(&mut piece)?;
                self.append(&piece)?;
                left -= piece.len() as u64;
            }
            self.pad()?;
            self.written.entries[ply] = [new_start, self.written.len, nodes, contents];
            self.append(&parts)?;
        }
        Ok(())
    }
}

impl<W: ReadBack> Writer<'_, W> {
    /// Writes the header and the checksums of the sectors. This reads the whole table once.
    pub fn finish(mut self) -> io::Result<(W, WriterState)> {
        let content = self.written.len;
        let sectors = content.div_ceil(SECTOR as u64);
        let len = sector::file_len(content);
        self.out.seek(SeekFrom::Start(content))?;
        self.append(&vec![
            0;
            (sector::checksum_at(len, sectors - 1) - content)
                as usize
        ])?;

        // The identity is a hash of the checksums that the table would have with an identity of 0.
        self.write_header(len, 0)?;
        let mut checksums = self.checksums(sectors)?;
        let identity = XxHash32::oneshot(0, checksums.as_flattened());
        self.write_header(len, identity)?;
        let of_header = self.checksums(header::len(self.geometry.board).div_ceil(SECTOR as u64))?;
        checksums[..of_header.len()].copy_from_slice(&of_header);
        for checksum in &mut checksums {
            *checksum = (u32::from_le_bytes(*checksum) ^ identity).to_le_bytes();
        }
        checksums.reverse();

        self.out.seek(SeekFrom::Start(self.written.len))?;
        self.append(checksums.as_flattened())?;
        self.out.flush()?;
        Ok((self.out, self.written))
    }

    /// Reads all that follows the header, to bring its checksum up to date.
    pub fn recompute_checksum(&mut self) -> io::Result<()> {
        let mut hasher = crc32fast::Hasher::new();
        let (mut piece, end) = (Vec::new(), self.written.len);
        for start in (header::len(self.geometry.board)..end).step_by(COPY_LEN as usize) {
            piece.resize((end - start).min(COPY_LEN) as usize, 0);
            self.out.read_back(start, &mut piece)?;
            hasher.update(&piece);
        }
        self.written.checksum = hasher.finalize();
        Ok(())
    }

    fn write_header(&mut self, len: u64, identity: u32) -> io::Result<()> {
        let whole = WriterState {
            len,
            ..self.written.clone()
        };
        self.out.rewind()?;
        (self.out).write_all(&whole.header(self.geometry, self.order, identity))
    }

    /// The checksums of so many `sectors` from the start, for an identity of 0.
    fn checksums(&mut self, sectors: u64) -> io::Result<Vec<[u8; 4]>> {
        let mut checksums = Vec::new();
        checksums.try_reserve_exact(sectors as usize)?;
        let end = sectors * SECTOR as u64;
        let mut piece = Vec::new();
        for start in (0..end).step_by(COPY_LEN as usize) {
            piece.resize((end - start).min(COPY_LEN) as usize, 0);
            self.out.read_back(start, &mut piece)?;
            for bytes in piece.as_chunks().0 {
                checksums.push(sector::checksum(0, checksums.len() as u64, bytes).to_le_bytes());
            }
        }
        Ok(checksums)
    }
}

/// The bytes of a ply's blocks: the base of the last part of its index, and the end of the last
/// slot.
fn blocks_len(index: &[u8]) -> u64 {
    let part = &index[index.len() - PART_LEN as usize..];
    let last_slot = 8 + 4 * (PART_SLOTS as usize - 1);
    let base = u64::from_le_bytes(part.as_chunks().0[0]);
    let end = u32::from_le_bytes(part[last_slot..].as_chunks().0[0]);
    base + u64::from(end)
}
