//! What stays the same throughout a build, gathered so that it can be passed as one argument.

use super::store::{Files, MemoryQuota, Store};
use crate::{
    Error, Options,
    geometry::{Geometry, Profile},
    team::{Placement, Team},
    workspace::Workspace,
};
use std::{io, path::PathBuf};

#[derive(Clone, Copy)]
pub struct Context<'a> {
    pub options: &'a Options,
    pub geometry: &'a Geometry,
    pub quota: &'a MemoryQuota,
    /// Absent for a build in memory. Its quota has no limit, so it never touches a file.
    pub workspace: Option<&'a Workspace>,
    pub team: &'a dyn Team,
}

impl<'a> Context<'a> {
    pub fn placement(self) -> Placement {
        self.team.placement()
    }

    /// An empty store, whose files' names begin with `stem`.
    pub fn store(self, profiles: Vec<Profile>, stem: String) -> Store<'a> {
        let files = Files {
            folder: self.folder(),
            scratch: self.workspace.and_then(Workspace::scratch),
            stem,
            ranks: self.placement().ranks,
        };
        Store::new(profiles, self.quota, files)
    }

    /// The work folder, or an empty path for a build in memory.
    pub fn folder(self) -> PathBuf {
        let path = self
            .workspace
            .map(|workspace| workspace.folder().to_owned());
        path.unwrap_or_default()
    }

    /// For `map_err` on a write to the table.
    pub fn table_error(self) -> impl Fn(io::Error) -> Error {
        move |cause| {
            let path: Option<PathBuf> = self.workspace.map(Workspace::partial);
            Error::at(&path.unwrap_or_default())(cause)
        }
    }
}
