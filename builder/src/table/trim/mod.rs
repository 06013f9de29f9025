//! Makes a smaller table from a larger one. Its bytes depend on the input and the settings alone, and
//! not on threads or stops.

mod convert;
mod plan;

use super::{
    partial::{self, TableFile, open_truncated},
    write::{Writer, WriterState},
};
use crate::{
    Error, Layout, Progress,
    workspace::{ResumeError, Workspace, disk::discard, record},
};
use c4_reader::{Board, Values};
use plan::Plan;
use std::{
    io::Cursor,
    num::NonZeroUsize,
    ops::Deref,
    path::Path,
    sync::{
        Arc,
        atomic::{AtomicBool, Ordering::Relaxed},
    },
    time::{Duration, Instant},
};

/// The default of [`Trim::checkpoint_every`].
const CHECKPOINT_EVERY: Duration = Duration::from_secs(30);

/// What a trim leaves out; by default nothing.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Trim {
    /// The last ply to keep.
    pub max_ply: Option<u8>,
    /// The most bytes; plies are kept from 0 up for as long as they fit.
    pub max_size: Option<u64>,
    /// The values to keep; by default those of the table.
    pub values: Option<Values>,
    /// The plies to keep.
    pub layout: Layout,
    /// Whether to store the same values in fewer bytes, which takes several times as long as the
    /// build did. If such a trim is stopped or fails, the same call goes on from its last checkpoint.
    pub compact: bool,
    /// The threads that work; by default one for each core.
    pub threads: Option<NonZeroUsize>,
    /// The time between the checkpoints of a compaction; by default 30 seconds.
    pub checkpoint_every: Option<Duration>,
    /// A flag that stops a trim to a file: once it is set, a compaction writes a checkpoint, and the
    /// trim ends in [`Error::Stopped`].
    pub stop: Option<Arc<AtomicBool>>,
}

/// Writes a trimmed table to `path`. The file appears, or is replaced, only when it is whole.
///
/// On Unix `path` may be the file that `bytes` map; [`trim_owned`] allows that everywhere.
pub fn trim(
    bytes: &[u8],
    trim: &Trim,
    path: &Path,
    progress: impl FnMut(Progress),
) -> Result<(), Error> {
    trim_owned(bytes, trim, path, progress)
}

/// As [`trim`], but drops `bytes` before it replaces `path`. Windows replaces no file that is
/// mapped.
pub fn trim_owned(
    bytes: impl Deref<Target = [u8]>,
    trim: &Trim,
    path: &Path,
    mut progress: impl FnMut(Progress),
) -> Result<(), Error> {
    let workspace = Workspace::lock(path)?;
    if !workspace.is_exclusive() {
        progress(Progress::Unlocked);
    }
    let (part, checkpoint) = (workspace.trimmed(), workspace.trim_checkpoint());
    let mut write = move |workspace: &Workspace| write_file(&bytes, trim, workspace, &mut progress);
    let written = write(&workspace);
    drop(write);
    let published = written.and_then(|file| workspace.publish(file.into_parts().0, &part));
    if published.is_ok() {
        discard(&checkpoint);
    } else if matches!(checkpoint.try_exists(), Ok(false)) {
        discard(&part);
    }
    published
}

/// The bytes of a trimmed table.
pub fn trim_in_memory(bytes: &[u8], trim: &Trim) -> Result<Vec<u8>, Error> {
    let plan = Plan::new(bytes, trim)?;
    let path = Path::new("memory");
    let writer = Writer::new(Cursor::new(Vec::new()), &plan.geometry).map_err(Error::at(path))?;
    let (out, len) = plan.write(writer, path, &mut |_| {}, &mut |_| Ok(()))?;
    let mut trimmed = out.into_inner();
    trimmed.truncate(len as usize);
    Ok(trimmed)
}

/// Writes the whole table into the work folder.
fn write_file(
    bytes: &[u8],
    trim: &Trim,
    workspace: &Workspace,
    progress: &mut dyn FnMut(Progress),
) -> Result<TableFile, Error> {
    let plan = Plan::new(bytes, trim)?;
    let (part, checkpoint) = (workspace.trimmed(), workspace.trim_checkpoint());
    let failed = Error::at(&part);
    // Only a compaction is slow enough to need checkpoints.
    let identity = trim.compact.then(|| plan.identity()).transpose()?;
    let saved = match &identity {
        Some(identity) => saved_state(identity, workspace, plan.geometry.board, progress)?,
        None => None,
    };
    let writer = if let Some(state) = saved {
        let out = open_truncated(&part, state.len)?;
        let writer = Writer::resume(out, &plan.geometry, state).map_err(&failed)?;
        let ply = plan.next_ply(&writer);
        progress(Progress::Resumed { ply });
        writer
    } else {
        discard(&checkpoint);
        Writer::new(open_truncated(&part, 0)?, &plan.geometry).map_err(&failed)?
    };
    let every = trim.checkpoint_every.unwrap_or(CHECKPOINT_EVERY);
    let mut saved_at = Instant::now();
    let mut after_block = |writer: &mut Writer<TableFile>| {
        let is_stopped = trim.stop.as_ref().is_some_and(|flag| flag.load(Relaxed));
        if let Some(identity) = &identity
            && (is_stopped || saved_at.elapsed() >= every)
        {
            partial::sync(&mut writer.out).map_err(&failed)?;
            record::save(&writer.written, identity, &checkpoint, workspace)?;
            saved_at = Instant::now();
        }
        if is_stopped {
            Err(Error::Stopped)
        } else {
            Ok(())
        }
    };
    let (out, len) = plan.write(writer, &part, progress, &mut after_block)?;
    out.get_ref().set_len(len).map_err(&failed)?;
    Ok(out)
}

/// How far an earlier run of the same compaction came, if its work is sound.
fn saved_state(
    identity: &str,
    workspace: &Workspace,
    board: Board,
    progress: &mut dyn FnMut(Progress),
) -> Result<Option<WriterState>, Error> {
    let load = || {
        let state: Option<WriterState> = record::load(identity, &workspace.trim_checkpoint())?;
        if let Some(state) = &state {
            partial::check(state, &workspace.trimmed(), board)?;
        }
        Ok(state)
    };
    load().or_else(|error| match error {
        ResumeError::Failed(error) => Err(error),
        ResumeError::Unusable(reason) => {
            progress(Progress::Restarted(reason.of_trim()));
            Ok(None)
        }
    })
}
