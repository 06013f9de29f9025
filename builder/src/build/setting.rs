//! What stays the same throughout a build.

use super::store::{Allowance, Files, Store};
use crate::{
    Error, Options,
    geometry::{Geometry, Profile},
    team::{Seat, Team},
    workspace::Workspace,
};
use std::{io, path::PathBuf};

#[derive(Clone, Copy)]
pub struct Setting<'a> {
    pub options: &'a Options,
    pub geometry: &'a Geometry,
    pub allowance: &'a Allowance,
    /// Absent for a build in memory, whose allowance has no limit.
    pub workspace: Option<&'a Workspace>,
    pub team: &'a dyn Team,
}

impl<'a> Setting<'a> {
    pub fn seat(self) -> Seat {
        self.team.seat()
    }

    /// An empty store, whose files' names begin with `stem`.
    pub fn store(self, profiles: Vec<Profile>, stem: String) -> Store<'a> {
        let files = Files {
            folder: self.file(""),
            scratch: self.workspace.and_then(Workspace::scratch),
            stem,
            sharers: self.seat().ranks,
        };
        Store::new(profiles, self.allowance, files)
    }

    /// A file in the work folder.
    pub fn file(self, name: &str) -> PathBuf {
        let path = self.workspace.map(|workspace| workspace.file(name));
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
