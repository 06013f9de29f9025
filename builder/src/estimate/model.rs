//! The work and the memory of a build, by formulas that are fitted to the builds in
//! `docs/results.md` and `docs/performance.md`.

use crate::{Error, Options, Order, census, geometry::Geometry};
use c4_reader::{
    Board, Rules, Values,
    format::{header, sector},
};

/// The share of a full board at which the plies have the most nodes.
const PEAK: f64 = 0.605;

/// The cells of a board, divided by its [`full_plies`].
const CELLS_FOR_EACH_FULL_PLY: f64 = 4.6;

/// The share of a full board at which the plies have the most positions, and so a census most work.
const CENSUS_PEAK: f64 = 0.76;

/// The seconds that solving takes for each node.
const SOLVE_SECONDS: f64 = 62e-9;

/// The seconds that pruning and encoding add for each node of a stored ply.
const STORE_SECONDS: f64 = 30e-9;

/// The seconds that a byte of diagrams takes to go to the disk and come back.
const SPILL_SECONDS: f64 = 8e-9;

/// The ratio of the nodes with the cells by distance from the centre to those in a sifted order.
const UNSIFTED: f64 = 1.4;

/// What a line of 3 to 8 stones adds to the nodes, where one of four adds 1.
const LINE_WEIGHTS: [f64; 6] = [0.25, 1.0, 1.6, 2.0, 2.0, 2.0];

/// The ratio of the nodes on the cylinder to those on the flat board.
const CYLINDER: f64 = 1.65;

/// The ratio of the nodes in misère to those in the usual game.
const MISERE: f64 = 1.9;

/// The ratio of the nodes that pruning keeps in misère, and with lines of three, to those that it keeps
/// of as many in the usual game.
const KEPT_IN_MISERE: f64 = 2.2;
const KEPT_OF_THREES: f64 = 0.35;

/// The ratio of the nodes of exact scores to those of outcomes.
const SCORES: f64 = 3.7;

/// The ratio of the nodes of the largest diagram to the mean over all profiles.
const LARGEST_TO_MEAN: f64 = 120.0;

/// The bytes of a node in memory, where its references fit 16 bits.
const BYTES_PER_NODE: f64 = 4.0;

/// The bytes that a diagram takes in memory beside its nodes.
const BYTES_PER_DIAGRAM: f64 = 64.0;

/// The bytes of the table for each solved node of a stored ply, after pruning and encoding.
const TABLE_BYTES_PER_NODE: f64 = 0.35;

/// The bytes of the table for each profile: its place in the index, and the fixed part of a block.
const TABLE_BYTES_PER_PROFILE: f64 = 12.0;

/// The bytes of the process before it has solved anything.
const PROCESS_BYTES: f64 = 8e6;

/// The bytes that the stores take for each profile of the widest ply, even if all is spilled.
const STORE_BYTES_PER_PROFILE: f64 = 200.0;

/// The bytes that a thread needs on any board.
const THREAD_BYTES: f64 = 3e6;

/// The further bytes that a thread needs for each node of the largest diagram.
const THREAD_BYTES_PER_NODE: f64 = 160.0;

/// The bytes that a census keeps of what alternating play reaches, for each node of outcomes.
const CENSUS_BYTES_PER_NODE: f64 = 1.6;

/// The bytes of the truth tables in which each thread counts a census.
const CENSUS_THREAD_BYTES: f64 = 24e6;

/// The bytes that the allocator still holds of the count with which a census begins.
const CENSUS_COUNT_BYTES: f64 = 32e6;

/// The bytes of MPI itself, and of messages on their way.
const MPI_BYTES: f64 = 40e6;

/// The model's figures, in seconds on one core and in bytes.
pub struct Model {
    pub seconds: f64,
    /// All unpruned diagrams together.
    pub diagrams: f64,
    /// The most diagrams that are needed at one time.
    pub live: f64,
    /// The memory that cannot be spilled.
    pub fixed: f64,
    pub table: f64,
}

/// The nodes of all unpruned outcome diagrams, in a sifted order.
fn nodes(board: Board) -> f64 {
    let rules = board.rules();
    let flat = Rules::PLAIN.with_line_length(rules.line_length());
    let flat = flat.and_then(|flat| board.with_rules(flat));
    let lines = Geometry::new(flat.unwrap_or(board)).lines.len() as f64;
    // Vertical lines alone keep diagrams small, however long they are.
    let length = rules.line_length().min(board.width().max(4));
    let lines = lines * LINE_WEIGHTS[usize::from(length) - 3];
    let factor = |applies: bool, factor: f64| if applies { factor } else { 1.0 };
    let scale = 0.9 * factor(rules.is_cylinder(), CYLINDER) * factor(rules.is_misere(), MISERE);
    // Lines do not account for all: each column past the sixth adds nodes, and a board too low for
    // diagonals has fewer.
    let columns = match board.height() {
        ..4 => -1.0,
        _ => f64::from(board.width().saturating_sub(6)),
    };
    header::profiles(board) as f64 * scale * (1.02 * lines.sqrt() + 0.31 * columns).exp()
}

/// How many of the solved nodes are stored, against the plain rules.
fn kept(rules: Rules) -> f64 {
    match (rules.is_misere(), rules.line_length()) {
        (true, _) => KEPT_IN_MISERE,
        (false, 3) => KEPT_OF_THREES,
        _ => 1.0,
    }
}

