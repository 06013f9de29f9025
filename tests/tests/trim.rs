//! A trimmed table keeps what it should, and with a search answers as the whole one does.

use c4_builder::{Error, Layout, Trim, trim_in_memory, trim_owned, verify};
use c4_reader::{Board, ProbeError, Search, Table, Values};
use c4_tests::tables::{random_positions, table};
use std::{fs, ops::Deref, path::Path};

fn trimmed(bytes: &[u8], set: impl FnOnce(&mut Trim)) -> Result<Vec<u8>, Error> {
    let mut trim = Trim::default();
    set(&mut trim);
    trim_in_memory(bytes, &trim)
}

#[test]
fn every_cut_answers_as_the_whole_table_does() {
    let board: Board = "5x4".parse().unwrap();
    let whole = table(board, Values::Scores, Layout::Full);
    let positions = random_positions(board, 40, 10);
    let mut scratch = vec![0; 1 << 14];
    let mut forced_past_the_end = 0;
    for last in 0..=board.cells() {
        let values = [Values::Scores, Values::Outcomes, Values::Scores][usize::from(last % 3)];
        let bytes = trimmed(&whole, |trim| {
            (trim.max_ply, trim.values) = (Some(last), Some(values))
        })
        .unwrap();
        verify(&bytes, |_| {}).unwrap();
        let table = Table::new(&bytes).unwrap();
        let whole = Table::new(&whole).unwrap();
        assert!((0..=board.cells()).all(|ply| table.holds(ply) == (ply <= last).then_some(values)));
        scratch.fill(0);
        let mut search = Search::new(&mut scratch);
        for position in &positions {
            let score = whole.probe_score(position).unwrap();
            assert_eq!(search.score(&table, position), Ok(score));
            match table.probe(position) {
                Err(ProbeError::NotStored) => {
                    forced_past_the_end += usize::from(position.ply() <= last)
                }
                found => assert_eq!(found, Ok(score.outcome())),
            }
        }
    }
    assert!(forced_past_the_end > 0);
}

#[test]
fn a_size_keeps_as_many_plies_as_fit() {
    let whole = table("5x4".parse().unwrap(), Values::Scores, Layout::Full);
    let [ten, eleven] =
        [10, 11].map(|last| trimmed(&whole, |trim| trim.max_ply = Some(last)).unwrap());
    let within = |size: usize| trimmed(&whole, |trim| trim.max_size = Some(size as u64));
    assert!(within(ten.len()).unwrap() == ten);
    assert!(within(eleven.len() - 1).unwrap() == ten);
    assert!(within(eleven.len()).unwrap() == eleven);
    let Err(Error::TooSmall(least)) = within(10) else {
        panic!("no header fits ten bytes")
    };
    assert_eq!(
        Table::new(&within(least as usize).unwrap())
            .unwrap()
            .holds(0),
        None
    );
}

#[test]
fn outcomes_do_not_become_scores() {
    let outcomes = table("4x4".parse().unwrap(), Values::Outcomes, Layout::Full);
    let refused = trimmed(&outcomes, |trim| trim.values = Some(Values::Scores));
    assert!(matches!(refused, Err(Error::NoScores)));
}

#[test]
fn an_owned_input_is_dropped_before_its_file_is_replaced() {
    struct Input<'a>(Vec<u8>, &'a Path);

    impl Deref for Input<'_> {
        type Target = [u8];

        fn deref(&self) -> &[u8] {
            &self.0
        }
    }

    impl Drop for Input<'_> {
        fn drop(&mut self) {
            assert!(fs::read(self.1).unwrap() == self.0);
        }
    }

    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("t.c4t");
    let whole = table("4x4".parse().unwrap(), Values::Scores, Layout::Full);
    fs::write(&path, &whole).unwrap();
    let mut trim = Trim::default();
    trim.max_ply = Some(5);
    trim_owned(Input(whole.clone(), &path), &trim, &path, |_| {}).unwrap();
    assert!(fs::read(&path).unwrap() == trim_in_memory(&whole, &trim).unwrap());
}
