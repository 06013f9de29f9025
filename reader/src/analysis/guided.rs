//! Rates the columns of an analysis by a [`BestFirst`] search, on the boards that the network knows.
//!
//! The search's graph lies in memory that the caller may have written over, and that threads change with no lock.
//! So no bound is ever taken from it. Where it knows the outcome of a column, the exact search is asked to
//! confirm that, which is quick, since its tables still have the parts of the proof.

use super::{
    Estimate, Goal,
    best_first::{BestFirst, Prover},
    findings::{Findings, Rating},
    graph::Graph,
    summary::merit,
};
use crate::{
    Bitboard, Bounds, Network, Outcome,
    search::{node::Node, shape::CellFacts, word::Word},
};
use core::cell::Cell;
use heapless::Vec;

/// The most moves of an expected line.
const LINE: usize = 16;

/// Each column gets at least this share of an even split of the visits.
const LEAST_SHARE: f32 = 0.05;

/// The same, where the goal is every column.
const SHARE_OF_COLUMNS: f32 = 0.4;

/// The nodes in which to confirm the outcome of a column, for each visit so far.
const NODES_TO_CONFIRM: u64 = 256;

/// One visit is made for each so many nodes of a budget that were searched in vain, up to a most.
const NODES_PER_VISIT: u64 = 64;
const MOST_IN_BUDGET: u64 = 1 << 12;

/// The words of a graph for which the caller has lent no memory. They hold some hundreds of positions.
const WORDS_ON_STACK: usize = 1 << 12;

/// The visits that follow a search which has used up a budget of so many `nodes`. A small one gets more in
/// proportion, so that each column still has some.
pub(super) fn within_budget(nodes: u64) -> u32 {
    (2 * nodes.isqrt())
        .max(nodes / NODES_PER_VISIT)
        .min(MOST_IN_BUDGET) as u32
}

/// What the search has found of the position as a whole.
#[derive(Clone, Debug, Default)]
pub(super) struct Outlook {
    /// Those that the ratings rest on.
    visits: u32,
    line: Vec<u8, LINE, u8>,
}

/// The threads of a search. `()` is the calling thread alone; `c4-engine` has more.
pub trait Crew {
    /// A word that they can share.
    type Word: Word;

    /// The lent memory, as such words.
    fn share<'m>(&self, memory: &'m mut [u64]) -> &'m [Self::Word];

    /// Runs `lead` on this thread, while the others make visits.
    fn run(&self, search: &BestFirst<Self::Word>, lead: &mut dyn FnMut());
}

impl Crew for () {
    type Word = Cell<u64>;

    fn share<'m>(&self, memory: &'m mut [u64]) -> &'m [Cell<u64>] {
        Cell::from_mut(memory).as_slice_of_cells()
    }

    fn run(&self, _: &BestFirst<Cell<u64>>, lead: &mut dyn FnMut()) {
        lead();
    }
}

