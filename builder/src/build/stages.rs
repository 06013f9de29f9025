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
    Progress, Totals, Unusable,
    record::{self, Checkpoint, Finished, Setback},
    run::{Ending, Output, Run},
    setting::Setting,
};
use crate::{
    Error,
    table::write::{Writer, Written},
    workspace::{Workspace, disk},
};
use serde::{Deserialize, Serialize};
use std::{
    fs::File,
    io::{self, BufWriter, Write},
    path::{Path, PathBuf},
};

type TableFile = BufWriter<File>;

impl Output for TableFile {
    fn sync(&mut self) -> io::Result<()> {
        self.flush()?;
        disk::sync(self.get_ref())
    }
}

/// What earlier runs have left.
#[derive(Serialize, Deserialize)]
enum Left {
    Nothing,
    Checkpoint(Checkpoint),
    Table(Finished),
}

/// Does all that is left of a build, and clears its workspace.
pub fn complete(
    setting: Setting,
    workspace: &Workspace,
    progress: &mut dyn FnMut(Progress),
) -> Result<Finished, Error> {
    let team = setting.team;
    let is_first = setting.seat().is_first();
    let left = is_first.then(|| survey(setting, workspace, progress));
    let finished = match team.broadcast(left.transpose()?) {
        Left::Table(finished) => {
            progress(Progress::Resumed { ply: 0 });
            finished
        }
        Left::Checkpoint(checkpoint) => {
            let run = resume(setting, workspace, checkpoint, progress)?;
            publish(setting, workspace, run.finish(progress)?)?
        }
        Left::Nothing => publish(
            setting,
            workspace,
            start(setting, workspace)?.finish(progress)?,
        )?,
    };
    if !is_first {
        workspace.remove_segments(|_| false);
    }
    team.meet();
    if is_first {
        workspace.clear();
    }
    Ok(finished)
}

fn survey(
    setting: Setting,
    workspace: &Workspace,
    progress: &mut dyn FnMut(Progress),
) -> Result<Left, Error> {
    match publish_finished(setting, workspace) {
        Ok(Some(finished)) => return Ok(Left::Table(finished)),
        Ok(None) => {}
        // The last checkpoint may still be sound.
        Err(Setback::Unusable(_)) => disk::discard(&workspace.finished()),
        Err(Setback::Failed(error)) => return Err(error),
    }
    match load_checkpoint(setting, workspace) {
        Ok(checkpoint) => Ok(checkpoint.map_or(Left::Nothing, Left::Checkpoint)),
        Err(Setback::Unusable(reason)) => {
            progress(Progress::Restarted(reason));
            Ok(Left::Nothing)
        }
        Err(Setback::Failed(error)) => Err(error),
    }
}

fn load_checkpoint(setting: Setting, workspace: &Workspace) -> Result<Option<Checkpoint>, Setback> {
    let checkpoint = record::load::<Checkpoint>(&workspace.checkpoint(), setting)?;
    if let Some(checkpoint) = &checkpoint {
        checkpoint.check_table(&workspace.partial(), setting.options.board)?;
    }
    Ok(checkpoint)
}

/// Sees to it that a table which an earlier run has finished has its name.
fn publish_finished(setting: Setting, workspace: &Workspace) -> Result<Option<Finished>, Setback> {
    let Some(finished) = record::load::<Finished>(&workspace.finished(), setting)? else {
        return Ok(None);
    };
    let board = setting.options.board;
    let whole = whole_table(setting, workspace);
    if whole.try_exists().map_err(Error::at(&whole))? {
        finished.check_table(&whole, board)?;
        let out = open_cut(&whole, finished.written.len)?;
        workspace.publish(out.into_parts().0, &whole)?;
    } else {
        finished.check_table(workspace.table(), board)?;
    }
    Ok(Some(finished))
}

/// Starts afresh if the checkpoint's diagrams turn out to be damaged.
fn resume<'a>(
    setting: Setting<'a>,
    workspace: &Workspace,
    checkpoint: Checkpoint,
    progress: &mut dyn FnMut(Progress),
) -> Result<Run<'a, TableFile>, Error> {
    let ply = checkpoint.ply;
    let is_first = setting.seat().is_first();
    let out = is_first.then(|| open_cut(&workspace.partial(), checkpoint.written.len));
    if let Some(run) = Run::resume(setting, out.transpose()?, checkpoint)? {
        progress(Progress::Resumed { ply });
        return Ok(run);
    }
    progress(Progress::Restarted(Unusable::Damaged));
    start(setting, workspace)
}

fn start<'a>(setting: Setting<'a>, workspace: &Workspace) -> Result<Run<'a, TableFile>, Error> {
    let mut out = None;
    if setting.seat().is_first() {
        workspace.clear();
        out = Some(open_cut(&workspace.partial(), 0)?);
    }
    // The checkpoint has gone by now, so each rank may remove what it pointed to.
    setting.team.meet();
    workspace.remove_segments(|_| false);
    setting.team.meet();
    Run::start(setting, out)
}

fn publish(
    setting: Setting,
    workspace: &Workspace,
    Ending { table, totals }: Ending<TableFile>,
) -> Result<Finished, Error> {
    let finished = table.map(|(out, written)| name_table(setting, workspace, out, written, totals));
    Ok(setting.team.broadcast(finished.transpose()?))
}

fn name_table(
    setting: Setting,
    workspace: &Workspace,
    mut out: TableFile,
    mut written: Written,
    totals: Totals,
) -> Result<Finished, Error> {
    let whole = whole_table(setting, workspace);
    if setting.options.max_ply.is_some() {
        (out, written) = write_book(setting, workspace, &written)?;
    }
    out.sync().map_err(Error::at(&whole))?;
    let finished = Finished { written, totals };
    record::save(&finished, &workspace.finished(), setting, workspace)?;
    workspace.publish(out.into_parts().0, &whole)?;
    Ok(finished)
}

/// Where the finished table is before it gets its name.
fn whole_table(setting: Setting, workspace: &Workspace) -> PathBuf {
    match setting.options.max_ply {
        Some(_) => workspace.book(),
        None => workspace.partial(),
    }
}

/// Writes the plies again in ascending order, as a trim does. The partial table stays as it is,
/// since the last checkpoint points into it.
fn write_book(
    setting: Setting,
    workspace: &Workspace,
    written: &Written,
) -> Result<(TableFile, Written), Error> {
    let partial = workspace.partial();
    let mut plies = File::open(&partial).map_err(Error::at(&partial))?;
    let book = workspace.book();
    let out = open_cut(&book, 0)?;
    let mut copy = |out| {
        let mut writer = Writer::new(out, setting.geometry)?;
        writer.copy_plies(written, &mut plies)?;
        writer.finish()
    };
    copy(out).map_err(Error::at(&book))
}

/// Opens a table that is being written, and cuts it to `len` bytes.
fn open_cut(path: &Path, len: u64) -> Result<TableFile, Error> {
    let file = File::options()
        .write(true)
        .create(true)
        .truncate(false)
        .open(path)
        .map_err(Error::at(path))?;
    file.set_len(len).map_err(Error::at(path))?;
    Ok(BufWriter::with_capacity(1 << 20, file))
}