/// How much more time and room a node takes on a board with this many `nodes`. On a large
/// one, references are wider and levels outgrow the caches.
fn size_penalty(nodes: f64) -> f64 {
    (nodes / 2e9).max(1.0).powf(0.06)
}

/// The plies that a build would have, if all were as large as its largest.
pub fn full_plies(board: Board) -> f64 {
    (f64::from(board.cells()) / CELLS_FOR_EACH_FULL_PLY).max(1.0)
}

/// The seconds that a profile takes, however small its diagram.
fn profile_seconds(board: Board) -> f64 {
    1.6e-6 * f64::from(board.width())
}

/// What a census adds on one core. It walks a share of all colourings.
fn census_seconds(options: &Options) -> f64 {
    if !options.has_census() {
        return 0.0;
    }
    let board = options.board;
    let colourings = (2f64.powi(i32::from(board.height()) + 1) - 1.0).powi(board.width().into());
    1.5e-12 * colourings + 80e-9 * nodes(board)
}

/// The largest share of a ply that one of the `ranks` holds, with the children that it borrows.
pub fn share(ranks: usize) -> f64 {
    (2.0 / (ranks + 1) as f64).min(1.0)
}

/// Refuses a board that no table can index.
pub fn check_profiles(board: Board) -> Result<(), Error> {
    if header::profiles(board) > header::MAX_PROFILES {
        return Err(Error::TooManyProfiles(board));
    }
    Ok(())
}

impl Model {
    pub fn new(options: &Options, ranks: usize) -> Result<Self, Error> {
        let board = options.board;
        check_profiles(board)?;
        census::check_lines(options)?;
        let profiles = header::profiles(board) as f64;
        let widest = Geometry::profiles_by_ply(board)
            .into_iter()
            .max()
            .unwrap_or(1) as f64;
        let outcome_nodes = nodes(board);
        let sifted = match options.values {
            Values::Scores => SCORES * outcome_nodes,
            _ => outcome_nodes,
        };
        let order = options.order.clone().unwrap_or_else(|| Order::new(board));
        let nodes = if order == Order::by_distance(board) {
            UNSIFTED * sifted
        } else {
            sifted
        };
        let stored = stored_share(options);
        // The largest diagram decides how much each thread needs to work in.
        let largest = LARGEST_TO_MEAN * nodes / profiles;
        let census_bytes = if options.has_census() {
            CENSUS_COUNT_BYTES
                + CENSUS_BYTES_PER_NODE * outcome_nodes
                + CENSUS_THREAD_BYTES * options.threads.get() as f64
        } else {
            0.0
        };
        let size_penalty = size_penalty(outcome_nodes);
        let bytes = BYTES_PER_NODE * nodes * size_penalty;
        let plies_bytes = (TABLE_BYTES_PER_NODE * sifted * kept(board.rules()) * size_penalty
            + TABLE_BYTES_PER_PROFILE * profiles)
            * stored;
        Ok(Self {
            seconds: (SOLVE_SECONDS * nodes + STORE_SECONDS * sifted * stored) * size_penalty
                + profiles * profile_seconds(board)
                + census_seconds(options),
            diagrams: bytes + BYTES_PER_DIAGRAM * profiles,
            live: bytes / full_plies(board) + BYTES_PER_DIAGRAM * widest,
            fixed: PROCESS_BYTES
                + census_bytes
                + STORE_BYTES_PER_PROFILE * widest * share(ranks)
                + MPI_BYTES * f64::from(u8::from(ranks > 1))
                + options.threads.get() as f64 * (THREAD_BYTES + THREAD_BYTES_PER_NODE * largest),
            // No table has 2^56 bytes, and the bound keeps a wild forecast from overflowing.
            table: sector::file_len((plies_bytes as u64).min(1 << 56)) as f64,
        })
    }

    /// The seconds on one core that spilling adds, if `memory` bytes of diagrams fit in memory.
    pub fn spill_seconds(&self, memory: f64) -> f64 {
        // The less the largest ply spills, the fewer the plies that spill at all.
        let at_peak = (1.0 - memory / self.live).clamp(0.0, 1.0);
        SPILL_SECONDS * self.diagrams * at_peak.powi(2)
    }
}

/// A weight for each ply. The weights add up to 1, and form a bell curve whose top is at the share
/// `peak` of a full board.
fn bell(board: Board, peak: f64) -> impl Iterator<Item = f64> {
    let height =
        move |ply: u8| (-(f64::from(ply) / f64::from(board.cells()) - peak).powi(2) / 0.015).exp();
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
pub fn work_by_ply(options: &Options) -> Vec<f64> {
    let board = options.board;
    let spread = |seconds: f64, peak: f64| bell(board, peak).map(move |share| seconds * share);
    let work: Vec<_> = spread((SOLVE_SECONDS + STORE_SECONDS) * nodes(board), PEAK)
        .zip(spread(census_seconds(options), CENSUS_PEAK))
        .zip(Geometry::profiles_by_ply(board))
        .map(|((solve, census), profiles)| {
            solve + census + profile_seconds(board) * profiles as f64
        })
        .collect();
    let total: f64 = work.iter().sum();
    work.iter().map(|share| share / total).collect()
}

#[test]
fn a_census_moves_the_work_to_the_late_plies() {
    let mut options = Options::new(Board::STANDARD);
    let late = |options: &Options| work_by_ply(options)[32..].iter().sum::<f64>();
    assert!(late(&options) < 0.1);
    options.census = true;
    assert!((0.3..0.5).contains(&late(&options)));
}
