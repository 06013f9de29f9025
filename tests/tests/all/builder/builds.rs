//! Builds give the same bytes however they are run, stopped and resumed.

use super::{exact, outcomes, target};
use c4_builder::{
    Error, Layout, Options, Order, Progress, Trim, Unusable, build, build_in_memory, check_build,
    estimate, trim_in_memory,
};
use c4_reader::{Table, Values, format::header};
use c4_tests::{
    damage::seal_part,
    tables::{options, table},
};
use std::{
    collections::BTreeMap,
    fs,
    panic::{AssertUnwindSafe, catch_unwind, resume_unwind},
    path::{Path, PathBuf},
    sync::{
        Arc,
        atomic::{AtomicBool, Ordering::Relaxed},
    },
    time::Duration,
};
use tempfile::tempdir;

fn work_file(table: &Path, name: &str) -> PathBuf {
    table.with_extension("c4t.build").join(name)
}

fn edit(file: &Path, change: impl FnOnce(&mut Vec<u8>)) {
    let mut bytes = fs::read(file).unwrap();
    change(&mut bytes);
    fs::write(file, bytes).unwrap();
}

/// Runs a build that saves at every chance, and stops it when it reaches a ply.
fn stop_at(last: u8, options: &Options, path: &Path) {
    let mut options = options.clone();
    options.checkpoint_every = Some(Duration::ZERO);
    let stop = |progress| match progress {
        Progress::Working { ply, .. } if ply == last => resume_unwind(Box::new(())),
        _ => {}
    };
    assert!(catch_unwind(AssertUnwindSafe(|| build(&options, path, stop))).is_err());
}

/// Finishes a build, checks the table and that nothing else is left, and says how it began.
fn finish(options: &Options, path: &Path) -> Progress {
    let mut first = None;
    build(options, path, |progress| _ = first.get_or_insert(progress)).unwrap();
    assert!(fs::read(path).unwrap() == build_in_memory(options).unwrap());
    assert_eq!(fs::read_dir(path.parent().unwrap()).unwrap().count(), 1);
    first.unwrap()
}

/// Every file in a folder and below it, with its bytes.
fn snapshot(folder: &Path) -> BTreeMap<PathBuf, Vec<u8>> {
    let mut files = BTreeMap::new();
    for path in fs::read_dir(folder).unwrap().map(|e| e.unwrap().path()) {
        if path.is_dir() {
            files.extend(snapshot(&path));
        } else {
            files.insert(path.clone(), fs::read(path).unwrap());
        }
    }
    files
}

/// The message of a build that is refused with no work done and no file changed.
#[track_caller]
fn refusal(options: &Options, path: &Path) -> String {
    let before = snapshot(path.parent().unwrap());
    let error = build(options, path, |progress| panic!("{progress:?}")).unwrap_err();
    let foretold = check_build(options, path).unwrap_err();
    assert_eq!(error.to_string(), foretold.to_string());
    assert!(snapshot(path.parent().unwrap()) == before);
    error.to_string()
}

/// As [`finish`], for a build that is refused, with `part` in the message, until it may restart.
#[track_caller]
fn restart(options: &Options, path: &Path, part: &str) -> Progress {
    let mut options = options.clone();
    options.replace = true;
    let message = refusal(&options, path);
    assert!(
        message.contains(part) && message.contains("--restart"),
        "{message}"
    );
    options.restart = true;
    finish(&options, path)
}

type Change = fn(&mut Options);

/// Ways to leave the default settings of 4x4: a board, a change, and the flags that it adds.
#[rustfmt::skip]
const CHANGES: [(&str, Change, &str); 9] = [
    ("5x3", |_| {}, ""),
    ("4x4-connect3", |_| {}, ""),
    ("4x4-cylinder", |_| {}, ""),
    ("4x4-misere", |_| {}, ""),
    ("4x4", |options| options.values = Values::Scores, ""),
    ("4x4", |options| options.max_ply = Some(12), "--max-ply 12 "),
    ("4x4", |options| options.layout = Layout::Small, "--layout small "),
    ("4x4", |options| options.census = true, "--census FILE "),
    (
        "4x4",
        |options| options.order = Order::parse(options.board, "a1 a2 a3 a4 b1 b2 b3 b4").ok(),
        "--order a1,a2,a3,a4,b1,b2,b3,b4 ",
    ),
];

