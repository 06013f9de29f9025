//! The one rule for the work that an earlier job has left in a work folder: another job discards it
//! only if it is of no use to anyone, or if the user has said so.
//!
//! Builds, trims and splits to one path share its folder, so each looks at the records of all.

mod identity;

pub use identity::Job;

use crate::{
    Error,
    output::Existing,
    workspace::{Workspace, record},
};
use std::path::{Path, PathBuf};

/// The two kinds of job that keep checkpoints.
#[derive(Clone, Copy)]
pub enum Kind {
    Build,
    Trim,
}

/// Work that someone could still use.
enum Usable {
    /// A sound record, by its identity.
    Record(String),
    /// A finished table whose record is damaged.
    Table(PathBuf),
}

/// Refuses to start afresh over usable work. A job that has a record there under its `own` identity
/// only goes on, and leaves the rest alone.
pub fn check(workspace: &Workspace, own: Option<&str>) -> Result<(), Error> {
    let records = [
        workspace.finished(),
        workspace.checkpoint(),
        workspace.trim_checkpoint(),
    ];
    for path in records {
        if own.is_some() && record::identity(&path)?.as_deref() == own {
            return Ok(());
        }
    }
    check_none_of(Kind::Build, workspace)?;
    check_none_of(Kind::Trim, workspace)
}

/// Refuses if there is usable work of one kind.
pub fn check_none_of(kind: Kind, workspace: &Workspace) -> Result<(), Error> {
    find(kind, workspace)?.map_or(Ok(()), |work| Err(refusal(work, workspace)))
}

/// Whether there is usable work of one kind.
pub fn has(kind: Kind, workspace: &Workspace) -> Result<bool, Error> {
    Ok(find(kind, workspace)?.is_some())
}

/// Removes what jobs of the other `kind` have left, if it is of no use or the user asked to `restart`.
pub fn discard(kind: Kind, workspace: &Workspace, restart: bool) -> Result<(), Error> {
    if restart || !has(kind, workspace)? {
        match kind {
            Kind::Build => {
                workspace.clear_build();
                workspace.remove_old_scratch(|| {});
            }
            Kind::Trim => workspace.clear_trim(),
        }
    }
    Ok(())
}

/// A record counts if it is sound and the table that it describes is there. To read that table and the
/// diagrams might take an hour, so they are given the benefit of the doubt.
fn find(kind: Kind, workspace: &Workspace) -> Result<Option<Usable>, Error> {
    let exists = |path: &Path| path.try_exists().map_err(Error::at(path));
    let with_table = |record: PathBuf, table: PathBuf| match record::identity(&record)? {
        Some(identity) if exists(&table)? => Ok(Some(Usable::Record(identity))),
        _ => Ok::<_, Error>(None),
    };
    if let Kind::Trim = kind {
        return with_table(workspace.trim_checkpoint(), workspace.trimmed());
    }
    let tables = [workspace.book(), workspace.partial()];
    let finished = record::identity(&workspace.finished())?;
    if let Some(identity) = &finished {
        // Once the table has its name, the record is still all that there is of a census.
        let is_census = matches!(Job::parse(identity), Some(Job::Build { census: true, .. }));
        if exists(&tables[0])? || exists(&tables[1])? || (is_census && exists(workspace.table())?) {
            return Ok(finished.map(Usable::Record));
        }
    }
    let checkpoint = with_table(workspace.checkpoint(), workspace.partial())?;
    if checkpoint.is_some() || !exists(&workspace.finished())? {
        return Ok(checkpoint);
    }
    let is_whole = |path: &PathBuf| matches!(Existing::at(path), Some(Existing::Table(_)));
    Ok(tables.into_iter().find(is_whole).map(Usable::Table))
}

fn refusal(work: Usable, workspace: &Workspace) -> Error {
    let mut settings = Vec::new();
    let (what, remedy) = match work {
        Usable::Table(path) => (
            "a finished table whose record is damaged",
            format!("move {} out of it and verify it", path.display()),
        ),
        Usable::Record(identity) => match Job::parse(&identity) {
            None => (
                "a checkpoint that only another release of c4 can resume",
                "go on with that release".to_owned(),
            ),
            Some(job) => {
                settings = job.flags();
                let (what, command, input) = match job {
                    Job::Build { .. } => ("the checkpoint of a stopped build", "build", ""),
                    Job::Compaction { .. } => (
                        "the checkpoint of a stopped compaction",
                        "trim TABLE --compact",
                        " on the TABLE that it began with",
                    ),
                };
                let flags = settings
                    .iter()
                    .map(|(name, value)| format!(" --{name} {value}"));
                let (flags, out) = (String::from_iter(flags), shell_word(workspace.table()));
                let remedy = format!("resume it with `c4-cli {command}{flags} --out {out}`{input}");
                (what, remedy)
            }
        },
    };
    Error::OtherCheckpoint {
        found: format!("{} holds {what}", workspace.folder().display()),
        remedy,
        settings,
    }
}

/// A file's name as one word for a shell, for a command that the user may copy.
pub fn shell_word(path: &Path) -> String {
    let name = path.display().to_string();
    if name
        .chars()
        .all(|c| c.is_alphanumeric() || "._-/".contains(c))
    {
        name
    } else if cfg!(windows) {
        format!("\"{name}\"")
    } else {
        format!("'{}'", name.replace('\'', r"'\''"))
    }
}
