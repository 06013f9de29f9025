//! Runs the tests of the reader's queries as a host can: on several threads with one transposition
//! table, and with the widest instructions that the processor has.
//!
//! The search itself is the reader's. A test gives a true bound however its threads meet, and a query
//! makes its values and its best move from true bounds alone. So only the time depends on the threads.

mod memory;
mod rounds;
mod worker;

pub use memory::Memory;

use crate::{Instructions, Tablebase};
use c4_reader::{
    Bitboard, SearchError,
    internal::{CellFacts, Fill, Geometry, Meter, Node, Oracle, RawPosition, Tester},
};
use rounds::{Private, State, Test};
use std::num::NonZeroUsize;

/// What a solver keeps from one query to the next.
pub struct Searcher {
    tablebase: Tablebase,
    facts: CellFacts<u128>,
    memory: Memory,
    fill: Fill,
    /// One for each thread.
    threads: Vec<Private>,
    pub instructions: Instructions,
    /// Those of all queries so far.
    pub nodes: u64,
}

impl Searcher {
    pub fn new(tablebase: Tablebase, memory: Memory) -> Self {
        let mut facts = CellFacts::default();
        facts.describe(tablebase.board().geometry());
        Self {
            tablebase,
            facts,
            memory,
            fill: Fill::default(),
            threads: vec![Private::default()],
            instructions: Instructions::widest(),
            nodes: 0,
        }
    }

    pub fn set_threads(&mut self, threads: NonZeroUsize) {
        self.threads.resize_with(threads.get(), Private::default);
    }

    /// Forgets what has been learnt.
    pub fn clear(&mut self) {
        self.fill = Fill::default();
        self.threads.fill(Private::default());
    }

    /// Tests a position, in an integer that its board fits.
    fn test_in<Narrow: Bitboard>(
        &mut self,
        position: &RawPosition<Narrow>,
        (target, oracle): (i32, Oracle),
        meter: &mut Meter,
    ) -> Result<i32, SearchError> {
        let test = Test {
            shape: self
                .facts
                .shape(position.board)
                .expect("every board fits 128 bits"),
            node: Node::new(position),
            target,
            tables: self.tablebase.tables(),
            wanted: oracle.wanted,
            words: self.memory.words(),
            instructions: self.instructions,
        };
        let state = State {
            fill: &mut self.fill,
            threads: &mut self.threads,
            meter,
        };
        test.run(state)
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
        match position.fit::<u64>() {
            Some(narrow) => self.test_in(&narrow, (target, oracle), meter),
            None => self.test_in(position, (target, oracle), meter),
        }
    }

    fn count(&mut self, nodes: u64) {
        self.nodes += nodes;
    }
}
