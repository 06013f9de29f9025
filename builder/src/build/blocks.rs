//! Where a rank's blocks go. The first rank owns the start of every ply, and writes its own straight
//! to the table. The others keep theirs in a file until the first asks for them, at the ply's end.

use super::{
    setting::Setting,
    store::{Extent, Segment},
};
use crate::{
    Error,
    block::{Encoded, ranked},
    table::write::Writer,
    team::Topic,
    workspace::Workspace,
};
use c4_reader::format::header::Coding;
use std::io::{Seek, Write};

/// The bytes of blocks that are written, and sent, together.
const BUNDLE: usize = 4 << 20;

pub enum Blocks<'a, W> {
    Table(Writer<'a, W>),
    Spool(Spool),
}

/// Bundles of blocks. In a bundle, each block follows its length and its nodes, as two `u64`.
pub struct Spool {
    file: Segment,
    written: Vec<Extent>,
    last: Vec<u8>,
}

impl<W: Write + Seek> Blocks<'_, W> {
    pub fn spool(setting: Setting) -> Self {
        let scratch = setting.workspace.and_then(Workspace::scratch);
        let folder = scratch.unwrap_or_else(|| setting.file(""));
        Self::Spool(Spool {
            file: Segment::new(&folder, format!("blocks-{}", setting.seat().rank)),
            written: Vec::new(),
            last: Vec::new(),
        })
    }

    /// Adds the block of this rank's next profile.
    pub fn add(&mut self, setting: Setting, block: &Encoded) -> Result<(), Error> {
        match self {
            Self::Table(writer) => {
                (writer.block(&block.bytes, block.nodes)).map_err(setting.table_error())
            }
            Self::Spool(spool) => spool.add(block),
        }
    }

    /// Brings all blocks of a ply into the table, and adds its index. All ranks must call it.
    pub fn end_ply(&mut self, setting: Setting, ply: u8) -> Result<(), Error> {
        let options = setting.options;
        if !options.stores(ply) {
            return Ok(());
        }
        let writer = match self {
            Self::Table(writer) => writer,
            Self::Spool(spool) => return spool.hand_in(setting),
        };
        for rank in 1..setting.seat().ranks {
            collect(setting, rank, writer)?;
        }
        let coding = if ranked::suits(options.board, ply) {
            Coding::Ranked
        } else {
            Coding::Diagram
        };
        (writer.end_ply(ply, options.values, coding)).map_err(setting.table_error())
    }
}

impl Spool {
    fn add(&mut self, block: &Encoded) -> Result<(), Error> {
        self.last.extend((block.bytes.len() as u64).to_le_bytes());
        self.last.extend(block.nodes.to_le_bytes());
        self.last.extend(&block.bytes);
        if self.last.len() >= BUNDLE {
            self.written.push(self.file.append(&self.last)?);
            self.last.clear();
        }
        Ok(())
    }

    /// Sends a bundle each time that the first rank asks, and an empty one at the end.
    fn hand_in(&mut self, setting: Setting) -> Result<(), Error> {
        let send = |bundle| {
            setting.team.wait_for(0);
            setting.team.send(0, Topic::Awaited, bundle);
        };
        for extent in self.written.drain(..) {
            send(self.file.read_sound(extent)?);
            self.file.release();
        }
        if !self.last.is_empty() {
            send(std::mem::take(&mut self.last));
        }
        send(Vec::new());
        Ok(())
    }
}

fn collect<W: Write + Seek>(
    setting: Setting,
    rank: usize,
    writer: &mut Writer<W>,
) -> Result<(), Error> {
    let ask = || setting.team.send(rank, Topic::Awaited, Vec::new());
    ask();
    loop {
        let bundle = setting.team.wait_for(rank);
        if bundle.is_empty() {
            return Ok(());
        }
        // The next one is read and sent while this one is written.
        ask();
        let mut rest = &bundle[..];
        while let Some((head, after)) = rest.split_first_chunk::<16>() {
            let [len, nodes] = [0, 1].map(|at| u64::from_le_bytes(head.as_chunks().0[at]));
            let block;
            (block, rest) = after.split_at(len as usize);
            writer.block(block, nodes).map_err(setting.table_error())?;
        }
    }
}
