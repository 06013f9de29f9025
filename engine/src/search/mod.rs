//! Runs the tests of the reader's queries as a host can: on several threads with one transposition
//! table, and with the widest instructions that the processor has.
//!
//! The search itself is the reader's. A test gives a true bound however its threads meet, and a query
//! makes its values and its best move from true bounds alone. So only the time depends on the threads.

mod memory;
mod rounds;
mod worker;

pub use memory::Memory;

use crate::{instructions::Instructions, tablebase::TablebaseOf};
use c4_reader::{
    Bitboard, SearchError,
    internal::{CellFacts, Fill, Geometry, Meter, Node, Oracle, RawPosition, Tester},
};
use rounds::{Private, State, Test};
use std::num::NonZeroUsize;

/// What a solver keeps from one query to the next.
pub struct Searcher<B: Bitboard> {
    tablebase: TablebaseOf<B>,
    facts: CellFacts<B>,
    memory: Memory,
    fill: Fill,
    /// One for each thread.
    threads: Vec<Private>,
    pub instructions: Instructions,
    /// Those of all queries so far.
    pub nodes: u64,
}

impl<B: Bitboard> Searcher<B> {
    pub fn new(tablebase: TablebaseOf<B>, memory: Memory) -> Self {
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
        self.threads.resize(threads.get(), Private::default());
    }

    /// Forgets what has been learnt.
    pub fn clear(&mut self) {
        self.fill = Fill::default();
        self.threads.fill(Private::default());
    }

    /// Has `run` test a position, in an integer that is no wider than `B`.
    fn test_in<Narrow: Bitboard>(
        &mut self,
        position: &RawPosition<Narrow>,
        (target, oracle): (i32, Oracle),
        meter: &mut Meter,
        run: fn(&Test<Narrow>, State) -> Result<i32, SearchError>,
    ) -> Result<i32, SearchError> {
        let test = Test {
            shape: self
                .facts
                .shape(position.board)
                .expect("the board fits `B`"),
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
        run(&test, state)
    }
}

impl<B: Bitboard> Tester<B> for Searcher<B> {
    fn turn_to(&mut self, board: Geometry<B>) {
        assert!(
            board == self.tablebase.board().geometry(),
            "a solver has one board"
        );
    }

    fn facts(&self) -> &CellFacts<B> {
        &self.facts
    }

    fn test(
        &mut self,
        position: &RawPosition<B>,
        target: i32,
        &oracle: &Oracle,
        meter: &mut Meter,
    ) -> Result<i32, SearchError> {
        if !self.tablebase.board().has_room_for_a_line() {
            return Ok(0);
        }
        match position.fit() {
            Some(narrow) => self.test_in(&narrow, (target, oracle), meter, rounds::run_narrow),
            None => self.test_in(&position.cast(), (target, oracle), meter, rounds::run_wide),
        }
    }

    fn count(&mut self, nodes: u64) {
        self.nodes += nodes;
    }
}
