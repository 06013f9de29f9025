//! Takes a build on the disk from wherever it was stopped to the published table. The first rank
//! reads and writes the records and the table, and tells the others what it found.
//!
//! | A kill leaves | The next run |
//! |---|---|
//! | No record | Starts afresh |
//! | A checkpoint | Checks its files and goes on |
//! | `finished`, and the table in the folder | Checks the table and renames it |
//! | `finished`, and the table under its name | Checks the table and has nothing left to do |

use super::{
    context::Context,
    outputs::Outputs,
    record::{self, Checkpoint, Finished},
    run::{Output, Run, RunResult},
    totals::Totals,
};
use crate::{
    Error, Progress, Unusable,
    saved::{self, Kind},
    table::{
        partial::{self, TableFile, open_truncated},
        write::{Writer, WriterState},
    },
    workspace::{ResumeError, Workspace, disk},
};
use serde::{Deserialize, Serialize};
use std::{
    fs::{self, File},
    io,
    path::{Path, PathBuf},
};

impl Output for TableFile {
    fn sync(&mut self) -> io::Result<()> {
        partial::sync(self)
    }
}

/// What earlier runs have left.
#[derive(Serialize, Deserialize)]
enum SavedWork {
    Nothing,
    Checkpoint(Checkpoint),
    Table(Finished),
}

/// Does all that is left of a build, until its table has its name. Only the first rank has `outputs`,
/// and its records stay.
pub fn complete(
    context: Context,
    workspace: &Workspace,
    outputs: Option<&Outputs>,
    progress: &mut dyn FnMut(Progress),
) -> Result<Finished, Error> {
    let team = context.team;
    let saved = outputs.map(|outputs| find_saved_work(context, workspace, outputs, progress));
    let finished = match team.broadcast(saved.transpose()?) {
        SavedWork::Table(finished) => {
            progress(Progress::Resumed { ply: 0 });
            finished
        }
        SavedWork::Checkpoint(checkpoint) => {
            let run = resume(context, workspace, checkpoint, progress)?;
            publish(context, workspace, outputs, run.finish(progress)?)?
        }
        SavedWork::Nothing => {
            let run = start(context, workspace)?;
            publish(context, workspace, outputs, run.finish(progress)?)?
        }
    };
    if outputs.is_none() {
        workspace.remove_segments(|_| false);
    }
    team.barrier();
    Ok(finished)
}

/// Looks in the work folder, and checks what it finds. Only the first rank calls it.
fn find_saved_work(
    context: Context,
    workspace: &Workspace,
    outputs: &Outputs,
    progress: &mut dyn FnMut(Progress),
) -> Result<SavedWork, Error> {
    match publish_finished(context, workspace, outputs) {
        Ok(Some(finished)) => return Ok(SavedWork::Table(finished)),
        Ok(None) => {}
        // The last checkpoint may still be sound.
        Err(ResumeError::Unusable(_)) => disk::discard(&workspace.finished()),
        Err(ResumeError::Failed(error)) => return Err(error),
    }
    match load_checkpoint(context, workspace) {
        Ok(checkpoint) => Ok(checkpoint.map_or(SavedWork::Nothing, SavedWork::Checkpoint)),
        Err(ResumeError::Unusable(reason)) => {
            progress(Progress::Restarted(reason));
            Ok(SavedWork::Nothing)
        }
        Err(ResumeError::Failed(error)) => Err(error),
    }
}

fn load_checkpoint(
    context: Context,
    workspace: &Workspace,
) -> Result<Option<Checkpoint>, ResumeError> {
    let checkpoint = record::load::<Checkpoint>(&workspace.checkpoint(), context)?;
    if let Some(checkpoint) = &checkpoint {
        checkpoint.check_table(&workspace.partial(), context.options.board)?;
    }
    Ok(checkpoint)
}

/// If an earlier run finished the table, checks it, and gives it its name if it lacks that.
fn publish_finished(
    context: Context,
    workspace: &Workspace,
    outputs: &Outputs,
) -> Result<Option<Finished>, ResumeError> {
    let Some(mut finished) = record::load::<Finished>(&workspace.finished(), context)? else {
        return Ok(None);
    };
    let whole = whole_table(context, workspace);
    if finished.written.ends_in_ply(context.geometry) {
        finished = upgrade(context, workspace, finished, &whole)?;
    }
    if whole.try_exists().map_err(Error::at(&whole))? {
        finished.check_table(&whole, context.geometry)?;
        let out = open_truncated(&whole, finished.written.len)?;
        outputs.publish(out.into_parts().0, &whole, workspace)?;
    } else {
        finished.check_table(workspace.table(), context.geometry)?;
    }
    Ok(Some(finished))
}

