//! Which builds save early, to bound what is on the disk. Here the least growth is a few kilobytes.

use crate::{Error, Options, Progress, build, build_in_memory};
use std::{
    fs,
    panic::{AssertUnwindSafe, catch_unwind, resume_unwind},
    sync::{
        Arc,
        atomic::{AtomicBool, Ordering::Relaxed},
    },
    time::Duration,
};
use tempfile::tempdir;

const STOPPED_IN: u8 = 14;
const KILLED_IN: u8 = 9;

/// Whether a build that was stopped and resumed had saved again by the time that it was killed.
fn saves_again(change: impl Fn(&mut Options)) -> bool {
    let folder = tempdir().unwrap();
    let path = folder.path().join("t.c4t");
    let plain = Options::new("5x4".parse().unwrap());
    let mut options = plain.clone();
    options.force = true;
    change(&mut options);
    let is_in = |news, wanted| matches!(news, Progress::Working { ply, .. } if ply == wanted);

    let stop = Arc::new(AtomicBool::new(false));
    let mut stopping = options.clone();
    stopping.stop = Some(Arc::clone(&stop));
    let stopped = build(&stopping, &path, |news| {
        stop.fetch_or(is_in(news, STOPPED_IN), Relaxed);
    });
    assert!(matches!(stopped, Err(Error::Stopped)));

    // A stop may be noticed a ply late, so the builds say where they resume.
    let mut resumed = Vec::new();
    let mut note = |news| {
        if let Progress::Resumed { ply } = news {
            resumed.push(ply);
        }
    };
    let killed = catch_unwind(AssertUnwindSafe(|| {
        build(&options, &path, |news| {
            note(news);
            if is_in(news, KILLED_IN) {
                resume_unwind(Box::new(()));
            }
        })
    }));
    assert!(killed.is_err());

    build(&options, &path, note).unwrap();
    assert!(fs::read(path).unwrap() == build_in_memory(&plain).unwrap());
    resumed[1] < resumed[0]
}

#[test]
fn a_build_that_spills_everything_saves_as_it_grows() {
    assert!(saves_again(|options| options.memory = Some(1)));
}

#[test]
fn other_builds_wait_for_their_time() {
    assert!(!saves_again(|_| {}));
    let with_a_time = |options: &mut Options| {
        options.memory = Some(1);
        options.checkpoint_every = Some(Duration::from_secs(3600));
    };
    assert!(!saves_again(with_a_time));
    let scratch = tempdir().unwrap();
    let with_scratch = |options: &mut Options| {
        options.memory = Some(1);
        options.scratch = Some(scratch.path().to_owned());
    };
    assert!(!saves_again(with_scratch));
}
