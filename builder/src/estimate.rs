//! What a build will take, from a model fitted to measured builds, and whether the machine has it.

use crate::{
    Error, Options,
    build::Pace,
    geometry::Geometry,
    options::cores,
    team::Seat,
    workspace::{disk, reusable_bytes},
};
use c4_reader::{Board, Values, format::header};
use std::{path::Path, time::Duration};

/// A rough forecast of a build: expect it to be off by up to a factor of two.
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

/// The share of a full board at which the plies have the most nodes.
const PEAK: f64 = 0.61;

/// The bytes that a diagram takes on the disk, for each in memory.
const SQUEEZED: f64 = 0.45;

/// The memory of MPI itself, and of messages on their way.
const MPI_BYTES: f64 = 40e6;

/// The model's figures, in seconds on one core and in bytes.
struct Model {
    seconds: f64,
    /// All unpruned diagrams, and those alive at the peak.
    diagrams: f64,
    live: f64,
    /// The memory that cannot be spilled.
    fixed: f64,
    table: f64,
}

/// The nodes of all unpruned outcome diagrams.
fn nodes(board: Board) -> f64 {
    let lines = Geometry::new(board).lines.len() as f64;
    header::profiles(board) as f64 * 1.15 * (1.02 * lines.sqrt()).exp()
}

/// What a census adds on one core. It walks a share of all colourings.
fn census_seconds(options: &Options) -> f64 {
    if !options.census {
        return 0.0;
    }
    let board = options.board;
    let colourings = (2f64.powi(i32::from(board.height()) + 1) - 1.0).powi(board.width().into());
    1.5e-12 * colourings + 80e-9 * nodes(board)
}

/// Refuses a board that no table can index.
pub(crate) fn check_profiles(board: Board) -> Result<(), Error> {
    if header::profiles(board) > header::MAX_PROFILES {
        return Err(Error::TooManyProfiles(board));
    }
    Ok(())
}

/// The most of a ply that one of so many ranks holds, with the children that it borrows.
fn share(ranks: usize) -> f64 {
    (2.0 / (ranks + 1) as f64).min(1.0)
}

impl Model {
    fn new(options: &Options, ranks: usize) -> Result<Self, Error> {
        let board = options.board;
        check_profiles(board)?;
        let profiles = header::profiles(board) as f64;
        let widest = Geometry::profiles_by_ply(board)
            .into_iter()
            .max()
            .unwrap_or(1) as f64;
        let outcome_nodes = nodes(board);
        let nodes = match options.values {
            Values::Scores => 3.7 * outcome_nodes,
            _ => outcome_nodes,
        };
        let stored = stored_share(options);
        // The largest diagram decides how much each thread needs to work in.
        let largest = 120.0 * nodes / profiles;
        // A census keeps what alternating play reaches.
        let census_bytes = if options.census {
            1.6 * outcome_nodes
        } else {
            0.0
        };
        Ok(Self {
            seconds: nodes * (70e-9 + 45e-9 * stored) + profiles * 10e-6 + census_seconds(options),
            diagrams: 4.0 * nodes + 64.0 * profiles,
            live: 4.0 * nodes * 4.6 / f64::from(board.cells()).max(4.6) + 64.0 * widest,
            fixed: 8e6
                + census_bytes
                + 200.0 * widest * share(ranks)
                + MPI_BYTES * f64::from(u8::from(ranks > 1))
                + options.threads.get() as f64 * (3e6 + 160.0 * largest),
            table: (0.35 * nodes + 12.0 * profiles) * stored,
        })
    }
}

/// Spreads 1 over the plies, in a bell around a share of the game.
fn bell(board: Board, peak: f64) -> impl Iterator<Item = f64> {
    let height =
        move |ply: u8| (-(f64::from(ply) / f64::from(board.cells()) - peak).powi(2) / 0.02).exp();
    let area: f64 = (0..=board.cells()).map(height).sum();
    (0..=board.cells()).map(move |ply| height(ply) / area)
}

/// The share of all nodes that lie in the plies that are stored.
fn stored_share(options: &Options) -> f64 {
    let shares = (0..).zip(bell(options.board, PEAK));
    let stored = shares.filter(|&(ply, _)| options.stores(ply));
    stored.map(|(_, share)| share).sum()
}

