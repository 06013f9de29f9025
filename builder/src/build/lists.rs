//! The diagrams of a checkpoint. Each rank saves its own, and a file that lists where they are.
//!
//! A list names profiles and segments, and never a rank. So any number of ranks can take up a
//! checkpoint: each reads the lists that overlap its new range. Every function here is one that all
//! ranks must call.

use super::{
    record::{Checkpoint, Setback},
    setting::Setting,
    share::Share,
    store::{Extent, Listing, Segment},
};
use crate::{Error, team::Partition, workspace::disk};
use std::{collections::BTreeSet, io, ops::Range};

/// The places in a list of the ply in progress and of its children.
const SOLVED: usize = 0;
const CHILDREN: usize = 1;

fn stem(checkpoint: u32) -> String {
    format!("list-{checkpoint}-")
}

fn file(setting: Setting, checkpoint: u32, rank: usize) -> Segment {
    Segment::new(&setting.file(""), format!("{}{rank}", stem(checkpoint)))
}

/// Puts this rank's diagrams and its list on the disk, durably, and says where the list is.
pub fn save(setting: Setting, checkpoint: u32, shares: [&Share; 2]) -> Result<Extent, Error> {
    let [solved, children] = shares.map(|share| &share.store);
    let threads = setting.options.threads;
    let listings = [solved.save(threads)?, children.save(threads)?];
    let file = file(setting, checkpoint, setting.seat().rank);
    let bytes = postcard::to_allocvec(&listings).map_err(io::Error::other);
    let extent = file.append(&bytes.map_err(Error::at(&file.path))?)?;
    file.sync()?;
    let folder = disk::parent(&file.path);
    disk::sync_folder(folder).map_err(Error::at(folder))?;
    Ok(extent)
}

/// Removes what the last checkpoint, which is of the present state, does not need.
pub fn keep_only_saved_files(setting: Setting, checkpoint: u32, shares: [&Share; 2]) {
    let Some(workspace) = setting.workspace else {
        return;
    };
    let own = shares.map(|share| share.store.pin()).concat();
    let all = setting.team.gather(own);
    let all = all.map(|names| BTreeSet::from_iter(names.concat()));
    let needed = setting.team.broadcast(all);
    let lists = stem(checkpoint);
    workspace.remove_segments(|name| needed.contains(name) || name.starts_with(&lists));
    // In a shared folder, no new segment may be made while another rank is still removing.
    setting.team.meet();
}

/// This rank's shares of the ply in progress and of its children, or `None` if any rank finds damage.
pub fn restore<'a>(
    setting: Setting<'a>,
    checkpoint: &Checkpoint,
) -> Result<Option<[Share<'a>; 2]>, Error> {
    let is_damaged = |result| match result {
        Ok(()) => Ok(setting.team.any(false)),
        Err(Setback::Unusable(_)) => Ok(setting.team.any(true)),
        Err(Setback::Failed(error)) => Err(error),
    };
    let Checkpoint { number, ply, .. } = *checkpoint;
    let partition = checkpoint.children.resized(setting.seat().ranks);
    let mut children = Share::new(setting, number, ply + 1, partition);
    let slots = children.slots();
    if is_damaged(fill(setting, checkpoint, CHILDREN, slots, &mut children))? {
        return Ok(None);
    }
    let mut solved = Share::above(&children, setting, number, ply, checkpoint.next_slot);
    let slots = solved.slots().start..solved.slots().end.min(checkpoint.next_slot);
    if is_damaged(fill(setting, checkpoint, SOLVED, slots, &mut solved))? {
        return Ok(None);
    }
    Ok(Some([solved, children]))
}

/// Gives a share the diagrams in `slots`, from one place of the lists.
fn fill(
    setting: Setting,
    checkpoint: &Checkpoint,
    place: usize,
    slots: Range<u64>,
    share: &mut Share,
) -> Result<(), Setback> {
    let saved: &Partition = [&checkpoint.solved, &checkpoint.children][place];
    for rank in saved.owners(slots) {
        let file = file(setting, checkpoint.number, rank);
        // Among several machines, a missing file may only be on another one.
        let is_spread = saved.ranks() > 1 || !setting.seat().is_alone();
        if is_spread && !file.path.try_exists().map_err(Error::at(&file.path))? {
            return Err(Setback::Failed(Error::OutOfReach {
                path: file.path,
                ranks: saved.ranks(),
            }));
        }
        let bytes = file.read(checkpoint.lists[rank]);
        let bytes = bytes.map_err(Setback::reading(&file.path))?;
        let listings = bytes.and_then(|bytes| postcard::from_bytes::<[Listing; 2]>(&bytes).ok());
        let listings = listings.ok_or(Setback::DAMAGED)?;
        share.store.restore(&listings[place])?;
    }
    Ok(())
}