#[test]
fn a_table_is_replaced_freely_just_if_the_new_one_has_all_its_values() {
    let mut all = Vec::new();
    for board in ["3x3", "3x3-misere", "4x2"] {
        for values in [Values::Outcomes, Values::Scores] {
            for layout in [Layout::Full, Layout::Small] {
                for max_ply in [None, Some(2), Some(5)] {
                    let mut options = options(board);
                    (options.values, options.layout, options.max_ply) = (values, layout, max_ply);
                    all.push((build_in_memory(&options).unwrap(), options));
                }
            }
        }
    }
    let (_folder, path) = target();
    for (old_bytes, _) in &all {
        for (new_bytes, options) in &all {
            let [old, new] = [old_bytes, new_bytes].map(|bytes| Table::new(bytes).unwrap());
            let rank = |table: &Table<&[u8]>, ply| table.holds(ply).map(|values| values as u8);
            let has_all =
                old.board() == new.board() && (0..=9).all(|ply| rank(&new, ply) >= rank(&old, ply));
            fs::write(&path, old_bytes).unwrap();
            match check_build(options, &path) {
                Ok(()) => assert!(has_all, "{options:?}"),
                Err(Error::WouldLose { .. }) => assert!(!has_all, "{options:?}"),
                Err(other) => panic!("{other}"),
            }
        }
    }
}

#[test]
fn a_refusal_says_what_the_file_holds_and_what_would_be_lost() {
    let exact = exact("4x4");
    let with = |at: usize, byte: u8| [&exact[..at], &[byte], &exact[at + 1..]].concat();
    let lesser = "is a 4x4 table with exact values of plies 0-16, and replacing it would lose the \
                  exact scores of plies 0-4, 6, 8, and plies 5, 7, 9-16;";
    for (old, part) in [
        (exact.clone(), lesser),
        (exact[..exact.len() / 2].to_vec(), lesser),
        (outcomes("4x4-misere"), "the new one is for 4x4"),
        (with(8, 99), "format version 99, which is newer"),
        (with(100, !exact[100]), "a damaged table"),
        ([&exact[..], b"more"].concat(), "a damaged table"),
        (b"a letter".to_vec(), "8 bytes that is not a table"),
        (b"c4 table in pieces 2\n".to_vec(), "a list of pieces"),
        (
            include_bytes!("../../../strategies/v1-5x4.c4s").to_vec(),
            "a 5x4 strategy",
        ),
    ] {
        let (_folder, path) = target();
        fs::write(&path, old).unwrap();
        let mut options = options("4x4");
        (options.layout, options.max_ply) = (Layout::Small, Some(8));
        (options.restart, options.force) = (true, true);
        let message = refusal(&options, &path);
        assert!(
            message.contains(part) && message.contains("--yes"),
            "{message}"
        );
        options.replace = true;
        finish(&options, &path);
    }
}

#[test]
fn an_empty_cut_off_or_older_copy_is_replaced_freely() {
    let options = options("4x4");
    let table = build_in_memory(&options).unwrap();
    let released = include_bytes!("../../../tables/v1-4x4-wdl.c4t");
    for old in [&[][..], &table[..table.len() / 2], &table, released] {
        let (_folder, path) = target();
        fs::write(&path, old).unwrap();
        finish(&options, &path);
    }
}

#[test]
fn a_file_that_comes_during_a_build_is_kept_and_so_is_the_work() {
    for max_ply in [None, Some(9)] {
        let (_folder, path) = target();
        let mut options = options("4x4");
        options.max_ply = max_ply;
        let result = build(&options, &path, |_| fs::write(&path, "a letter").unwrap());
        assert!(matches!(result, Err(Error::Waiting { .. })), "{result:?}");
        assert!(refusal(&options, &path).contains("--yes"));
        assert_eq!(fs::read(&path).unwrap(), b"a letter");
        options.replace = true;
        assert_eq!(finish(&options, &path), Progress::Resumed { ply: 0 });
    }
}

