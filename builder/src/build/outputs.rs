//! The files that a build writes. Only the first rank deals with them.

use super::record;
use crate::{
    CensusRow, Error, Options,
    census::CensusFile,
    estimate::check_profiles,
    geometry::Geometry,
    output::{Output, Planned, Plies},
    saved,
    workspace::{Workspace, work_folder},
};
use std::{fs::File, path::Path};

/// Says at once whether [`build`](crate::build) would refuse to write to `path`, and changes nothing.
///
/// It refuses to replace a file that holds anything which the new one will not, to discard the
/// checkpoint of another job, and to write where another process does. [`estimate`](crate::estimate)
/// says whether the machine is large enough.
pub fn check_build(options: &Options, path: &Path) -> Result<(), Error> {
    check_profiles(options.board)?;
    let outputs = Outputs::new(options, path)?;
    if work_folder(path).exists() {
        outputs.lock(options, &options.geometry()?).map(drop)
    } else {
        outputs.check_files(&[])
    }
}

pub struct Outputs {
    table: Output,
    contents: Plies,
    census: Option<CensusFile>,
}

impl Outputs {
    pub fn new(options: &Options, path: &Path) -> Result<Self, Error> {
        let holds = |ply| options.stores(ply).then_some(options.values);
        Ok(Self {
            table: Output::new(path, options.replace)?,
            contents: Plies::new(options.board, holds),
            census: CensusFile::new(options, path)?,
        })
    }

    /// Takes the work folder, unless the build would lose a checkpoint or a file.
    pub fn lock(&self, options: &Options, geometry: &Geometry) -> Result<Workspace, Error> {
        let workspace = Workspace::lock(&self.table.path)?;
        if !options.restart {
            saved::check(&workspace, Some(&record::identity(options, geometry)))?;
        }
        self.check_files(&[])?;
        Ok(workspace)
    }

    /// Names all losses at once, since one flag allows them all. `positions` are those of each ply,
    /// if they have been counted.
    pub fn check_files(&self, positions: &[u64]) -> Result<(), Error> {
        let table = self.table.loss(&Planned::Table(self.contents));
        let census = self.census.as_ref().and_then(|file| file.loss(positions));
        match table.into_iter().chain(census).reduce(|a, b| a + "; " + &b) {
            Some(loss) => Err(Error::WouldLose { loss }),
            None => Ok(()),
        }
    }

    /// Gives the finished table its name. If it cannot have that, it waits in the work folder.
    pub fn publish(&self, file: File, draft: &Path, workspace: &Workspace) -> Result<(), Error> {
        let planned = Planned::Table(self.contents);
        match self.table.publish(&planned, file, draft, workspace) {
            Err(Error::WouldLose { loss }) => Err(Error::Waiting { loss }),
            result => result,
        }
    }

    pub fn write_census(&self, rows: &[CensusRow]) -> Result<(), Error> {
        self.census.as_ref().map_or(Ok(()), |file| file.write(rows))
    }
}
