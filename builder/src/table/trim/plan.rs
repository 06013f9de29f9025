//! The plies that a trim keeps, and the loop that writes their blocks.

use super::{Trim, convert::Conversion};
use crate::{
    Error, Progress,
    compact::Compactor,
    diagram::Vectors,
    geometry::Geometry,
    options::cores,
    output::Plies,
    saved::Job,
    table::{
        Info, PlyInfo,
        blocks::{blocks, check_sectors, fingerprint},
        info,
        write::{ReadBack, Writer, WriterState},
    },
    threads::in_order_when_ready,
};
use c4_reader::{
    Values,
    format::{header, sector},
};
use std::{
    io::{self, Seek, Write},
    ops::ControlFlow::{Break, Continue},
    path::Path,
};

/// Called after each block, and with `true` once more after all. It may save the writer's state, or end
/// the trim with an error.
pub type AfterBlock<'a, W> = &'a mut dyn FnMut(&mut Writer<W>, bool) -> Result<(), Error>;

/// A trim that has been checked against its input.
pub struct Plan<'a> {
    bytes: &'a [u8],
    trim: &'a Trim,
    pub geometry: Geometry,
    /// With only the plies that are wanted.
    info: Info,
}

impl<'a> Plan<'a> {
    pub fn new(bytes: &'a [u8], trim: &'a Trim) -> Result<Self, Error> {
        let mut info = info(bytes)?;
        let board = info.board;
        info.plies.retain(|ply| {
            ply.ply <= trim.max_ply.unwrap_or(u8::MAX)
                && Some(ply.ply) != trim.skip_ply
                && trim.layout.stores(board, ply.ply)
        });
        if trim.values == Some(Values::Scores)
            && info.plies.iter().any(|ply| ply.values != Values::Scores)
        {
            return Err(Error::NoScores);
        }
        let least = sector::file_len(header::len(board));
        if trim.max_size.is_some_and(|size| size < least) {
            return Err(Error::TooSmall(least));
        }
        Ok(Self {
            bytes,
            trim,
            geometry: Geometry::new(board),
            info,
        })
    }

    /// All that decides the bytes of the output, as a line of text. This reads every block.
    pub fn identity(&self) -> Result<String, Error> {
        let input = fingerprint(self.bytes, &self.geometry, &self.info)?;
        let job = Job::Compaction {
            input,
            max_ply: self.trim.max_ply,
            max_size: self.trim.max_size,
            values: self.trim.values,
            layout: self.trim.layout,
        };
        Ok(job.identity())
    }

    /// What the output holds if it has room for those plies that `fit`.
    pub fn contents(&self, fit: impl Fn(u8) -> bool) -> Plies {
        Plies::new(self.info.board, |ply| {
            let stored = self.info.plies.iter().find(|stored| stored.ply == ply)?;
            fit(ply).then_some(self.trim.values.unwrap_or(stored.values))
        })
    }

    /// Goes through the whole trim and writes nothing, to find the plies that fit in `max_size`.
    pub fn rehearse(&self) -> Result<WriterState, Error> {
        let path = Path::new("nothing");
        let mut writer = Writer::new(io::empty(), &self.geometry).map_err(Error::at(path))?;
        self.write_plies(&mut writer, path, &mut |_| {}, &mut |_, _| Ok(()))?;
        Ok(writer.written)
    }

    /// Writes what `writer` still lacks, and finishes it. The output must be cut to the length that is
    /// returned, since a ply that turned out too large for `max_size` may follow. `path` is only for
    /// errors.
    pub fn write<'w, W: ReadBack>(
        &'w self,
        mut writer: Writer<'w, W>,
        path: &Path,
        progress: &mut dyn FnMut(Progress),
        after_block: AfterBlock<W>,
    ) -> Result<(W, WriterState), Error> {
        writer.order = &self.bytes[header::ORDER_AT as usize..][..self.info.board.cells().into()];
        self.write_plies(&mut writer, path, progress, after_block)?;
        if self.trim.compact && self.trim.max_size.is_some() {
            // Finishing overwrites a ply that was taken back, to which the last checkpoint may point.
            writer.recompute_checksum().map_err(Error::at(path))?;
        }
        after_block(&mut writer, true)?;
        writer.finish().map_err(Error::at(path))
    }

    fn write_plies<W: Write + Seek>(
        &self,
        writer: &mut Writer<W>,
        path: &Path,
        progress: &mut dyn FnMut(Progress),
        after_block: AfterBlock<W>,
    ) -> Result<(), Error> {
        let threads = self.trim.threads.unwrap_or_else(cores).get();
        let compactor = |_| Compactor::new(Vectors::present().next());
        let mut compactors = Vec::from_iter((0..threads).map(compactor));
        let total: u64 = self.info.plies.iter().map(|ply| ply.bytes).sum();
        let mut before = 0;
        for ply in &self.info.plies {
            if !writer.written.has_ply(ply.ply) {
                let mut after_block = |writer: &mut Writer<W>, read: u64| {
                    progress(Progress::Working {
                        ply: ply.ply,
                        done: (before + read) as f64 / total as f64,
                    });
                    after_block(writer, false)
                };
                self.write_ply(ply, writer, &mut compactors, path, &mut after_block)?;
            }
            before += ply.bytes;
            if sector::file_len(writer.written.len) > self.trim.max_size.unwrap_or(u64::MAX) {
                writer.written.remove_last_ply(ply.ply);
                break;
            }
        }
        Ok(())
    }

    /// `after_block` is also told how many of the ply's bytes have been read.
    fn write_ply<W: Write + Seek>(
        &self,
        ply: &PlyInfo,
        writer: &mut Writer<W>,
        compactors: &mut [Compactor],
        path: &Path,
        after_block: &mut impl FnMut(&mut Writer<W>, u64) -> Result<(), Error>,
    ) -> Result<(), Error> {
        let conversion = Conversion {
            table: self.bytes,
            geometry: &self.geometry,
            ply,
            values: self.trim.values.unwrap_or(ply.values),
            compact: self.trim.compact,
            is_old: self.info.identity.is_none(),
        };
        let blocks = blocks(self.bytes, &self.geometry, ply)?;
        let jobs = Vec::from_iter(blocks.iter().skip(writer.written.blocks_of_ply()));
        let mut ended = Ok(());
        in_order_when_ready(
            compactors,
            &jobs,
            None,
            |compactor, (profile, range)| {
                let block = conversion.apply(*profile, &self.bytes[range.clone()], compactor)?;
                Ok::<_, Error>((block, range.end as u64 - ply.start))
            },
            |(mut block, read)| {
                if ended.is_err() {
                    return Ok(Break(()));
                }
                // A table holds only the sum of a ply's nodes, so those of copied blocks are all
                // counted with the first.
                if conversion.copies() && writer.written.blocks_of_ply() == 0 {
                    block.nodes = ply.nodes;
                }
                let written = writer.block(&block.bytes, block.nodes);
                ended = (written.map_err(Error::at(path))).and_then(|()| after_block(writer, read));
                Ok(Continue(()))
            },
        )?;
        ended?;
        // Last, so that this also fails if the input has changed while the ply was read.
        check_sectors(self.bytes, &self.info, ply)?;
        (writer.end_ply(ply.ply, conversion.values, ply.coding)).map_err(Error::at(path))
    }

    /// The first ply that `writer` lacks.
    pub fn next_ply<W>(&self, writer: &Writer<W>) -> u8 {
        let mut plies = self.info.plies.iter().map(|ply| ply.ply);
        plies.find(|&ply| !writer.written.has_ply(ply)).unwrap_or(0)
    }
}