#[test]
#[cfg(unix)]
fn a_link_stays_and_the_file_behind_it_is_judged_and_written() {
    let (_folder, link) = target();
    let (_other_folder, path) = target();
    std::os::unix::fs::symlink(&path, &link).unwrap();
    let mut exact = options("4x4");
    exact.values = Values::Scores;
    stop_at(9, &exact, &link);
    assert!(work_file(&path, "checkpoint").exists());
    assert_eq!(finish(&exact, &link), Progress::Resumed { ply: 9 });
    assert!(link.is_symlink() && path.is_file());
    assert!(refusal(&options("4x4"), &link).contains("exact scores"));

    // Work that was begun beside the link goes on there.
    stop_at(9, &exact, &path);
    fs::rename(work_file(&path, ""), work_file(&link, "")).unwrap();
    assert_eq!(finish(&exact, &link), Progress::Resumed { ply: 9 });
}

#[test]
fn bytes_depend_on_neither_threads_nor_vector_instructions() {
    for (board, values) in [("5x5", Values::Outcomes), ("6x4", Values::Scores)] {
        let mut options = options(board);
        options.values = values;
        let expected = table(options.board, values, Layout::Full);
        for (threads, portable) in [(1, true), (5, false)] {
            (options.threads, options.portable) = (threads.try_into().unwrap(), portable);
            assert!(build_in_memory(&options).unwrap() == expected, "{board}");
        }
    }
}

#[test]
fn a_build_at_the_least_memory_spills_and_gives_the_same_bytes() {
    let (_folder, path) = target();
    let mut options = options("5x5");
    options.memory = Some(1);
    let Err(Error::Memory { needed, allowed: 1 }) = estimate(&options, &path) else {
        panic!("one byte is not enough");
    };
    options.memory = Some(needed + 20_000);
    let mut spilled = false;
    build(&options, &path, |_| {
        spilled |= work_file(&path, "ply-15-0-0-0").exists()
    })
    .unwrap();
    assert!(spilled && fs::read(&path).unwrap() == outcomes("5x5"));
}

/// The names of the segments in the work folder, by ply.
fn segments(path: &Path) -> BTreeMap<u8, usize> {
    let mut counts = BTreeMap::new();
    for entry in fs::read_dir(work_file(path, "")).unwrap() {
        let name = entry.unwrap().file_name().into_string().unwrap();
        if let ["ply", ply, ..] = name.split('-').collect::<Vec<_>>()[..] {
            *counts.entry(ply.parse().unwrap()).or_default() += 1;
        }
    }
    counts
}

#[test]
fn the_disk_holds_only_diagrams_that_are_needed() {
    let (_folder, path) = target();
    // With no memory at all, every diagram is spilled.
    let mut options = options("8x3");
    (options.memory, options.force) = (Some(1), true);
    let mut most = 0;
    build(&options, &path, |progress| {
        if let Progress::Working { ply, .. } = progress {
            let segments = segments(&path);
            assert!(segments.keys().all(|&at| at == ply || at == ply + 1));
            most = most.max(segments.values().sum());
        }
    })
    .unwrap();
    // The widest plies have 16 segments each, and those of the children go as the parents' come.
    assert!((16..28).contains(&most), "{most}");
    assert!(fs::read(&path).unwrap() == outcomes("8x3"));
}

#[test]
fn a_book_has_the_bytes_of_a_trim_however_it_is_stopped() {
    for (layout, max_ply) in [(Layout::Full, 0), (Layout::Small, 9), (Layout::Full, 99)] {
        let (_folder, path) = target();
        let mut options = options("4x4");
        options.layout = layout;
        let mut trim = Trim::default();
        trim.max_ply = Some(max_ply);
        let trimmed = trim_in_memory(&build_in_memory(&options).unwrap(), &trim).unwrap();
        options.max_ply = Some(max_ply);
        stop_at(5, &options, &path);
        assert_eq!(finish(&options, &path), Progress::Resumed { ply: 5 });
        assert!(fs::read(&path).unwrap() == trimmed, "{max_ply}");
        stop_before_rename(&options, &path);
        assert_eq!(finish(&options, &path), Progress::Resumed { ply: 0 });
    }
}

