//! The census against an enumeration of every position, and against published ones.

use c4_builder::{Layout, Options, build};
use c4_reader::Values;
use c4_tests::{
    minimax::{Grid, Minimax},
    published::CENSUSES,
    tables::options,
};

/// Won, drawn, lost, total and terminal, by ply.
fn census(mut options: Options) -> Vec<[u64; 5]> {
    options.census = true;
    let folder = tempfile::tempdir().unwrap();
    let report = build(&options, &folder.path().join("t.c4t"), |_| {}).unwrap();
    assert!(
        report
            .census
            .iter()
            .map(|row| row.ply)
            .eq(0..=options.board.cells())
    );
    report
        .census
        .iter()
        .map(|row| [row.won, row.drawn, row.lost, row.total, row.terminal])
        .collect()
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
        let mut minimax = Minimax::default();
        let mut expected = vec![[0; 5]; usize::from(board.cells()) + 1];
        Grid::named(&board.to_string()).for_each_reachable(|grid| {
            let ply = grid.moves().len();
            let for_first = minimax.score(grid).signum() * if ply % 2 == 0 { 1 } else { -1 };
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
