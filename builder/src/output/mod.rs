//! The one rule for every file that is written: it takes the place of another only if it holds all
//! that the other does, or if the user has said so.
//!
//! The rule is applied twice: before the work, so that a refusal costs nothing, and just before the
//! rename, since a file may have come or changed meanwhile.

mod existing;
mod loss;
pub mod pieces;
mod plies;
mod small;
mod strategy;

pub use existing::Existing;
pub use loss::Planned;
pub use plies::Plies;
pub use small::{SmallOutput, is_stream};
pub use strategy::StrategyFile;

use crate::{
    Error,
    workspace::{Workspace, disk, follow_links},
};
use std::{
    fs::File,
    path::{self, Path, PathBuf},
};

/// The name that a new file is to get.
pub struct Output {
    /// Where links lead: a link stays, and the file behind it is replaced.
    pub path: PathBuf,
    /// Whether the user lets go of whatever has that name.
    pub replace: bool,
}

impl Output {
    /// Refuses a name that no new file may take, whatever the user says.
    pub fn new(name: &Path, replace: bool) -> Result<Self, Error> {
        let path = follow_links(name);
        if name.to_string_lossy().ends_with(path::is_separator)
            || path.file_name().is_none()
            || name.is_dir()
            || is_stream(name)
        {
            return Err(Error::NotAFile(name.to_owned()));
        }
        if pieces::has_name_of_piece(name) || pieces::has_name_of_piece(&path) {
            return Err(Error::Piece(name.to_owned()));
        }
        Ok(Self { path, replace })
    }

    /// What the file that is there now holds and would lose, in words. `None` if it may be replaced.
    pub fn loss(&self, new: &Planned) -> Option<String> {
        if self.replace {
            return None;
        }
        let old = Existing::at(&self.path)?;
        let (name, lost) = (self.path.display(), new.lacks(&old)?);
        Some(format!(
            "{name} is {old}, and replacing it would lose {lost}"
        ))
    }

    /// To be called before the work.
    pub fn check(&self, new: &Planned) -> Result<(), Error> {
        self.loss(new)
            .map_or(Ok(()), |loss| Err(Error::WouldLose { loss }))
    }

    /// Moves the whole `file` from `draft` to its name, durably. If that would be a loss, it stays
    /// where it is, and the error is [`Error::WouldLose`].
    pub fn publish(
        &self,
        new: &Planned,
        file: File,
        draft: &Path,
        workspace: &Workspace,
    ) -> Result<(), Error> {
        // This may take minutes, so it comes before the last look.
        disk::sync_and_close(file).map_err(Error::at(draft))?;
        workspace.check_lock()?;
        self.check(new)?;
        let old_list = pieces::list_at(&self.path).filter(|_| !self.path.is_symlink());
        disk::rename(draft, &self.path)?;
        if let Some(list) = old_list {
            pieces::remove_unless_listed(&list, &self.path);
        }
        Ok(())
    }

    /// As [`publish`](Self::publish), but a file that cannot have its name gets a free one beside it.
    pub fn publish_or_set_aside(
        &self,
        new: &Planned,
        file: File,
        draft: &Path,
        workspace: &Workspace,
    ) -> Result<(), Error> {
        match self.publish(new, file, draft, workspace) {
            Err(Error::WouldLose { loss }) => {
                let names = (1..).map(|n| self.path.with_added_extension(format!("new{n}")));
                let kept = { names }
                    .find(|name| name.symlink_metadata().is_err())
                    .expect("there is no end to the names");
                disk::rename(draft, &kept)?;
                Err(Error::SetAside { loss, kept })
            }
            result => result,
        }
    }
}
