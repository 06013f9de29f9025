//! The work and the memory of a build, by formulas that are fitted to the builds in
//! `docs/results.md` and `docs/performance.md`.

use crate::{Error, Options, Order, census, geometry::Geometry};
use c4_reader::{Board, Rules, Values, format::header};

/// The share of a full board at which the plies have the most nodes.
const PEAK: f64 = 0.605;

/// See [`full_plies`].
const CELLS_FOR_EACH_FULL_PLY: f64 = 4.6;

/// The seconds that solving takes for each node, and those that storing it adds.
const SOLVE: f64 = 62e-9;
const STORE: f64 = 30e-9;

/// The seconds that a byte of diagrams takes to go to the disk and come back.
const SPILL: f64 = 8e-9;

/// The nodes with the cells by distance from the centre, for each in a sifted order.
const UNSIFTED: f64 = 1.4;

/// What a line of 3 to 8 stones adds to the nodes, where one of four adds 1.
const LINE_WEIGHTS: [f64; 6] = [0.3, 1.0, 1.6, 2.0, 2.0, 2.0];

/// The nodes on the cylinder and in misère, for each one without that rule.
const CYLINDER: f64 = 1.8;
const MISERE: f64 = 2.5;

/// The memory of MPI itself, and of messages on their way.
const MPI_BYTES: f64 = 40e6;

/// The model's figures, in seconds on one core and in bytes.
pub struct Model {
    pub seconds: f64,
    /// All unpruned diagrams, and those alive at the peak.
    pub diagrams: f64,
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
    // Lines do not account for all: columns past the sixth are dear, and a lack of diagonals is cheap.
    let columns = match board.height() {
        ..4 => -1.0,
        _ => f64::from(board.width().saturating_sub(6)),
    };
    header::profiles(board) as f64 * scale * (1.02 * lines.sqrt() + 0.31 * columns).exp()
}

/// How much more time and room a node takes on a board of so many `nodes`. On a large one,
/// references are wider and levels outgrow the caches.
fn swelling(nodes: f64) -> f64 {
    (nodes / 2e9).max(1.0).powf(0.06)
}

/// The plies that a build would have, if all were as large as its largest.
pub fn full_plies(board: Board) -> f64 {
    (f64::from(board.cells()) / CELLS_FOR_EACH_FULL_PLY).max(1.0)
}

/// What a profile takes, however small its diagram.
fn profile_seconds(board: Board) -> f64 {
    1.6e-6 * f64::from(board.width())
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

/// The most of a ply that one of so many ranks holds, with the children that it borrows.
pub fn share(ranks: usize) -> f64 {
    (2.0 / (ranks + 1) as f64).min(1.0)
}

impl Model {
    pub fn new(options: &Options, ranks: usize) -> Result<Self, Error> {
        let board = options.board;
        super::check_profiles(board)?;
        census::check_lines(options)?;
        let profiles = header::profiles(board) as f64;
        let widest = Geometry::profiles_by_ply(board)
            .into_iter()
            .max()
            .unwrap_or(1) as f64;
        let outcome_nodes = nodes(board);
        let sifted = match options.values {
            Values::Scores => 3.7 * outcome_nodes,
            _ => outcome_nodes,
        };
        let order = options.order.clone().unwrap_or_else(|| Order::new(board));
        let nodes = if order == Order::plain(board) {
            UNSIFTED * sifted
        } else {
            sifted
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
        let swelling = swelling(outcome_nodes);
        let bytes = 4.0 * nodes * swelling;
        Ok(Self {
            seconds: (SOLVE * nodes + STORE * sifted * stored) * swelling
                + profiles * profile_seconds(board)
                + census_seconds(options),
            diagrams: bytes + 64.0 * profiles,
            live: bytes / full_plies(board) + 64.0 * widest,
            fixed: 8e6
                + census_bytes
                + 200.0 * widest * share(ranks)
                + MPI_BYTES * f64::from(u8::from(ranks > 1))
                + options.threads.get() as f64 * (3e6 + 160.0 * largest),
            table: (0.35 * sifted * swelling + 12.0 * profiles) * stored,
        })
    }

    /// The seconds on one core that spilling adds, with room for so many bytes of diagrams.
    pub fn spill_seconds(&self, memory: f64) -> f64 {
        // The less the largest ply spills, the fewer the plies that spill at all.
        let at_peak = (1.0 - memory / self.live).clamp(0.0, 1.0);
        SPILL * self.diagrams * at_peak.powi(2)
    }
}

/// Spreads 1 over the plies, in a bell around a share of the game.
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
    // Positions peak later in the game than nodes do.
    let work: Vec<_> = spread((SOLVE + STORE) * nodes(board), PEAK)
        .zip(spread(census_seconds(options), 0.76))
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
