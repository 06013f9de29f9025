//! Makes a table in the newest format from all or a part of another. Its bytes depend on the input and
//! the settings alone, and not on threads or stops.

mod convert;
mod plan;

use super::{
    partial::{self, TableFile, open_truncated},
    write::{Writer, WriterState},
};
use crate::{
    Error, Layout, Progress,
    output::{Output, Planned},
    saved::{self, Kind},
    workspace::{ResumeError, Workspace, record},
};
use c4_reader::{Board, Values};
use plan::Plan;
use std::{
    fs::File,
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

/// What a trim leaves out. By default nothing: the result has the same values in the newest format.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Trim {
    /// The last ply to keep.
    pub max_ply: Option<u8>,
    /// A ply to leave out as well. If the next one is kept, a probe looks one move ahead.
    pub skip_ply: Option<u8>,
    /// The most bytes; plies are kept from 0 up for as long as they fit.
    pub max_size: Option<u64>,
    /// The values to keep; by default those of the table.
    pub values: Option<Values>,
    /// The plies to keep.
    pub layout: Layout,
    /// Whether to store the same values in fewer bytes, which takes several times as long as the
    /// build did. If such a trim is stopped or fails, the same call goes on from its last checkpoint.
    pub compact: bool,
    /// As [`Options::replace`](crate::Options::replace). The input is a file like any other: to leave
    /// values out of it in place needs this too.
    pub replace: bool,
    /// As [`Options::restart`](crate::Options::restart).
    pub restart: bool,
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
/// `bytes` are dropped before that, so they may be a mapping of `path`: Windows replaces no file that is
/// mapped.
pub fn trim(
    bytes: impl Deref<Target = [u8]>,
    trim: &Trim,
    path: &Path,
    mut progress: impl FnMut(Progress),
) -> Result<(), Error> {
    let output = Output::new(path, trim.replace)?;
    let workspace = Workspace::lock(&output.path)?;
    if !workspace.has_lock() {
        progress(Progress::Unlocked);
    }
    let plan = Plan::new(&bytes, trim)?;
    check_output(&plan, trim, &output)?;
    // Only a compaction is slow enough to need checkpoints.
    let identity = trim.compact.then(|| plan.identity()).transpose()?;
    if !trim.restart {
        saved::check(&workspace, identity.as_deref())?;
    }
    saved::discard(Kind::Build, &workspace, trim.restart)?;

    let written = write_file(&plan, trim, identity, &workspace, &mut progress);
    let written = written.map(|(file, state)| (file, plan.contents(|ply| state.has_ply(ply))));
    drop(plan);
    drop(bytes);
    let published = written.and_then(|(file, contents)| {
        let planned = Planned::Table(contents);
        output.publish_or_set_aside(&planned, file, &workspace.trimmed(), &workspace)
    });
    let can_resume = saved::has(Kind::Trim, &workspace).unwrap_or(true);
    if !can_resume && workspace.check_lock().is_ok() {
        workspace.clear_trim();
    }
    published
}

/// Refuses a trim whose output would hold less than the file that it replaces.
fn check_output(plan: &Plan, trim: &Trim, output: &Output) -> Result<(), Error> {
    output.check(&Planned::Table(plan.contents(|_| true)))?;
    // Only the work shows which plies fit in a size. That of a compaction is too long to do twice, so
    // it is judged at its end.
    let is_at_stake = || {
        output
            .loss(&Planned::Table(plan.contents(|_| false)))
            .is_some()
    };
    if trim.max_size.is_some() && !trim.compact && is_at_stake() {
        let state = plan.rehearse()?;
        output.check(&Planned::Table(plan.contents(|ply| state.has_ply(ply))))?;
    }
    Ok(())
}

/// Writes a whole table to `path` in the newest format. Gives the file and its length.
pub(super) fn write_upgraded(bytes: &[u8], path: &Path) -> Result<(File, u64), Error> {
    let trim = Trim::default();
    let plan = Plan::new(bytes, &trim)?;
    let writer = Writer::new(open_truncated(path, 0)?, &plan.geometry).map_err(Error::at(path))?;
    let (out, written) = plan.write(writer, path, &mut |_| {}, &mut |_, _| Ok(()))?;
    Ok((out.into_parts().0, written.len))
}

/// The bytes of a trimmed table.
pub fn trim_in_memory(bytes: &[u8], trim: &Trim) -> Result<Vec<u8>, Error> {
    let plan = Plan::new(bytes, trim)?;
    let path = Path::new("memory");
    let writer = Writer::new(Cursor::new(Vec::new()), &plan.geometry).map_err(Error::at(path))?;
    let (out, written) = plan.write(writer, path, &mut |_| {}, &mut |_, _| Ok(()))?;
    let mut trimmed = out.into_inner();
    trimmed.truncate(written.len as usize);
    Ok(trimmed)
}

/// Writes the whole table into the work folder.
fn write_file(
    plan: &Plan,
    trim: &Trim,
    identity: Option<String>,
    workspace: &Workspace,
    progress: &mut dyn FnMut(Progress),
) -> Result<(File, WriterState), Error> {
    let (part, checkpoint) = (workspace.trimmed(), workspace.trim_checkpoint());
    let failed = Error::at(&part);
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
        workspace.clear_trim();
        Writer::new(open_truncated(&part, 0)?, &plan.geometry).map_err(&failed)?
    };
    let every = trim.checkpoint_every.unwrap_or(CHECKPOINT_EVERY);
    let mut saved_at = Instant::now();
    let mut after_block = |writer: &mut Writer<TableFile>, is_last: bool| {
        let is_stopped = trim.stop.as_ref().is_some_and(|flag| flag.load(Relaxed));
        if let Some(identity) = &identity
            && (is_stopped || is_last || saved_at.elapsed() >= every)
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
    let (out, written) = plan.write(writer, &part, progress, &mut after_block)?;
    out.get_ref().set_len(written.len).map_err(&failed)?;
    Ok((out.into_parts().0, written))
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