/// Puts a table that an earlier release finished into the newest format, at `whole`. Only its header
/// changes and its end grows, so after a kill this can be done again.
fn upgrade(
    context: Context,
    workspace: &Workspace,
    Finished { written, totals }: Finished,
    whole: &Path,
) -> Result<Finished, ResumeError> {
    let board = context.options.board;
    if whole.try_exists().map_err(Error::at(whole))? {
        partial::check(&written, whole, board)?;
    } else {
        partial::check(&written, workspace.table(), board)?;
        let copy = workspace.upgraded();
        fs::copy(workspace.table(), &copy).map_err(Error::at(&copy))?;
        disk::rename(&copy, whole)?;
    }
    let out = open_truncated(whole, written.len)?;
    let sealed = Writer::resume(out, context.geometry, written).and_then(Writer::finish);
    let (mut out, written) = sealed.map_err(Error::at(whole))?;
    out.sync().map_err(Error::at(whole))?;
    let finished = Finished { written, totals };
    record::save(&finished, &workspace.finished(), context, workspace)?;
    Ok(finished)
}

/// Goes on from a checkpoint, or starts afresh if its diagrams turn out to be damaged.
fn resume<'a>(
    context: Context<'a>,
    workspace: &Workspace,
    checkpoint: Checkpoint,
    progress: &mut dyn FnMut(Progress),
) -> Result<Run<'a, TableFile>, Error> {
    let ply = checkpoint.ply;
    let is_first = context.placement().is_first();
    let out = is_first.then(|| open_truncated(&workspace.partial(), checkpoint.written.len));
    if let Some(run) = Run::resume(context, out.transpose()?, checkpoint)? {
        progress(Progress::Resumed { ply });
        return Ok(run);
    }
    progress(Progress::Restarted(Unusable::Damaged));
    start(context, workspace)
}

/// Removes what earlier runs have left, and starts at the full board.
fn start<'a>(context: Context<'a>, workspace: &Workspace) -> Result<Run<'a, TableFile>, Error> {
    let is_first = context.placement().is_first();
    if is_first {
        disk::discard(&workspace.checkpoint());
        disk::discard(&workspace.finished());
    }
    context.team.barrier();
    // A record that is still there is on a machine of its own, on which the first rank once ran.
    let has_record = !is_first && saved::has(Kind::Build, workspace)?;
    if has_record && !context.options.restart {
        return Err(Error::NotOnFirstRank(workspace.folder().to_owned()));
    }
    context.team.barrier();
    if is_first || has_record {
        workspace.clear_build();
    }
    let out = is_first.then(|| open_truncated(&workspace.partial(), 0));
    let out = out.transpose()?;
    // No checkpoint is left by now, so each rank may remove what one pointed to.
    context.team.barrier();
    workspace.remove_segments(|_| false);
    context.team.barrier();
    Run::start(context, out)
}

/// Has the first rank give the table its name, and tell the others.
fn publish(
    context: Context,
    workspace: &Workspace,
    outputs: Option<&Outputs>,
    RunResult { table, totals }: RunResult<TableFile>,
) -> Result<Finished, Error> {
    let finished = table.zip(outputs).map(|((out, written), outputs)| {
        name_table(context, workspace, outputs, out, written, totals)
    });
    Ok(context.team.broadcast(finished.transpose()?))
}

/// Records that the table is whole, and then renames it. A kill between the two loses nothing.
fn name_table(
    context: Context,
    workspace: &Workspace,
    outputs: &Outputs,
    mut out: TableFile,
    mut written: WriterState,
    totals: Totals,
) -> Result<Finished, Error> {
    let whole = whole_table(context, workspace);
    if context.options.max_ply.is_some() {
        (out, written) = write_book(context, workspace, &written)?;
    }
    out.sync().map_err(Error::at(&whole))?;
    let finished = Finished { written, totals };
    record::save(&finished, &workspace.finished(), context, workspace)?;
    outputs.publish(out.into_parts().0, &whole, workspace)?;
    Ok(finished)
}

/// Where the finished table is before it gets its name.
fn whole_table(context: Context, workspace: &Workspace) -> PathBuf {
    match context.options.max_ply {
        Some(_) => workspace.book(),
        None => workspace.partial(),
    }
}

/// Writes the plies again in ascending order, as a trim does. The partial table stays as it is,
/// since the last checkpoint points into it.
fn write_book(
    context: Context,
    workspace: &Workspace,
    written: &WriterState,
) -> Result<(TableFile, WriterState), Error> {
    let partial = workspace.partial();
    let mut plies = File::open(&partial).map_err(Error::at(&partial))?;
    let book = workspace.book();
    let out = open_truncated(&book, 0)?;
    let mut copy = |out| {
        let mut writer = Writer::new(out, context.geometry)?;
        writer.copy_plies(written, &mut plies)?;
        writer.finish()
    };
    copy(out).map_err(Error::at(&book))
}
