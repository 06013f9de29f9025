//! A whole build: checks that it can fit, resumes it or starts it, and publishes the table.
//!
//! The table's bytes depend on the board and the settings alone, and not on threads, memory, ranks
//! or stops. From the outside in:
//!
//! | Module | Job |
//! |---|---|
//! | [`outputs`] | Refuses a build that would lose anything, and writes its files |
//! | [`stages`] | Finds what earlier runs have left, and gives the finished table its name |
//! | [`run`] | The loop over the plies, from the full board to the empty one |
//! | [`worker`] | Solves and encodes one profile |
//! | [`store`] | Keeps the diagrams of a ply, in memory or on the disk |
//! | [`record`], [`lists`] | Write and read checkpoints |
//! | [`share`], [`exchange`], [`blocks`] | Divide a ply among ranks, and pass diagrams and blocks between them |

mod blocks;
mod context;
mod exchange;
mod lists;
mod outputs;
mod record;
mod reporter;
mod run;
mod share;
mod simulate;
mod stages;
mod store;
#[cfg(test)]
mod tests;
mod totals;
mod worker;

pub use outputs::check_build;
pub use simulate::{Simulated, simulate};

use crate::{
    CensusRow, Error, Options, Progress, census, estimate,
    geometry::Geometry,
    saved::{self, Kind},
    team::{Alone, Team},
    workspace::{Workspace, follow_links},
};
use context::Context;
use outputs::Outputs;
use record::Finished;
use run::Run;
use std::{io::Cursor, path::Path, time::Duration};
use store::MemoryQuota;

/// The figures of a finished build, over all its runs.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Report {
    /// The length of the table.
    pub bytes: u64,
    /// The nodes of all diagrams before pruning.
    pub nodes_solved: u64,
    /// The bytes of the diagrams that ranks sent each other; 0 for one process.
    pub bytes_lent: u64,
    /// The time that went into checkpoints.
    pub checkpoint_time: Duration,
    /// A row for each ply, if [`Options::census`] was set.
    pub census: Vec<CensusRow>,
}

/// Solves a board and writes its table to `path`.
///
/// The work is kept in the folder `<path>.build`. If the build is stopped or fails, the same call
/// goes on from its last checkpoint; `path` itself changes only once the table is whole. All that
/// [`check_build`] refuses is refused before any work.
pub fn build(
    options: &Options,
    path: &Path,
    mut progress: impl FnMut(Progress),
) -> Result<Report, Error> {
    build_in_team(&Alone, options, path, &mut progress)
}

/// One rank's part in a build.
pub(crate) fn build_in_team(
    team: &dyn Team,
    options: &Options,
    path: &Path,
    progress: &mut dyn FnMut(Progress),
) -> Result<Report, Error> {
    let is_first = team.placement().is_first();
    let outputs = is_first.then(|| Outputs::new(options, path)).transpose()?;
    let quota = MemoryQuota::new(estimate::fit(options, path, team.placement())?.diagram_memory);
    let geometry = &options.geometry()?;
    check_ranks_agree(team, options, geometry)?;
    let mut workspace = open_workspace(team, options, geometry, outputs.as_ref(), path)?;
    if !workspace.has_lock() {
        progress(Progress::Unlocked);
    }
    let mut positions = Vec::new();
    if options.has_census() {
        progress(Progress::Preparing { ply: 0 });
        positions = census::totals(options)?;
    }
    if let Some(outputs) = &outputs {
        outputs.check_files(&positions)?;
        saved::discard(Kind::Trim, &workspace, options.restart)?;
    }
    let context = Context {
        options,
        geometry,
        quota: &quota,
        workspace: Some(&workspace),
        team,
    };
    let Finished { written, totals } =
        stages::complete(context, &workspace, outputs.as_ref(), progress)?;
    let rows = totals.unfinished.into_iter().zip(positions);
    let census = Vec::from_iter(rows.map(|((ply, unfinished), total)| {
        CensusRow::new(options.board.rules(), ply, total, unfinished)
    }));
    if let Some(outputs) = &outputs {
        // Until this has succeeded, the work folder keeps the counts.
        outputs.write_census(&census)?;
        workspace.clear_build();
    }
    // The first rank removes the work folder, in which no other may have a file left by then.
    workspace.drop_scratch();
    team.barrier();
    Ok(Report {
        bytes: written.len,
        nodes_solved: totals.nodes,
        bytes_lent: totals.bytes_lent,
        checkpoint_time: totals.checkpoint_time,
        census,
    })
}

/// Refuses a rank whose [identity](record::identity) is not that of the first. Ranks of different
/// versions must get this far to be refused, so the form of these messages must never change.
fn check_ranks_agree(team: &dyn Team, options: &Options, geometry: &Geometry) -> Result<(), Error> {
    let own = record::identity(options, geometry).trim_end().to_owned();
    let first = team.broadcast(team.placement().is_first().then(|| own.clone()));
    if own != first {
        return Err(Error::Mismatch { own, first });
    }
    team.barrier();
    Ok(())
}

/// Opens the work folder and the scratch folder. No other rank touches them until the first, which has
/// the `outputs`, has the lock and has found that nothing will be lost.
fn open_workspace(
    team: &dyn Team,
    options: &Options,
    geometry: &Geometry,
    outputs: Option<&Outputs>,
    path: &Path,
) -> Result<Workspace, Error> {
    let locked = outputs.map(|outputs| outputs.lock(options, geometry));
    let locked = locked.transpose()?;
    team.barrier();
    let mut workspace = locked.map_or_else(|| Workspace::join(&follow_links(path)), Ok)?;
    workspace.remove_old_scratch(|| team.barrier());
    if let Some(folder) = &options.scratch {
        workspace.add_scratch(folder, team.placement().rank)?;
    }
    Ok(workspace)
}

/// The bytes that [`build`] would write, made without touching the disk.
///
/// ```
/// use c4_builder::{Options, build_in_memory};
/// use c4_reader::{Outcome, Position, Table};
/// let bytes = build_in_memory(&Options::new("4x4".parse()?))?;
/// let table = Table::new(&bytes)?;
/// assert_eq!(table.probe(&Position::new(table.board()))?, Outcome::Draw);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn build_in_memory(options: &Options) -> Result<Vec<u8>, Error> {
    let options = &Options {
        census: false,
        census_file: None,
        ..options.clone()
    };
    estimate::fit_in_memory(options, false)?;
    let context = Context {
        options,
        geometry: &options.geometry()?,
        quota: &MemoryQuota::unlimited(),
        workspace: None,
        team: &Alone,
    };
    let result = Run::start(context, Some(Cursor::new(Vec::new())))?.finish(&mut |_| {})?;
    let (out, _) = result.table.expect("the only rank has the table");
    match options.max_ply {
        Some(_) => crate::trim_in_memory(out.get_ref(), &crate::Trim::default()),
        None => Ok(out.into_inner()),
    }
}
