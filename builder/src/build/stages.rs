//! Takes a build on the disk from wherever it was stopped to the published table.
//!
//! | A kill leaves | The next run |
//! |---|---|
//! | No record | Starts afresh |
//! | A checkpoint | Checks its files and goes on |
//! | `finished`, and the table in the folder | Checks the table and renames it |
//! | `finished`, and the table under its name | Checks the table and has nothing left to do |

use super::{
    Progress,
    record::{self, Checkpoint, Finished, Setback},
    run::{Output, Run, Setting},
};
use crate::{
    Error,
    table::write::{Writer, Written},
    workspace::{Workspace, disk},
};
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

/// Does all that is left of a build but to clear its workspace.
pub fn complete(
    setting: Setting,
    workspace: &Workspace,
    progress: &mut dyn FnMut(Progress),
) -> Result<Finished, Error> {
    match publish_finished(setting, workspace) {
        Ok(Some(finished)) => {
            progress(Progress::Resumed { ply: 0 });
            return Ok(finished);
        }
        Ok(None) => {}
        // The last checkpoint may still be sound.
        Err(Setback::Unusable(_)) => disk::discard(&workspace.finished()),
        Err(Setback::Failed(error)) => return Err(error),
    }
    let run = match resume(setting, workspace) {
        Ok(Some(run)) => {
            progress(Progress::Resumed { ply: run.ply });
            run
        }
        Ok(None) => start(setting, workspace)?,
        Err(Setback::Unusable(reason)) => {
            progress(Progress::Restarted(reason));
            start(setting, workspace)?
        }
        Err(Setback::Failed(error)) => return Err(error),
    };
    let (mut out, mut finished) = run.finish(progress)?;
    let whole = whole_table(setting, workspace);
    if setting.options.max_ply.is_some() {
        (out, finished.written) = write_book(setting, workspace, &finished.written)?;
    }
    out.sync().map_err(Error::at(&whole))?;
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

fn resume<'a>(
    setting: Setting<'a>,
    workspace: &Workspace,
) -> Result<Option<Run<'a, TableFile>>, Setback> {
    let Some(checkpoint) = record::load::<Checkpoint>(&workspace.checkpoint(), setting)? else {
        return Ok(None);
    };
    checkpoint.check_table(&workspace.partial(), setting.options.board)?;
    let out = open_cut(&workspace.partial(), checkpoint.written.len)?;
    Run::resume(setting, out, checkpoint).map(Some)
}

fn start<'a>(setting: Setting<'a>, workspace: &Workspace) -> Result<Run<'a, TableFile>, Error> {
    workspace.clear();
    Run::start(setting, open_cut(&workspace.partial(), 0)?)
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
