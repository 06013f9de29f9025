//! The threads of a best-first search. All make visits in one graph; only the first seeks proofs.

use super::memory::SharedWord;
use c4_reader::internal::{BestFirst, Crew};
use std::{
    sync::atomic::{AtomicBool, Ordering::Relaxed},
    thread,
};

/// The calling thread, and so many more.
pub struct Helpers(pub usize);

impl Crew for Helpers {
    type Word = SharedWord;

    fn share<'m>(&self, memory: &'m mut [u64]) -> &'m [SharedWord] {
        SharedWord::share(memory)
    }

    fn run(&self, search: &BestFirst<SharedWord>, lead: &mut dyn FnMut()) {
        let is_recalled = AtomicBool::new(false);
        let help = || {
            let mut is_open = true;
            while is_open && !is_recalled.load(Relaxed) {
                is_open = search.visit(None);
            }
        };
        thread::scope(|scope| {
            let _recall = super::rounds::Recall(&is_recalled);
            for _ in 0..self.0 {
                // If the system refuses a thread, the others do without it.
                drop(thread::Builder::new().spawn_scoped(scope, help));
            }
            lead();
        });
    }
}
