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
const KILLED_IN: u8 = 11;

/// The ply from which a build goes on, after it was stopped, resumed and then killed.
fn last_saved_ply(change: impl Fn(&mut Options)) -> u8 {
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

    let killed = catch_unwind(AssertUnwindSafe(|| {
        build(&options, &path, |news| {
            if is_in(news, KILLED_IN) {
                resume_unwind(Box::new(()));
            }
        })
    }));
    assert!(killed.is_err());

    let mut saved = None;
    build(&options, &path, |news| {
        if let Progress::Resumed { ply } = news {
            saved = Some(ply);
        }
    })
    .unwrap();
    assert!(fs::read(path).unwrap() == build_in_memory(&plain).unwrap());
    saved.unwrap()
}

#[test]
fn a_build_that_spills_everything_saves_as_it_grows() {
    let ply = last_saved_ply(|options| options.memory = Some(1));
    assert!(ply <= KILLED_IN + 1, "{ply}");
}

#[test]
fn other_builds_wait_for_their_time() {
    assert_eq!(last_saved_ply(|_| {}), STOPPED_IN);
    let with_a_time = |options: &mut Options| {
        options.memory = Some(1);
        options.checkpoint_every = Some(Duration::from_secs(3600));
    };
    assert_eq!(last_saved_ply(with_a_time), STOPPED_IN);
    let scratch = tempdir().unwrap();
    let with_scratch = |options: &mut Options| {
        options.memory = Some(1);
        options.scratch = Some(scratch.path().to_owned());
    };
    assert_eq!(last_saved_ply(with_scratch), STOPPED_IN);
}
