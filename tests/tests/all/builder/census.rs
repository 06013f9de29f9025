//! The census against an enumeration of every position, and against published ones.

use super::target;
use c4_builder::{CensusRow, Error, Layout, Options, Progress, build};
use c4_reader::Values;
use c4_tests::{
    minimax::{Grid, Minimax},
    published::CENSUSES,
    tables::options,
};
use std::{fs, path::Path};

/// Won, drawn, lost, total and terminal, by ply.
fn census(mut options: Options) -> Vec<[u64; 5]> {
    options.census = true;
    let (_folder, path) = target();
    let rows = build(&options, &path, |_| {}).unwrap().census;
    assert!(rows.iter().map(|row| row.ply).eq(0..=options.board.cells()));
    let numbers = |row: CensusRow| [row.won, row.drawn, row.lost, row.total, row.terminal];
    rows.into_iter().map(numbers).collect()
}

#[test]
fn equals_an_enumeration() {
    for board in [
        "1x1",
        "1x8",
        "8x1",
        "3x3",
        "2x7",
        "9x1",
        "5x3",
        "4x4",
        "3x6",
        "4x4-misere",
        "4x4-connect3",
        "4x4-cylinder",
        "5x3-cylinder-misere",
        "3x5-connect3-cylinder",
        "5x3-connect5",
    ] {
        let mut options = options(board);
        let board = options.board;
        let mut expected = vec![[0; 5]; usize::from(board.cells()) + 1];
        Minimax::default().for_each_new(&Grid::named(&board.to_string()), |grid, score| {
            let ply = grid.moves().len();
            let for_first = score.signum() * if ply % 2 == 0 { 1 } else { -1 };
            expected[ply][(1 - for_first) as usize] += 1;
            expected[ply][3] += 1;
            expected[ply][4] += u64::from(grid.is_won());
        });
        assert_eq!(census(options.clone()), expected, "{board}");
        (options.values, options.layout, options.portable) = (Values::Scores, Layout::Small, true);
        assert_eq!(census(options), expected, "{board}, exact and portable");
    }
}

#[test]
fn equals_the_published_ones() {
    for (board, rows) in CENSUSES {
        let found = census(options(board));
        assert_eq!(found.len(), rows.len());
        for (&row, found) in rows.iter().zip(found) {
            assert_eq!(row, &found[..row.len()], "{board}");
        }
    }
}

fn with_census_file(board: &str, folder: &Path) -> Options {
    let mut options = Options::new(board.parse().unwrap());
    options.census_file = Some(folder.join("c.csv"));
    options
}

#[test]
fn a_census_replaces_only_the_same_census() {
    let boards = [
        "4x3",
        "3x4",
        "4x3-misere",
        "4x3-cylinder",
        "4x3-connect3",
        "4x4",
    ];
    let written = |board| {
        let folder = tempfile::tempdir().unwrap();
        let options = with_census_file(board, folder.path());
        build(&options, &folder.path().join("t.c4t"), |_| {}).unwrap();
        fs::read_to_string(folder.path().join("c.csv")).unwrap()
    };
    let censuses = boards.map(written);
    let others = ["a letter".to_owned(), censuses[0].clone() + "a remark\n"];
    for (board, own) in boards.iter().zip(&censuses) {
        for old in censuses.iter().chain(&others) {
            let folder = tempfile::tempdir().unwrap();
            let [census, table] = ["c.csv", "t.c4t"].map(|name| folder.path().join(name));
            fs::write(&census, old).unwrap();
            let mut options = with_census_file(board, folder.path());
            if old != own {
                let refused = build(&options, &table, |progress| {
                    assert_eq!(progress, Progress::Preparing { ply: 0 });
                });
                assert!(matches!(refused, Err(Error::WouldLose { .. })), "{board}");
                assert_eq!(&fs::read_to_string(&census).unwrap(), old);
                assert_eq!(fs::read_dir(&folder).unwrap().count(), 1);
                options.replace = true;
            }
            build(&options, &table, |_| {}).unwrap();
            assert_eq!(&fs::read_to_string(&census).unwrap(), own);
        }
    }
}

#[test]
fn a_census_that_cannot_have_its_name_is_not_counted_again() {
    let obstacles: [fn(&Path); 2] = [
        |path| fs::write(path, "a letter").unwrap(),
        |path| fs::create_dir_all(path).unwrap(),
    ];
    for obstacle in obstacles {
        let folder = tempfile::tempdir().unwrap();
        let [census, table] = ["c.csv", "t.c4t"].map(|name| folder.path().join(name));
        let mut options = with_census_file("4x3", folder.path());
        let result = build(&options, &table, |progress| {
            if let Progress::Working { .. } = progress {
                obstacle(&census);
            }
        });
        assert!(matches!(
            result,
            Err(Error::SetAside { .. } | Error::CensusFile { .. })
        ));
        assert!(table.exists() && (census.is_dir() || fs::read(&census).unwrap() == b"a letter"));
        let forgetful = build(&Options::new(options.board), &table, |_| {});
        assert!(matches!(forgetful, Err(Error::OtherCheckpoint { .. })));

        options.census_file = Some(folder.path().join("other.csv"));
        let no_solving = |progress| assert!(!matches!(progress, Progress::Working { .. }));
        assert_eq!(
            build(&options, &table, no_solving).unwrap().census.len(),
            13
        );
        let text = fs::read_to_string(folder.path().join("other.csv")).unwrap();
        assert_eq!(text.lines().count(), 14);
    }
}
