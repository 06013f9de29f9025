//! Where a rank's blocks go. The first rank owns the start of every ply, and writes its own straight
//! to the table. The others keep theirs in a file until the first asks for them, at the ply's end.

use super::{
    context::Context,
    store::{Extent, Segment},
};
use crate::{
    Error,
    block::{EncodedBlock, ranked},
    table::write::Writer,
    team::Topic,
    workspace::Workspace,
};
use c4_reader::format::header::Coding;
use std::io::{Seek, Write};

/// A rank gathers this many bytes of blocks into a bundle, which it writes and later sends as one.
const BUNDLE_LEN: usize = 4 << 20;

pub enum BlockSink<'a, W> {
    /// On the first rank.
    Table(Writer<'a, W>),
    /// On the others.
    Spool(Spool),
}

/// A rank's blocks of one ply, in bundles. In a bundle, each block follows two `u64`: its length and
/// its number of nodes.
pub struct Spool {
    file: Segment,
    /// The full bundles, which are in the file.
    written: Vec<Extent>,
    /// The bundle that is being filled.
    last: Vec<u8>,
}

impl<W: Write + Seek> BlockSink<'_, W> {
    pub fn spool(context: Context) -> Self {
        let scratch = context.workspace.and_then(Workspace::scratch);
        let folder = scratch.unwrap_or_else(|| context.folder());
        Self::Spool(Spool {
            file: Segment::new(&folder, format!("blocks-{}", context.placement().rank)),
            written: Vec::new(),
            last: Vec::new(),
        })
    }

    /// Adds the block of this rank's next profile.
    pub fn add(&mut self, context: Context, block: &EncodedBlock) -> Result<(), Error> {
        match self {
            Self::Table(writer) => {
                (writer.block(&block.bytes, block.nodes)).map_err(context.table_error())
            }
            Self::Spool(spool) => spool.add(block),
        }
    }

    /// Brings all blocks of a ply into the table, and adds its index. All ranks must call it.
    pub fn end_ply(&mut self, context: Context, ply: u8) -> Result<(), Error> {
        let options = context.options;
        if !options.stores(ply) {
            return Ok(());
        }
        let writer = match self {
            Self::Table(writer) => writer,
            Self::Spool(spool) => return spool.send_to_first(context),
        };
        for rank in 1..context.placement().ranks {
            collect(context, rank, writer)?;
        }
        let coding = if ranked::is_used_for(options.board, ply) {
            Coding::Ranked
        } else {
            Coding::Diagram
        };
        (writer.end_ply(ply, options.values, coding)).map_err(context.table_error())
    }
}

impl Spool {
    fn add(&mut self, block: &EncodedBlock) -> Result<(), Error> {
        self.last.extend((block.bytes.len() as u64).to_le_bytes());
        self.last.extend(block.nodes.to_le_bytes());
        self.last.extend(&block.bytes);
        if self.last.len() >= BUNDLE_LEN {
            self.written.push(self.file.append(&self.last)?);
            self.last.clear();
        }
        Ok(())
    }

    /// Sends a bundle each time that the first rank asks, and an empty one at the end.
    fn send_to_first(&mut self, context: Context) -> Result<(), Error> {
        let send = |bundle| {
            context.team.receive(0);
            context.team.send(0, Topic::Direct, bundle);
        };
        for extent in self.written.drain(..) {
            send(self.file.read_verified(extent)?);
            self.file.release();
        }
        if !self.last.is_empty() {
            send(std::mem::take(&mut self.last));
        }
        send(Vec::new());
        Ok(())
    }
}

/// Asks another rank for its bundles one by one, and writes their blocks to the table.
fn collect<W: Write + Seek>(
    context: Context,
    rank: usize,
    writer: &mut Writer<W>,
) -> Result<(), Error> {
    let ask = || context.team.send(rank, Topic::Direct, Vec::new());
    ask();
    loop {
        let bundle = context.team.receive(rank);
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
            writer.block(block, nodes).map_err(context.table_error())?;
        }
    }
}
