//! What a build will take, by the [model], and whether the machine has it.

mod disk_peak;
mod model;

pub(crate) use model::{check_profiles, work_by_ply};

use crate::{
    Error, Options,
    options::cores,
    team::Placement,
    workspace::{disk, follow_links, reusable_bytes, reusable_scratch_bytes},
};
use disk_peak::{COMPRESSED, DiskPeak};
use model::{Model, full_plies, share};
use std::{fs, path::Path, time::Duration};

/// A rough forecast of a build: expect it to be off by half, and the time by more on another
/// kind of processor.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Estimate {
    /// The wall time.
    pub time: Duration,
    /// The peak memory in bytes, within the limit.
    pub memory: u64,
    /// Whether the limit makes the build spill to disk.
    pub spills: bool,
    /// The length of the table in bytes.
    pub table: u64,
    /// The most bytes on the disk at one time, checkpoints included.
    pub disk: u64,
}

/// The share of the diagrams' memory that is in use. The allocator holds on to some of what is
/// freed.
const IN_USE: f64 = 0.75;

/// Forecasts the build of a table at `path`, or says why it cannot be done.
pub fn estimate(options: &Options, path: &Path) -> Result<Estimate, Error> {
    Ok(fit(options, path, Placement::ALONE)?.estimate)
}

/// A build that the machine can take.
pub(crate) struct Fit {
    pub estimate: Estimate,
    /// The bytes of diagrams that may be held in memory.
    pub diagram_memory: u64,
}

/// Forecasts one rank's part in a build, and refuses it if the memory or the disk is too small.
pub(crate) fn fit(options: &Options, path: &Path, placement: Placement) -> Result<Fit, Error> {
    let path = &follow_links(path);
    let model = Model::new(options, placement.ranks)?;
    let live = model.live * share(placement.ranks);
    let allowed = options.memory_limit();
    let diagram_memory = (allowed as f64 - model.fixed) * IN_USE;
    if diagram_memory < 0.0 && !options.force {
        return Err(Error::Memory {
            needed: model.fixed as u64,
            allowed,
        });
    }
    let memory_of_all = diagram_memory.max(0.0) / share(placement.ranks);
    let work = model.seconds + model.spill_seconds(memory_of_all);
    let seconds = work / (placement.ranks * cores().min(options.threads).get()) as f64;
    let spills = live > diagram_memory;
    let peak = DiskPeak::new(options, &model, memory_of_all, seconds, placement);
    if let Some(folder) = &options.scratch {
        fs::read_dir(folder).map_err(Error::at(folder))?;
        if spills && !options.force {
            // The ranks after the first also keep their blocks of a ply there.
            let others = f64::from(u8::from(!placement.is_alone()));
            let blocks = others * model.table / full_plies(options.board) / placement.ranks as f64;
            let of_one_rank = COMPRESSED * (live - diagram_memory.max(0.0)) + blocks;
            fit_in_scratch(
                of_one_rank as u64 * placement.ranks_on_machine as u64,
                folder,
                path,
            )?;
        }
    }
    if !options.force {
        // Whether the folder is shared is not known, so only this machine's part is asked for.
        let table = if placement.is_first() {
            model.table
        } else {
            0.0
        };
        let share_here = placement.ranks_on_machine as f64 / placement.ranks as f64;
        fit_on_disk(
            peak.bytes(table, share_here),
            disk::parent(path),
            reusable_bytes(path),
        )?;
    }
    Ok(Fit {
        estimate: Estimate {
            time: Duration::from_secs_f64(seconds.min(1e15)),
            memory: allowed.min((model.fixed + live / IN_USE) as u64),
            spills,
            table: model.table as u64,
            disk: peak.bytes(model.table, 1.0),
        },
        diagram_memory: diagram_memory as u64,
    })
}

fn fit_in_scratch(needed: u64, folder: &Path, table: &Path) -> Result<(), Error> {
    fit_on_disk(needed, folder, reusable_scratch_bytes(table, folder))?;
    if disk::is_in_memory(folder) {
        return Err(Error::ScratchInMemory(folder.to_owned()));
    }
    Ok(())
}

/// `reusable` bytes of the folder are not free, but the build will use or replace them.
fn fit_on_disk(needed: u64, folder: &Path, reusable: u64) -> Result<(), Error> {
    let Some(free) = disk::free_space(folder)? else {
        return Ok(());
    };
    let free = free.saturating_add(reusable);
    if free < needed {
        return Err(Error::Disk {
            folder: folder.to_owned(),
            needed,
            free,
        });
    }
    Ok(())
}

/// Refuses a job that works in memory alone, if that is too small. The job keeps every diagram if
/// `every_diagram` is set, and otherwise the table.
pub(crate) fn fit_in_memory(options: &Options, every_diagram: bool) -> Result<(), Error> {
    let model = Model::new(options, 1)?;
    let allowed = options.memory_limit();
    let kept = if every_diagram {
        2.0 * model.diagrams
    } else {
        model.table
    };
    let needed = (model.fixed + model.live + kept) as u64;
    if needed > allowed && !options.force {
        Err(Error::Memory { needed, allowed })
    } else {
        Ok(())
    }
}