#[test]
fn a_stopped_build_leaves_the_old_table_and_resumes() {
    let (_folder, path) = target();
    let mut options = options("4x4");
    options.replace = true;
    fs::write(&path, "the old table").unwrap();
    for ply in [12, 11, 6] {
        stop_at(ply, &options, &path);
        assert_eq!(fs::read(&path).unwrap(), b"the old table");
    }
    assert_eq!(finish(&options, &path), Progress::Resumed { ply: 6 });
}

#[test]
fn a_build_that_is_asked_to_stop_saves_its_work() {
    let (_folder, path) = target();
    let mut options = options("5x4");
    let flag = Arc::new(AtomicBool::new(false));
    options.stop = Some(Arc::clone(&flag));
    let result = build(&options, &path, |progress| {
        flag.fetch_or(
            matches!(progress, Progress::Working { ply: 9, .. }),
            Relaxed,
        );
    });
    assert!(matches!(result, Err(Error::Stopped)), "{result:?}");
    assert!(matches!(build_in_memory(&options), Err(Error::Stopped)));
    flag.store(false, Relaxed);
    let began = finish(&options, &path);
    assert!(matches!(began, Progress::Resumed { ply: 8 | 9 }));
}

#[test]
fn a_resumed_census_counts_nothing_twice() {
    let (_folder, path) = target();
    let mut options = options("4x4");
    options.census = true;
    let undisturbed = build(&options, &path, |_| {}).unwrap().census;
    stop_at(9, &options, &path);
    assert_eq!(build(&options, &path, |_| {}).unwrap().census, undisturbed);
}

#[test]
fn a_checkpoint_of_other_settings_is_kept_and_its_flags_are_named() {
    for (board, change, flags) in CHANGES {
        let (_folder, path) = target();
        let mut stopped = options(board);
        change(&mut stopped);
        stop_at(9, &stopped, &path);
        let values = if stopped.values == Values::Scores {
            "exact"
        } else {
            "wdl"
        };
        let command = format!("`c4-cli build --board {board} --values {values} {flags}--out ");
        assert_eq!(
            restart(&options("4x4"), &path, &command),
            Progress::Restarted(Unusable::OtherBuild)
        );
    }
}

#[test]
fn a_restart_still_resumes_its_own_checkpoint() {
    let (_folder, path) = target();
    let mut options = options("4x4");
    options.restart = true;
    stop_at(9, &options, &path);
    assert_eq!(finish(&options, &path), Progress::Resumed { ply: 9 });
}

#[test]
fn a_checkpoint_of_other_settings_that_is_of_no_use_needs_no_restart() {
    let harms: [fn(&Path); 2] = [
        |path| fs::write(work_file(path, "checkpoint"), "damage").unwrap(),
        |path| fs::remove_file(work_file(path, "table")).unwrap(),
    ];
    for harm in harms {
        let (_folder, path) = target();
        stop_at(9, &options("5x3"), &path);
        harm(&path);
        assert!(matches!(
            finish(&options("4x4"), &path),
            Progress::Restarted(_)
        ));
    }
}

#[test]
fn a_finished_table_is_kept_though_its_records_are_damaged() {
    let (_folder, path) = target();
    stop_before_rename(&options("5x3"), &path);
    for name in ["checkpoint", "finished"] {
        fs::write(work_file(&path, name), "damage").unwrap();
    }
    restart(
        &options("4x4"),
        &path,
        "a finished table whose record is damaged",
    );
}

#[test]
fn builds_and_trims_keep_each_others_checkpoints() {
    let (_folder, path) = target();
    let options = options("4x4");
    let bytes = build_in_memory(&options).unwrap();
    let refused_trim = |part: &str| {
        let before = snapshot(path.parent().unwrap());
        let error = c4_builder::trim(&bytes[..], &Trim::default(), &path, |_| panic!("it began"));
        let message = error.unwrap_err().to_string();
        assert!(
            message.contains(part) && message.contains("--restart"),
            "{message}"
        );
        assert!(snapshot(path.parent().unwrap()) == before);
    };
    stop_at(9, &options, &path);
    refused_trim("build --board 4x4");

    let mut compaction = Trim::default();
    (compaction.compact, compaction.restart) = (true, true);
    (compaction.max_ply, compaction.max_size) = (Some(11), Some(99_999));
    (compaction.values, compaction.layout) = (Some(Values::Outcomes), Layout::Small);
    compaction.stop = Some(Arc::new(AtomicBool::new(true)));
    let stopped = c4_builder::trim(&bytes[..], &compaction, &path, |_| {});
    assert!(matches!(stopped, Err(Error::Stopped)));
    assert!(!work_file(&path, "checkpoint").exists());
    let flags = "trim TABLE --compact --values wdl --layout small --max-ply 11 --max-size 99999";
    refused_trim(flags);
    restart(&options, &path, flags);
}

