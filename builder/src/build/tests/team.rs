//! Builds by a team of threads: the same bytes on any number of ranks, however they stop and resume.

use crate::build::{build_in_memory, build_in_team, simulate};
use crate::{Error, Layout, Options, Progress, Report, Unusable, team::threads};
use c4_reader::Values;
use std::{
    fs,
    panic::resume_unwind,
    path::{Path, PathBuf},
    sync::Mutex,
    time::Duration,
};
use tempfile::tempdir;

fn options(board: &str) -> Options {
    let mut options = Options::new(board.parse().unwrap());
    options.threads = 2.try_into().unwrap();
    options
}

fn names(folder: &Path) -> Vec<String> {
    let name = |entry: std::io::Result<fs::DirEntry>| entry.unwrap().file_name().into_string();
    let mut names = Vec::from_iter(fs::read_dir(folder).unwrap().flat_map(name));
    names.sort();
    names
}

/// Builds with each rank's table at `path(rank)`, and checks the bytes. Also says how it began.
fn finish(
    options: &Options,
    ranks: usize,
    path: impl Fn(usize) -> PathBuf + Sync,
) -> (Report, Progress) {
    let began = Mutex::new(None);
    let mut results = threads::run(ranks, |team| {
        let rank = team.placement().rank;
        build_in_team(team, options, &path(rank), &mut |news| {
            if rank == 0 {
                began.lock().unwrap().get_or_insert(news);
            }
        })
    });
    assert!(
        results.iter().all(|one| matches!(one, Some(Ok(_)))),
        "{results:?}"
    );
    let mut plain = options.clone();
    plain.memory = None;
    assert!(fs::read(path(0)).unwrap() == build_in_memory(&plain).unwrap());
    for rank in 0..ranks {
        let left = names(path(rank).parent().unwrap());
        assert!(left.iter().all(|name| name == "t.c4t"), "{left:?}");
    }
    let report = results.remove(0).unwrap().unwrap();
    (report, began.into_inner().unwrap().unwrap())
}

/// Saves at every chance, until the last rank dies in `ply`, at its first report or at a later one.
fn die_in(
    ply: u8,
    reports: usize,
    options: &Options,
    ranks: usize,
    path: impl Fn(usize) -> PathBuf + Sync,
) {
    let mut options = options.clone();
    options.checkpoint_every = Some(Duration::ZERO);
    let results = threads::run(ranks, |team| {
        let rank = team.placement().rank;
        let mut seen = 0;
        build_in_team(team, &options, &path(rank), &mut |news| {
            seen += usize::from(matches!(news, Progress::Working { ply: at, .. } if at <= ply));
            if seen > reports && rank == ranks - 1 {
                resume_unwind(Box::new(()));
            }
        })
    });
    assert!(results.iter().all(Option::is_none), "{results:?}");
}

#[test]
fn any_number_of_ranks_writes_the_same_bytes_and_lends_what_is_simulated() {
    let counts = [1, 2, 3, 5, 17];
    let options = options("5x4");
    for (ranks, simulated) in counts.into_iter().zip(simulate(&options, &counts).unwrap()) {
        let folder = tempdir().unwrap();
        let (report, _) = finish(&options, ranks, |_| folder.path().join("t.c4t"));
        assert_eq!(report.bytes_lent, simulated.bytes_lent);
        assert_eq!(report.bytes_lent > 0, ranks > 1);
    }
}

#[test]
fn ranks_heed_every_setting() {
    let changes: [fn(&mut Options); 4] = [
        |options| options.values = Values::Scores,
        |options| options.layout = Layout::Small,
        |options| options.max_ply = Some(7),
        |options| options.census = true,
    ];
    for change in changes {
        let folder = tempdir().unwrap();
        let mut options = options("4x4");
        change(&mut options);
        let [alone, team] =
            [1, 3].map(|ranks| finish(&options, ranks, |_| folder.path().join("t.c4t")).0);
        assert_eq!(team.census, alone.census);
        assert_eq!(team.nodes_solved, alone.nodes_solved);
    }
}

#[test]
fn a_shared_folder_resumes_on_any_number_of_ranks_even_while_all_spills() {
    for (memory, has_scratch) in [(None, false), (Some(1), false), (Some(1), true)] {
        let folder = tempdir().unwrap();
        let scratch = tempdir().unwrap();
        let path = |_| folder.path().join("t.c4t");
        let mut options = options("6x3");
        options.memory = memory;
        options.force = true;
        options.scratch = has_scratch.then(|| scratch.path().to_owned());
        // One process also stops within a ply.
        for (ply, reports, ranks) in [(13, 0, 3), (11, 0, 5), (10, 1, 1), (8, 0, 2), (7, 1, 1)] {
            die_in(ply, reports, &options, ranks, path);
        }
        let (_, began) = finish(&options, 5, path);
        assert!(
            matches!(began, Progress::Resumed { ply: 6 | 7 }),
            "{began:?}"
        );
        assert_eq!(names(scratch.path()), [""; 0]);
    }
}

