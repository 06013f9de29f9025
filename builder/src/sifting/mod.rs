//! Finds a good order for a board: it sifts some of the board's diagrams, and judges the result on
//! others.

mod budget;
mod cones;
mod sample;

pub use sample::NodeCounts;

use crate::{
    Error, Order, Progress,
    count::Limits,
    diagram::{Draft, Vectors},
    estimate::check_profiles,
    geometry::Geometry,
    options::cores,
    solve::Stepper,
    threads::map,
};
use budget::Budget;
use c4_reader::{Board, Values};
use cones::SampleProfile;
use fastrand::Rng;
use sample::Sample;
use std::num::NonZeroUsize;

/// The most times that every square is sifted.
const ROUNDS: usize = 3;

/// A quarter of the parts are kept out of the sifting, to judge its result by.
const HELD_OUT_DIVISOR: usize = 4;

/// The settings of [`find_order`]. The result does not depend on `threads` or `memory`.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct OrderOptions {
    /// The board.
    pub board: Board,
    /// The small parts of the board that are solved for their diagrams; 32 by default.
    pub parts: NonZeroUsize,
    /// Chooses those parts.
    pub seed: u64,
    /// By default one for each core.
    pub threads: NonZeroUsize,
    /// The bytes of memory beyond which it gives up; by default three quarters of what is available.
    pub memory: Option<u64>,
}

impl OrderOptions {
    /// The default settings for a board.
    pub fn new(board: Board) -> Self {
        Self {
            board,
            parts: const { NonZeroUsize::new(32).unwrap() },
            seed: 0,
            threads: cores(),
            memory: None,
        }
    }
}

/// An order, and the nodes of some diagrams that were not used to find it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Found {
    /// The order.
    pub order: Order,
    /// Their nodes in it.
    pub nodes: NodeCounts,
    /// Their nodes with the cells by distance from the centre, which is where the sifting starts.
    pub plain_nodes: NodeCounts,
    /// Their nodes in the board's [default order](Order::new).
    pub default_nodes: NodeCounts,
}

/// Finds an order in which the diagrams of a board are small.
pub fn find_order(
    options: &OrderOptions,
    mut progress: impl FnMut(Progress),
) -> Result<Found, Error> {
    let board = options.board;
    check_profiles(board)?;
    // Solving the parts takes about half of the time.
    let parts = solve_parts(options, |done| {
        progress(Progress::Ordering { done: 0.5 * done });
    })?;
    let draft = |_| Draft::new(Vectors::present().next());
    let drafts = &mut Vec::from_iter((0..options.threads.get()).map(draft));
    let [mut sifted, held_out] =
        parts.map(|part| Sample::new(Order::by_distance(board), part, drafts));
    for round in 0..ROUNDS {
        let before = sifted.order.clone();
        for (number, square) in before.squares().iter().enumerate() {
            let done =
                (round as f64 + number as f64 / before.squares().len() as f64) / ROUNDS as f64;
            progress(Progress::Ordering {
                done: 0.5 + 0.5 * done,
            });
            let squares = sifted.order.squares().iter();
            let from = squares.take_while(|&other| other != square).count();
            sifted.sift(from, drafts);
        }
        if sifted.order == before {
            break;
        }
    }
    Ok(Found {
        plain_nodes: held_out.nodes,
        default_nodes: held_out.reordered(Order::new(board), drafts).nodes,
        nodes: held_out.reordered(sifted.order.clone(), drafts).nodes,
        order: sifted.order,
    })
}

/// The diagrams to sift and those to judge by, with the cells by distance from the centre.
fn solve_parts(
    options: &OrderOptions,
    mut progress: impl FnMut(f64),
) -> Result<[Vec<SampleProfile>; 2], Error> {
    let limit = options.memory.unwrap_or_else(|| Limits::default().memory);
    let budget = &Budget::new(limit, options.threads.get());
    let geometry = &Geometry::in_order(&Order::by_distance(options.board));
    let stepper = |_| Stepper::new(geometry, Values::Outcomes, true);
    let steppers = &mut Vec::from_iter((0..options.threads.get()).map(stepper));
    let mut rng = Rng::with_seed(options.seed);
    let count = options.parts.get().max(2);
    let roots = Vec::from_iter((0..count).map(|_| cones::random_root(geometry, &mut rng)));
    let mut parts = Vec::new();
    for roots in roots.chunks(4 * options.threads.get()) {
        progress(parts.len() as f64 / count as f64);
        let solve = |stepper: &mut Stepper, root| cones::diagrams(geometry, stepper, root, budget);
        for part in map(steppers, roots, solve) {
            parts.push(part?);
        }
    }
    let held_out = parts.split_off(count - count.div_ceil(HELD_OUT_DIVISOR));
    Ok([parts, held_out].map(|parts| parts.into_iter().flatten().collect()))
}