#[test]
fn a_table_that_the_last_release_finished_is_not_solved_again() {
    let work = Path::new(env!("CARGO_MANIFEST_DIR")).join("tables/finished-4x4-wdl");
    for is_renamed in [false, true] {
        let (_folder, path) = target();
        fs::create_dir(work_file(&path, "")).unwrap();
        fs::copy(work.join("finished"), work_file(&path, "finished")).unwrap();
        let table = if is_renamed {
            path.clone()
        } else {
            work_file(&path, "table")
        };
        fs::write(table, include_bytes!("../../../tables/v1-4x4-wdl.c4t")).unwrap();
        assert_eq!(finish(&options("4x4"), &path), Progress::Resumed { ply: 0 });
    }
}

#[test]
fn builds_under_other_rules_spill_and_resume_to_the_same_bytes() {
    for game in [
        "4x4-connect3",
        "4x4-cylinder",
        "4x4-misere",
        "4x4-connect3-cylinder-misere",
    ] {
        let (_folder, path) = target();
        let scratch = tempdir().unwrap();
        let mut options = options(game);
        (options.values, options.layout) = (Values::Scores, Layout::Small);
        (options.memory, options.force) = (Some(1), true);
        options.scratch = Some(scratch.path().to_owned());
        for ply in [13, 9, 6] {
            stop_at(ply, &options, &path);
        }
        assert_eq!(
            finish(&options, &path),
            Progress::Resumed { ply: 6 },
            "{game}"
        );
    }
}

#[test]
fn a_finished_table_serves_only_its_own_game() {
    let (_folder, path) = target();
    stop_before_rename(&options("4x3"), &path);
    let began = restart(&options("4x3-misere"), &path, "--board 4x3 ");
    assert_eq!(began, Progress::Restarted(Unusable::OtherBuild));

    // Once the table has its name, it is a file like any other.
    stop_after_rename(&options("4x3"), &path);
    let mut misere = options("4x3-misere");
    assert!(refusal(&misere, &path).contains("--yes"));
    misere.replace = true;
    assert_eq!(
        finish(&misere, &path),
        Progress::Restarted(Unusable::OtherBuild)
    );
}

#[test]
fn a_table_that_differs_only_in_its_rules_is_not_taken_for_the_finished_one() {
    // No line fits 3x3, so every position is drawn under both rules.
    let [mut plain, misere] = ["3x3", "3x3-misere"].map(options);
    plain.replace = true;
    let [own, other] = [&plain, &misere].map(|options| build_in_memory(options).unwrap());
    let plies = c4_builder::info(&own).unwrap().plies;
    let start = header::len(plain.board) as usize;
    let body = start..start + plies.iter().map(|ply| ply.bytes as usize).sum::<usize>();
    assert!(own != other && own[body.clone()] == other[body]);

    let (_folder, path) = target();
    stop_after_rename(&plain, &path);
    fs::write(&path, other).unwrap();
    assert_eq!(
        finish(&plain, &path),
        Progress::Restarted(Unusable::Damaged)
    );
}