impl Findings {
    /// The `network`, if it knows the board.
    pub(crate) fn known_to<'n>(&self, network: Option<Network<'n>>) -> Option<Network<'n>> {
        network.filter(|_| Network::knows(self.position.board()))
    }

    /// Rates the columns, unless a search of so many `nodes` has reached the goal. Its graph is on the stack.
    #[inline(never)]
    pub(crate) fn rate_by_network_after(&mut self, network: Network, nodes: u64) {
        if !self.is_proven() {
            let (memory, most) = (&mut [0; WORDS_ON_STACK], within_budget(nodes));
            self.rate_by_network((network, &()), memory, None, &mut |visits| visits < most);
        }
    }

    /// Whether estimates could still change the choice, or are wanted for a column.
    pub(super) fn wants_estimates(&self) -> bool {
        let is_open = |bounds: Bounds| !bounds.has_outcome();
        match self.goal {
            Goal::Columns => self.columns.iter().any(|column| is_open(column.bounds)),
            // A table may tell the outcome and not which move has it.
            _ => self.contenders().any(|column| is_open(column.bounds)) || is_open(self.bounds),
        }
    }

    /// Makes visits for as long as `goes_on` says, which is told those of this call.
    #[inline(never)]
    pub(super) fn rate_by_network<C: Crew>(
        &mut self,
        (network, crew): (Network, &C),
        memory: &mut [u64],
        mut prover: Option<&mut Prover>,
        goes_on: &mut dyn FnMut(u32) -> bool,
    ) -> Option<()> {
        if !self.wants_estimates() || !goes_on(0) {
            return None;
        }
        let (position, memory) = (self.position.raw(), crew.share(memory));
        let mut facts = CellFacts::<u128>::default();
        facts.describe(position.board);
        let name = Node::new(&position).key().mixed() ^ position.board.all().mixed();
        self.tree_stamp = Graph::claim(memory, name, self.tree_stamp);
        let mut search = BestFirst::new(network, facts.shape(position.board)?, &position, memory)?;
        let wants_columns = self.goal == Goal::Columns;
        search.least_share = if wants_columns {
            SHARE_OF_COLUMNS
        } else {
            LEAST_SHARE
        };
        for column in &self.columns {
            search.narrow(column.number, column.bounds);
        }

        crew.run(&search, &mut || {
            let (mut visits, mut is_open) = (0u32, true);
            while is_open {
                visits += 1;
                is_open =
                    search.visit(prover.as_deref_mut()) && (wants_columns || !search.is_solved());
                if let Some(prover) = &mut prover
                    && (visits.is_power_of_two() || !is_open)
                {
                    self.confirm(&search, prover);
                }
                is_open &= goes_on(visits);
            }
        });
        self.take_ratings(&search);
        Some(())
    }

    /// Tests the columns whose outcome only the graph knows.
    fn confirm<W: Word>(&mut self, search: &BestFirst<W>, prover: &mut Prover) {
        let position = self.position.raw();
        let nodes = NODES_TO_CONFIRM * u64::from(search.visits());
        for column in &mut self.columns {
            let targets: &[i32] = match search
                .record(column.number)
                .and_then(|r| r.bounds.outcome())
            {
                Some(Outcome::Win) => &[1],
                Some(Outcome::Draw) => &[0, 1],
                Some(Outcome::Loss) => &[0],
                None => &[],
            };
            let child =
                position.with_stone(position.playable() & position.board.column(column.number));
            for &target in targets {
                if column.bounds.decide(target).is_none()
                    && let Some(bound) = prover(&child, 1 - target, nodes)
                {
                    column.bounds = column.bounds.after_test(target, -bound);
                }
            }
        }
        self.tighten();
    }

    fn take_ratings<W: Word>(&mut self, search: &BestFirst<W>) {
        // If another analysis has had the memory meanwhile, the earlier ratings may rest on more visits.
        if search.visits() < self.outlook.visits {
            return;
        }
        for column in &mut self.columns {
            if let Some(record) = search.record(column.number) {
                column.rating = Rating {
                    merit: merit(&record),
                    result: record.estimate.win() - record.estimate.loss(),
                    // Until its first visit, a move only has the estimate of its position.
                    estimate: (record.visits > 0 || record.bounds.has_outcome())
                        .then(|| record.estimate.to_bytes()),
                };
            }
        }
        let mut line = Vec::new();
        if let Some(choice) = self.choice() {
            search.expected_line(choice.column, |column| line.push(column).is_ok());
        }
        let visits = search.visits();
        self.outlook = Outlook { visits, line };
    }

    /// As [`Analysis::estimate`](super::Analysis::estimate).
    pub fn estimate(&self) -> Option<Estimate> {
        let best = self.find(self.choice()?.column)?;
        Estimate::from_bytes(best.rating.estimate?).as_told(self.bounds)
    }

    /// As [`Analysis::column_estimate`](super::Analysis::column_estimate).
    pub fn column_estimate(&self, column: u8) -> Option<Estimate> {
        let column = self.find(column)?;
        Estimate::from_bytes(column.rating.estimate?).as_told(column.bounds)
    }

    /// As [`Analysis::expected_line`](super::Analysis::expected_line).
    pub fn expected_line(&self) -> Option<&[u8]> {
        let choice = self.estimate().and(self.choice())?.column;
        match &self.outlook.line[..] {
            line @ [first, ..] if *first == choice => Some(line),
            // A later proof has changed the choice.
            _ => Some(core::slice::from_ref(&self.find(choice)?.number)),
        }
    }
}