#[test]
fn folders_of_their_own_resume_on_the_same_ranks_and_lose_nothing_on_others() {
    let folders = [(); 3].map(|()| tempdir().unwrap());
    let path = |rank: usize| folders[rank].path().join("t.c4t");
    let options = options("5x3");
    die_in(8, 0, &options, 3, path);
    let alone = crate::build(&options, &path(0), |_| {});
    assert!(matches!(alone, Err(Error::OutOfReach { ranks: 3, .. })));
    assert_eq!(finish(&options, 3, path).1, Progress::Resumed { ply: 8 });
}

#[test]
fn ranks_that_have_changed_machines_lose_nothing_unless_they_restart() {
    let folders = [(); 2].map(|()| tempdir().unwrap());
    let path = |rank: usize| folders[rank].path().join("t.c4t");
    let mut options = options("5x3");
    die_in(8, 0, &options, 2, path);
    let results = threads::run(2, |team| {
        build_in_team(
            team,
            &options,
            &path(1 - team.placement().rank),
            &mut |_| {},
        )
    });
    assert!(matches!(results[1], Some(Err(Error::NotOnFirstRank(_)))));
    assert_eq!(finish(&options, 2, path).1, Progress::Resumed { ply: 8 });

    for rank in [|rank| 1 - rank, |_| 0] {
        die_in(8, 0, &options, 2, path);
        options.restart = true;
        finish(&options, 2, |own| path(rank(own)));
    }
}

#[test]
fn damage_that_one_rank_finds_restarts_them_all() {
    let folder = tempdir().unwrap();
    let path = |_| folder.path().join("t.c4t");
    let options = options("5x3");
    die_in(8, 0, &options, 3, path);
    let segment = folder.path().join("t.c4t.build/ply-9-0-2-0");
    assert!(segment.exists());
    fs::write(segment, "").unwrap();
    let (_, began) = finish(&options, 3, path);
    assert_eq!(began, Progress::Restarted(Unusable::Damaged));
}

#[test]
fn ranks_with_another_board_or_rules_are_refused_before_any_file_is_made() {
    for other in ["4x5", "4x4-connect3", "4x4-cylinder", "4x4-misere"] {
        let folder = tempdir().unwrap();
        let results = threads::run(2, |team| {
            let board = ["4x4", other][team.placement().rank];
            build_in_team(team, &options(board), &folder.path().join("t"), &mut |_| {})
        });
        assert!(
            matches!(results[1], Some(Err(Error::Mismatch { .. }))),
            "{other}"
        );
        assert_eq!(names(folder.path()), [""; 0]);
    }
}

#[test]
fn ranks_under_other_rules_resume_to_the_same_bytes_and_census() {
    for board in [
        "5x3-connect3",
        "5x3-cylinder",
        "5x3-misere",
        "4x4-connect3-cylinder-misere",
    ] {
        let folder = tempdir().unwrap();
        let path = |_| folder.path().join("t.c4t");
        let mut options = options(board);
        options.values = Values::Scores;
        options.census = true;
        let (unbroken, _) = finish(&options, 1, path);
        die_in(10, 0, &options, 3, path);
        die_in(8, 0, &options, 2, path);
        assert!(folder.path().join("t.c4t.build/checkpoint").exists());
        let (resumed, _) = finish(&options, 5, path);
        assert_eq!(resumed.census, unbroken.census, "{board}");
        assert_eq!(resumed.nodes_solved, unbroken.nodes_solved, "{board}");
    }
}

/// Only the first rank has the record that names the game. The files of the others have the same
/// names in every game, and are told apart by their checksums.
#[test]
fn a_rank_whose_folder_is_of_another_game_restarts_them_all() {
    let [plain, misere] = [(); 2].map(|()| [(); 3].map(|()| tempdir().unwrap()));
    die_in(8, 0, &options("5x3"), 3, |rank| {
        plain[rank].path().join("t.c4t")
    });
    die_in(8, 0, &options("5x3-misere"), 3, |rank| {
        misere[rank].path().join("t.c4t")
    });
    let mixed = [&plain[0], &misere[1], &plain[2]];
    let (_, began) = finish(&options("5x3"), 3, |rank| mixed[rank].path().join("t.c4t"));
    assert_eq!(began, Progress::Restarted(Unusable::Damaged));
}