#[test]
fn two_games_share_neither_a_work_folder_nor_a_scratch_folder() {
    let (_folder, path) = target();
    let (_other_folder, same_name) = target();
    let scratch = tempdir().unwrap();
    let [plain, misere] = ["4x4", "4x4-misere"].map(|game| {
        let mut options = options(game);
        (options.memory, options.force) = (Some(1), true);
        options.scratch = Some(scratch.path().to_owned());
        options
    });
    // What a killed build of the other game would leave there.
    let stale = scratch.path().join("t.c4t.scratch-0/ply-9-0-0-0");
    fs::create_dir(stale.parent().unwrap()).unwrap();
    fs::write(&stale, "diagrams of another game").unwrap();

    let mut has_intruded = false;
    let intrude = |_| {
        if !std::mem::replace(&mut has_intruded, true) {
            assert!(!stale.exists());
            for path in [&path, &same_name] {
                assert!(matches!(build(&misere, path, |_| {}), Err(Error::Busy(_))));
            }
        }
    };
    build(&plain, &path, intrude).unwrap();
    assert!(has_intruded && fs::read(&path).unwrap() == build_in_memory(&plain).unwrap());
}

#[test]
fn a_checkpoint_of_another_version_is_kept_for_that_version() {
    let (_folder, path) = target();
    let options = options("4x4");
    stop_at(9, &options, &path);
    edit(&work_file(&path, "checkpoint"), |bytes| {
        *bytes.iter_mut().find(|byte| **byte == b'.').unwrap() = b'9';
        seal_part(bytes);
    });
    assert_eq!(
        restart(&options, &path, "only another release"),
        Progress::Restarted(Unusable::OtherBuild)
    );
}

#[test]
fn a_checkpoint_whose_files_are_damaged_or_missing_is_not_used() {
    let harms: [fn(&mut Vec<u8>); 3] =
        [|b| *b.last_mut().unwrap() ^= 4, |b| _ = b.pop(), Vec::clear];
    let check = |name: &str, harm: &dyn Fn(&Path)| {
        let (_folder, path) = target();
        stop_at(9, &options("4x4"), &path);
        harm(&work_file(&path, name));
        let began = finish(&options("4x4"), &path);
        assert_eq!(began, Progress::Restarted(Unusable::Damaged), "{name}");
    };
    for name in ["checkpoint", "table", "ply-10-0-0-0"] {
        for harm in harms {
            check(name, &|file| edit(file, harm));
        }
    }
    for name in ["table", "ply-10-0-0-0"] {
        check(name, &|file| fs::remove_file(file).unwrap());
    }
}

/// Runs a build while every read of one file fails with `EIO`, as on a failing disk or network.
#[cfg(target_os = "linux")]
fn fail_to_read(file: &Path, options: &Options, path: &Path) {
    let aside = path.with_extension("aside");
    fs::rename(file, &aside).unwrap();
    // Nothing is mapped at the low addresses of a process.
    std::os::unix::fs::symlink("/proc/self/mem", file).unwrap();
    match build(options, path, |progress| panic!("{progress:?}")) {
        Err(Error::Io { path, cause }) => {
            assert_eq!((&*path, cause.raw_os_error()), (file, Some(5)));
        }
        other => panic!("{file:?}: {other:?}"),
    }
    fs::rename(aside, file).unwrap();
}

#[test]
#[cfg(target_os = "linux")]
fn a_failure_to_read_loses_no_work() {
    let (_folder, path) = target();
    let options = options("4x4");
    stop_at(9, &options, &path);
    for name in ["checkpoint", "table", "ply-10-0-0-0"] {
        fail_to_read(&work_file(&path, name), &options, &path);
    }
    assert_eq!(finish(&options, &path), Progress::Resumed { ply: 9 });

    stop_before_rename(&options, &path);
    for name in ["finished", "table"] {
        fail_to_read(&work_file(&path, name), &options, &path);
    }
    assert_eq!(finish(&options, &path), Progress::Resumed { ply: 0 });
}

/// Leaves the files as a kill just before the final rename does, by putting a folder in its way.
fn stop_before_rename(options: &Options, path: &Path) {
    let mut options = options.clone();
    options.checkpoint_every = Some(Duration::ZERO);
    let _ = fs::remove_file(path);
    let result = build(&options, path, |_| fs::create_dir_all(path).unwrap());
    assert!(matches!(result, Err(Error::Io { .. })), "{result:?}");
    fs::remove_dir(path).unwrap();
}

/// Leaves the files as a kill just after it does.
fn stop_after_rename(options: &Options, path: &Path) {
    stop_before_rename(options, path);
    fs::rename(work_file(path, "table"), path).unwrap();
}

