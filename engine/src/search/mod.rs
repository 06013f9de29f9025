//! Runs the tests of the reader's queries as a host can: on several threads that share
//! their tables, and with the widest instructions that the processor has.
//!
//! The search itself is the reader's. A test gives a true bound however its threads meet, and a query
//! makes its values and its best move from true bounds alone. So only the time depends on the threads.

mod crew;
mod memory;
mod methods;
mod rounds;
mod worker;

pub use memory::Memory;

use crate::{Instructions, Tablebase};
use c4_reader::{
    Bitboard, SearchError,
    internal::{
        CellFacts, Chart, Division, Fill, Geometry, Meter, Oracle, RawPosition, Tester, Width,
    },
};
use methods::{PositionLender, ReasonLender};
use rounds::{Private, State, Test};
use std::num::NonZeroUsize;

/// What a solver keeps from one query to the next.
pub struct Searcher {
    tablebase: Tablebase,
    facts: CellFacts<u128>,
    /// It is empty until a test goes by reasons.
    chart: Vec<u64>,
    memory: Memory,
    division: Division,
    positions: Fill,
    reasons: Fill,
    /// One for each thread.
    threads: Vec<Private>,
    pub instructions: Instructions,
    /// Those of all queries so far.
    pub nodes: u64,
}

impl Searcher {
    pub fn new(tablebase: Tablebase, memory: Memory) -> Self {
        let (board, mut facts) = (tablebase.board().geometry(), CellFacts::default());
        facts.describe(board);
        Self {
            tablebase,
            facts,
            chart: Vec::new(),
            division: Division::new(board, memory.words().len()),
            memory,
            positions: Fill::default(),
            reasons: Fill::default(),
            threads: vec![Private::default()],
            instructions: Instructions::widest(),
            nodes: 0,
        }
    }

    pub fn set_threads(&mut self, threads: NonZeroUsize) {
        self.threads.resize_with(threads.get(), Private::default);
    }

    /// The threads of a best-first search. Within a budget, every run must get as far as any other.
    pub fn crew(&self, has_budget: bool) -> crew::Helpers {
        crew::Helpers(if has_budget {
            0
        } else {
            self.threads.len() - 1
        })
    }

    /// Forgets what has been learnt.
    pub fn clear(&mut self) {
        (self.positions, self.reasons) = Default::default();
        self.threads.fill_with(Private::default);
    }

    /// Tests by positions, in an integer that the board fits.
    fn by_positions<Narrow: Bitboard>(
        &mut self,
        position: RawPosition<Narrow>,
        (target, oracle): (i32, Oracle),
        meter: &mut Meter,
    ) -> Result<i32, SearchError> {
        let shape = self.facts.shape(position.board);
        let test = Test {
            lender: PositionLender {
                shape: shape.expect("every board fits 128 bits"),
                words: &self.memory.words()[..self.division.positions],
            },
            position,
            target,
            tables: self.tablebase.tables(),
            wanted: oracle.wanted,
            instructions: self.instructions,
        };
        test.run(State {
            fill: &mut self.positions,
            threads: &mut self.threads,
            meter,
        })
    }

    /// Tests by reasons, in an integer that holds the board's lines.
    fn by_reasons<Lines: Bitboard>(
        &mut self,
        position: RawPosition<Lines>,
        (target, oracle): (i32, Oracle),
        meter: &mut Meter,
    ) -> Result<i32, SearchError> {
        if self.chart.is_empty() {
            self.chart = vec![0; Chart::<Lines>::WORDS];
            Chart::draw(position.board, &mut self.chart);
        }
        let test = Test {
            lender: ReasonLender {
                chart: Chart::new(position.board, &self.chart).expect("a board has one width"),
                words: &self.memory.words()[self.division.positions..],
            },
            position,
            target,
            tables: self.tablebase.tables(),
            wanted: oracle.wanted,
            instructions: self.instructions,
        };
        test.run(State {
            fill: &mut self.reasons,
            threads: &mut self.threads,
            meter,
        })
    }
}

impl Tester<u128> for Searcher {
    fn turn_to(&mut self, board: Geometry<u128>) {
        assert!(
            board == self.tablebase.board().geometry(),
            "a solver has one board"
        );
    }

    fn facts(&self) -> &CellFacts<u128> {
        &self.facts
    }

    fn test(
        &mut self,
        position: &RawPosition<u128>,
        target: i32,
        &oracle: &Oracle,
        meter: &mut Meter,
    ) -> Result<i32, SearchError> {
        if !self.tablebase.board().has_room_for_a_line() {
            return Ok(0);
        }
        let (reasons, test) = (
            self.division.reasons_for(position, target),
            (target, oracle),
        );
        match (reasons, position.fit::<u64>()) {
            (Some(Width::Narrow), Some(narrow)) => self.by_reasons(narrow, test, meter),
            (Some(_), _) => self.by_reasons(*position, test, meter),
            (None, Some(narrow)) => self.by_positions(narrow, test, meter),
            (None, None) => self.by_positions(*position, test, meter),
        }
    }

    fn count(&mut self, nodes: u64) {
        self.nodes += nodes;
    }
}
