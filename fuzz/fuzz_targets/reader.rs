//! Plays arbitrary games, and compares the reader on a serialized table with the builder's
//! unpruned diagrams: both layouts, outcomes and scores, whole and trimmed, on every storage.

#![no_main]

use c4_fuzz::{Device, Pick, Sample, Solved, game};
use c4_reader::{Position, ProbeError, SECTOR, Storage, Table, Values};
use libfuzzer_sys::fuzz_target;
use std::fmt::Debug;

fuzz_target!(|input: (Pick, &[u8])| {
    let (solved, sample) = input.0.get();
    let positions = game(solved.board, input.1);

    let table = Table::new(&sample.bytes).unwrap();
    compare(&table, solved, sample, &positions);
    compare(&table.unchecked(), solved, sample, &positions);
    let mut memo = vec![0; table.memo_len()];
    compare(&table.checked(&mut memo), solved, sample, &positions);
    let mut buffer = [0; SECTOR];
    let table = Table::from_read_at(Device(&sample.bytes), &mut buffer).unwrap();
    compare(&table, solved, sample, &positions);
});

fn compare(table: &Table<impl Storage>, solved: &Solved, sample: &Sample, positions: &[Position]) {
    for position in positions {
        let score = solved.score(position);
        let found = table.probe(position).map(|outcome| outcome as i8);
        expect(found, score.signum(), sample.complete);

        let found = table.probe_score(position).map(|score| score.get());
        let has_scores = sample.values == Values::Scores;
        expect(found, score, sample.complete && has_scores);

        let columns = solved.columns(position).into_iter();
        let signs: Vec<_> = columns.map(|score| score.map(i8::signum)).collect();
        let found = table
            .probe_moves(position)
            .map(|columns| columns.iter().map(|o| o.map(|o| o as i8)).collect());
        expect(found, signs, sample.complete);
    }
}

/// A table may lack a value that it does not promise, but may never give a wrong one.
#[track_caller]
fn expect<T: PartialEq + Debug>(found: Result<T, ProbeError>, truth: T, promised: bool) {
    if promised || found != Err(ProbeError::NotStored) {
        assert_eq!(found, Ok(truth));
    }
}