#[test]
fn a_kill_around_the_final_rename_leaves_nothing_to_solve() {
    let (folder, path) = target();
    let mut options = options("4x4");
    options.census = true;
    let undisturbed = build(&options, &path, |_| {}).unwrap();
    let table = fs::read(&path).unwrap();
    let stop_while_clearing = |options: &Options, path: &Path| {
        stop_after_rename(options, path);
        fs::remove_file(work_file(path, "checkpoint")).unwrap();
    };
    for stop in [stop_before_rename, stop_after_rename, stop_while_clearing] {
        stop(&options, &path);
        let mut news = Vec::new();
        let report = build(&options, &path, |progress| news.push(progress)).unwrap();
        let expected = [Progress::Preparing { ply: 0 }, Progress::Resumed { ply: 0 }];
        assert_eq!(news, expected);
        assert_eq!(report.census, undisturbed.census);
        assert_eq!(report.nodes_solved, undisturbed.nodes_solved);
        assert!(fs::read(&path).unwrap() == table);
        assert_eq!(fs::read_dir(&folder).unwrap().count(), 1);
    }
}

#[test]
fn a_table_that_changed_after_the_final_rename_is_built_again() {
    let harms: [fn(&mut Vec<u8>); 4] = [
        |bytes| bytes[100] ^= 1,
        |bytes| *bytes.last_mut().unwrap() ^= 1,
        |bytes| bytes.push(0),
        Vec::clear,
    ];
    for harm in harms {
        let (_folder, path) = target();
        let mut options = options("4x4");
        options.replace = true;
        stop_after_rename(&options, &path);
        edit(&path, harm);
        let began = finish(&options, &path);
        assert_eq!(began, Progress::Restarted(Unusable::Damaged));
    }
}

#[test]
fn a_path_has_one_writer_at_a_time() {
    let (_folder, path) = target();
    let options = options("4x4");
    let bytes = build_in_memory(&options).unwrap();
    let mut has_intruded = false;
    let intrude = |_| {
        if std::mem::replace(&mut has_intruded, true) {
            return;
        }
        assert!(matches!(
            build(&options, &path, |_| {}),
            Err(Error::Busy(_))
        ));
        let trimmed = c4_builder::trim(&bytes[..], &Trim::default(), &path, |_| {});
        assert!(matches!(trimmed, Err(Error::Busy(_))));
    };
    build(&options, &path, intrude).unwrap();
    assert!(has_intruded && fs::read(&path).unwrap() == bytes);
}

#[test]
fn a_build_whose_lock_is_deleted_stops_before_it_changes_a_record() {
    let (_folder, path) = target();
    let options = options("4x4");
    let result = build(&options, &path, |_| {
        _ = fs::remove_file(work_file(&path, "lock"))
    });
    assert!(matches!(result, Err(Error::Busy(_))), "{result:?}");
    assert!(!path.exists() && !work_file(&path, "finished").exists());
}

#[test]
fn a_build_waits_for_the_lock_of_a_dying_process() {
    let (_folder, path) = target();
    let options = options("4x4");
    stop_at(9, &options, &path);
    let lock = fs::File::create(work_file(&path, "lock")).unwrap();
    lock.lock().unwrap();
    std::thread::spawn(move || {
        std::thread::sleep(std::time::Duration::from_millis(100));
        drop(lock);
    });
    assert!(matches!(finish(&options, &path), Progress::Resumed { .. }));
}

#[test]
fn what_cannot_be_built_is_refused_before_any_file_is_made() {
    let (folder, path) = target();
    let refusal = |options: &Options, path: &Path| build(options, path, |_| {}).unwrap_err();
    assert!(matches!(
        refusal(&options("31x1"), &path),
        Error::TooManyProfiles(_)
    ));
    assert!(matches!(
        refusal(&options("4x4"), folder.path()),
        Error::NotAFile(_)
    ));
    assert!(matches!(
        refusal(&options("4x4"), &path.join("t.c4t")),
        Error::Io { .. }
    ));
    assert_eq!(fs::read_dir(&folder).unwrap().count(), 0);
}
