//! A compacted table has the values of its input on every grid, in fewer bytes, however it was run.

use super::{exact, for_each_grid, outcomes, target};
use c4_builder::{Error, Layout, Progress, Trim, Unusable, info, trim, trim_in_memory, verify};
use c4_reader::{Table, Values};
use c4_tests::tables::{table, under_all_rules};
use std::{
    fs,
    path::Path,
    sync::{
        Arc,
        atomic::{AtomicBool, Ordering::Relaxed},
    },
};

fn compaction() -> Trim {
    let mut settings = Trim::default();
    settings.compact = true;
    settings
}

/// Compares two tables on every grid that is a position, whether or not a game reaches it.
fn assert_same_values(compacted: &[u8], original: &[u8], values: Values) {
    verify(compacted, |_| {}).unwrap();
    let [compacted, original] =
        [compacted, original].map(|bytes| Table::new(bytes).unwrap().unchecked());
    let board = original.board();
    let mut compared = 0;
    for_each_grid(board, |position| {
        let value = |table: &Table<&[u8]>| match values {
            Values::Scores => table.probe_score(&position).map(|score| score.get()),
            _ => table.probe(&position).map(|outcome| outcome as i8),
        };
        assert_eq!(value(&compacted), value(&original), "{board} {position:?}");
        compared += 1;
    });
    assert!(compared > board.cells().into());
}

#[test]
fn every_grid_keeps_its_value() {
    let plain = ["4x4", "3x6", "7x2", "1x9", "5x1"].map(String::from);
    let others = [
        under_all_rules("4x4", &[3, 4]),
        under_all_rules("5x3", &[3, 5]),
    ];
    for name in plain.into_iter().chain(others.concat()) {
        for values in [Values::Outcomes, Values::Scores] {
            let original = table(name.parse().unwrap(), values, Layout::Full);
            let compacted = trim_in_memory(&original, &compaction()).unwrap();
            assert_same_values(&compacted, &original, values);
            assert!(compacted.len() <= original.len());
            assert_eq!(
                info(&compacted).unwrap().version,
                info(&original).unwrap().version
            );
        }
    }
}

#[test]
fn every_grid_of_a_larger_board_keeps_its_score() {
    let compacted = trim_in_memory(&exact("5x4"), &compaction()).unwrap();
    assert_same_values(&compacted, &exact("5x4"), Values::Scores);
}

#[test]
fn a_compacted_table_stays_as_it_is_in_a_plain_trim() {
    let released = include_bytes!("../../../tables/v1-4x4-exact.c4t");
    let compacted = trim_in_memory(released, &compaction()).unwrap();
    assert_same_values(&compacted, released, Values::Scores);
    assert!(trim_in_memory(&compacted, &Trim::default()).unwrap() == compacted);
}

#[test]
fn it_goes_with_the_other_settings_and_takes_its_own_output() {
    let scores = exact("4x5");
    let mut settings = compaction();
    (settings.values, settings.layout) = (Some(Values::Outcomes), Layout::Small);
    let once = trim_in_memory(&scores, &settings).unwrap();
    let twice = trim_in_memory(&once, &compaction()).unwrap();
    assert_same_values(&twice, &scores, Values::Outcomes);
    settings.compact = false;
    let nodes = |bytes: &[u8]| {
        info(bytes)
            .unwrap()
            .plies
            .iter()
            .map(|ply| ply.nodes)
            .sum::<u64>()
    };
    assert!(nodes(&twice) <= nodes(&once));
    assert!(nodes(&once) < nodes(&trim_in_memory(&scores, &settings).unwrap()) * 3 / 4);
}

/// Compacts to a file until ply `last`, and returns the result and the news about checkpoints.
fn compact_until(
    bytes: &[u8],
    path: &Path,
    last: u8,
    threads: usize,
) -> (Result<(), Error>, Vec<Progress>) {
    let (stop, mut news) = (Arc::new(AtomicBool::new(false)), Vec::new());
    let mut settings = compaction();
    (settings.stop, settings.threads) = (Some(stop.clone()), threads.try_into().ok());
    let result = trim(bytes, &settings, path, |progress| match progress {
        Progress::Working { ply, .. } => stop.store(ply >= last, Relaxed),
        other => news.push(other),
    });
    (result, news)
}

#[test]
fn stops_and_threads_do_not_change_the_bytes() {
    let (folder, path) = target();
    let original = exact("5x4");
    let mut resumed = Vec::new();
    for (last, threads) in [(0, 1), (3, 2), (9, 5), (9, 1), (14, 3)] {
        let (result, news) = compact_until(&original, &path, last, threads);
        assert!(matches!(result, Err(Error::Stopped)) && !path.exists());
        assert_eq!(news, resumed);
        resumed = vec![Progress::Resumed { ply: last }];
    }
    compact_until(&original, &path, u8::MAX, 2).0.unwrap();
    assert!(fs::read(&path).unwrap() == trim_in_memory(&original, &compaction()).unwrap());
    assert_eq!(fs::read_dir(&folder).unwrap().count(), 1);
}

#[test]
fn a_checkpoint_of_another_input_or_with_damage_is_not_used() {
    let (folder, path) = target();
    let (scores, outcomes) = (exact("4x4"), outcomes("4x4"));
    for (first, reason) in [
        (&outcomes, Unusable::OtherTrim),
        (&scores, Unusable::Damaged),
    ] {
        compact_until(first, &path, 10, 1).0.unwrap_err();
        if reason == Unusable::Damaged {
            let partial = folder.path().join("t.c4t.build/trimmed");
            let mut bytes = fs::read(&partial).unwrap();
            *bytes.last_mut().unwrap() ^= 1;
            fs::write(partial, bytes).unwrap();
        }
        let mut settings = compaction();
        if reason == Unusable::OtherTrim {
            let refused = trim(&scores[..], &settings, &path, |_| panic!("it began"));
            assert!(matches!(refused, Err(Error::OtherCheckpoint { .. })));
            settings.restart = true;
        }
        let mut news = Vec::new();
        trim(&scores[..], &settings, &path, |progress| {
            news.push(progress)
        })
        .unwrap();
        news.retain(|progress| !matches!(progress, Progress::Working { .. }));
        assert_eq!(news, [Progress::Restarted(reason)]);
        assert!(fs::read(&path).unwrap() == trim_in_memory(&scores, &compaction()).unwrap());
    }
}

#[test]
fn a_compaction_that_fails_at_its_rename_is_not_done_again() {
    let original = exact("4x4");
    for max_size in [None, Some(9000)] {
        let (_folder, path) = target();
        let mut settings = compaction();
        settings.max_size = max_size;
        let failed = trim(&original[..], &settings, &path, |_| {
            fs::create_dir_all(&path).unwrap()
        });
        assert!(matches!(failed, Err(Error::Io { .. })), "{failed:?}");
        fs::remove_dir(&path).unwrap();
        let mut news = Vec::new();
        trim(&original[..], &settings, &path, |progress| {
            news.push(progress)
        })
        .unwrap();
        assert!(matches!(news[0], Progress::Resumed { .. }), "{news:?}");
        assert!(fs::read(&path).unwrap() == trim_in_memory(&original, &settings).unwrap());
    }
}

#[test]
fn a_damaged_input_is_refused_before_any_work() {
    let (folder, path) = target();
    let mut bytes = exact("4x4");
    let middle = bytes.len() / 2;
    bytes[middle] ^= 1;
    let result = trim(&bytes[..], &compaction(), &path, |_| panic!("it began"));
    assert!(matches!(result, Err(Error::Probe(_))));
    assert_eq!(fs::read_dir(&folder).unwrap().count(), 0);
}
