//! The diagrams of a checkpoint. Each rank saves its own, and a file that lists where they are.
//!
//! A list names profiles and segments, and never a rank. So any number of ranks can take up a
//! checkpoint: each reads the lists that overlap its new range. All ranks must call each public
//! function here together.

use super::{
    context::Context,
    record::Checkpoint,
    share::Share,
    store::{Extent, Listing, Segment},
};
use crate::{
    Error,
    workspace::{ResumeError, disk},
};
use std::{collections::BTreeSet, io, ops::Range};

/// The two plies that a list holds, in their order in it.
#[derive(Clone, Copy)]
enum ListedPly {
    InProgress,
    Children,
}

fn stem(checkpoint: u32) -> String {
    format!("list-{checkpoint}-")
}

fn file(context: Context, checkpoint: u32, rank: usize) -> Segment {
    Segment::new(&context.folder(), format!("{}{rank}", stem(checkpoint)))
}

/// Puts this rank's diagrams and its list on the disk, durably, and says where the list is.
pub fn save(context: Context, checkpoint: u32, shares: [&Share; 2]) -> Result<Extent, Error> {
    let [solved, children] = shares.map(|share| &share.store);
    let threads = context.options.threads;
    let listings = [solved.save(threads)?, children.save(threads)?];
    let file = file(context, checkpoint, context.placement().rank);
    let bytes = postcard::to_allocvec(&listings).map_err(io::Error::other);
    let extent = file.append(&bytes.map_err(Error::at(&file.path))?)?;
    file.sync()?;
    let folder = disk::parent(&file.path);
    disk::sync_folder(folder).map_err(Error::at(folder))?;
    Ok(extent)
}

/// Removes the files that the checkpoint does not need. Nothing may have been solved since it was
/// saved.
pub fn keep_only_saved_files(context: Context, checkpoint: u32, shares: [&Share; 2]) {
    let Some(workspace) = context.workspace else {
        return;
    };
    let own = shares.map(|share| share.store.pin()).concat();
    let all = context.team.gather(own);
    let all = all.map(|names| BTreeSet::from_iter(names.concat()));
    let needed = context.team.broadcast(all);
    let lists = stem(checkpoint);
    workspace.remove_segments(|name| needed.contains(name) || name.starts_with(&lists));
    // In a shared folder, no new segment may be made while another rank is still removing.
    context.team.barrier();
}

/// This rank's shares of the ply in progress and of its children, or `None` if any rank finds
/// damage.
pub fn restore<'a>(
    context: Context<'a>,
    checkpoint: &Checkpoint,
) -> Result<Option<[Share<'a>; 2]>, Error> {
    let is_damaged = |result| match result {
        Ok(()) => Ok(context.team.any(false)),
        Err(ResumeError::Unusable(_)) => Ok(context.team.any(true)),
        Err(ResumeError::Failed(error)) => Err(error),
    };
    let Checkpoint { number, ply, .. } = *checkpoint;
    let partition = checkpoint.children.resized(context.placement().ranks);
    let mut children = Share::new(context, number, ply + 1, partition);
    let slots = children.slots();
    if is_damaged(fill(
        context,
        checkpoint,
        ListedPly::Children,
        slots,
        &mut children,
    ))? {
        return Ok(None);
    }
    let mut solved = Share::balanced(&children, context, number, ply, checkpoint.next_slot);
    let slots = solved.slots().start..solved.slots().end.min(checkpoint.next_slot);
    if is_damaged(fill(
        context,
        checkpoint,
        ListedPly::InProgress,
        slots,
        &mut solved,
    ))? {
        return Ok(None);
    }
    Ok(Some([solved, children]))
}

/// Gives a share the saved diagrams of one ply that are in `slots`.
fn fill(
    context: Context,
    checkpoint: &Checkpoint,
    ply: ListedPly,
    slots: Range<u64>,
    share: &mut Share,
) -> Result<(), ResumeError> {
    let saved = match ply {
        ListedPly::InProgress => &checkpoint.solved,
        ListedPly::Children => &checkpoint.children,
    };
    for rank in saved.owners(slots) {
        let file = file(context, checkpoint.number, rank);
        // Among several machines, a missing file may only be on another one.
        let is_spread = saved.ranks() > 1 || !context.placement().is_alone();
        let must_be_here = is_spread && !context.options.restart;
        if must_be_here && !file.path.try_exists().map_err(Error::at(&file.path))? {
            return Err(ResumeError::Failed(Error::OutOfReach {
                path: file.path,
                ranks: saved.ranks(),
            }));
        }
        let bytes = file.read(checkpoint.lists[rank]);
        let bytes = bytes.map_err(ResumeError::reading(&file.path))?;
        let listings = bytes.and_then(|bytes| postcard::from_bytes::<[Listing; 2]>(&bytes).ok());
        let listings = listings.ok_or(ResumeError::DAMAGED)?;
        share.store.restore(&listings[ply as usize])?;
    }
    Ok(())
}