/// The share of a build's work that falls on each ply.
pub(crate) fn work_by_ply(options: &Options) -> Vec<f64> {
    let board = options.board;
    let spread = |seconds: f64, peak: f64| bell(board, peak).map(move |share| seconds * share);
    // Positions peak later in the game than nodes do.
    let work: Vec<_> = spread(100e-9 * nodes(board), PEAK)
        .zip(spread(census_seconds(options), 0.76))
        .zip(Geometry::profiles_by_ply(board))
        .map(|((solve, census), profiles)| solve + census + 10e-6 * profiles as f64)
        .collect();
    let total: f64 = work.iter().sum();
    work.iter().map(|share| share / total).collect()
}

/// Forecasts the build of a table at `path`, or says why it cannot be done.
pub fn estimate(options: &Options, path: &Path) -> Result<Estimate, Error> {
    Ok(fit(options, path, Seat::ALONE)?.estimate)
}

/// A build that the machine can take.
pub(crate) struct Fit {
    pub estimate: Estimate,
    /// The bytes of diagrams that may be held in memory.
    pub diagram_memory: u64,
}

pub(crate) fn fit(options: &Options, path: &Path, seat: Seat) -> Result<Fit, Error> {
    let model = Model::new(options, seat.ranks)?;
    let live = model.live * share(seat.ranks);
    let allowed = options.memory_limit();
    // The allocator holds on to some of what is freed: on 7x6, a quarter as much as is in use.
    let diagram_memory = (allowed as f64 - model.fixed) * 0.75;
    if diagram_memory < 0.0 && !options.force {
        return Err(Error::Memory {
            needed: model.fixed as u64,
            allowed,
        });
    }
    let seconds = model.seconds / (seat.ranks * cores().min(options.threads).get()) as f64;
    let spills = live > diagram_memory;
    let saved = saved_at_peak(options, &model, diagram_memory / share(seat.ranks), seconds);
    if !options.force {
        // Whether the folder is shared is not known, so only this machine's part is asked for.
        let table = if seat.is_first() { model.table } else { 0.0 };
        let saved_here = saved * seat.neighbours as f64 / seat.ranks as f64;
        fit_on_disk(disk_at_peak(options, table, saved_here), path)?;
    }
    Ok(Fit {
        estimate: Estimate {
            time: Duration::from_secs_f64(seconds.min(1e15)),
            memory: allowed.min((model.fixed + live) as u64),
            spills,
            table: model.table as u64,
            disk: disk_at_peak(options, model.table, saved),
        },
        diagram_memory: diagram_memory as u64,
    })
}

/// The most bytes of diagrams on the disk, for a build of so many `seconds`.
fn saved_at_peak(options: &Options, model: &Model, diagram_memory: f64, seconds: f64) -> f64 {
    let in_memory = model.live.min(diagram_memory.max(0.0));
    let wait = Pace::new(options.checkpoint_every).wait(in_memory as u64);
    let checkpoints = seconds / wait.as_secs_f64().max(1e-3);
    // What has been saved stays until the next checkpoint is whole. Those that are more than a ply
    // apart share nothing.
    let plies_apart = f64::from(options.board.cells()) / 4.6 / checkpoints;
    let saved = match checkpoints {
        ..1.0 => model.live - in_memory,
        ..3.0 => 2.0 * model.live - in_memory,
        _ => model.live * (1.0 + plies_apart.min(1.0)),
    };
    SQUEEZED * saved
}

fn disk_at_peak(options: &Options, table: f64, saved: f64) -> u64 {
    // The largest plies come when about two thirds of the table are written. A book is copied once.
    let copies = if options.max_ply.is_some() { 2.0 } else { 1.0 };
    (0.65 * table + saved).max(copies * table) as u64
}

fn fit_on_disk(needed: u64, path: &Path) -> Result<(), Error> {
    let folder = disk::parent(path);
    let Some(free) = disk::free_space(folder)? else {
        return Ok(());
    };
    let free = free.saturating_add(reusable_bytes(path));
    if free < needed {
        return Err(Error::Disk {
            folder: folder.to_owned(),
            needed,
            free,
        });
    }
    Ok(())
}

/// Refuses a job without a disk that would not fit. It holds the table, or else `every_diagram`.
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

#[test]
fn a_census_moves_the_work_to_the_late_plies() {
    let mut options = Options::new(Board::STANDARD);
    let late = |options: &Options| work_by_ply(options)[32..].iter().sum::<f64>();
    assert!(late(&options) < 0.1);
    options.census = true;
    assert!((0.3..0.5).contains(&late(&options)));
}
