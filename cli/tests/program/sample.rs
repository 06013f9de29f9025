//! `sample`: its CSV against minimax, and read back by `batch --check`.

use crate::support::{EXACT_5X4, Folder};
use c4_tests::minimax::{Grid, Minimax};

#[test]
fn every_cell_has_the_value_of_minimax() {
    let folder = Folder::with("t", &*EXACT_5X4);
    let mut minimax = Minimax::default();
    for from in ["uniform", "play"] {
        let command = format!("sample -t t --count 300 --from {from} --seed 5 --digits");
        let csv = folder.run(&command).ok();
        let rows = csv.strip_prefix("moves,outcome,score,c1,c2,c3,c4,c5\n");
        for row in rows.unwrap().lines() {
            let (moves, values) = row.split_once(',').unwrap();
            let play = |grid: Grid, digit| grid.play(digit - b'1');
            let grid = moves.bytes().fold(Grid::new(5, 4), play);
            let score = minimax.score(&grid);
            let outcome = ["loss", "draw", "win"][(score.signum() + 1) as usize];
            let mut expected = format!("{outcome},{score}");
            for column in 0..5 {
                expected.push(',');
                if grid.open_columns().contains(&column) {
                    expected += &(-minimax.score(&grid.play(column))).to_string();
                }
            }
            assert_eq!(values, expected, "{moves}");
        }
        assert_eq!(folder.run(&format!("{command} --threads 3")).ok(), csv);
        assert_eq!(
            folder.feed("batch -t t --check", csv).ok(),
            "300 of 300 match\n"
        );
    }
}

#[test]
fn weak_and_zero_based_rows_read_back_too() {
    let folder = Folder::new();
    let csv = folder.run("sample -n 50 --plies 0-9 -w --zero-based").ok();
    assert!(csv.starts_with("moves,outcome,c0,c1,c2,c3,c4,c5,c6\n"));
    let run = folder.feed("batch --check -w --zero-based", csv);
    assert_eq!(run.ok(), "50 of 50 match\n");
}

#[test]
fn more_positions_than_there_are_is_refused_before_any_row() {
    let folder = Folder::new();
    let rows = folder.run("sample --count 238 --plies 3").ok();
    assert_eq!(rows.lines().count(), 239);
    let run = folder.run("sample --count 239 --plies 3");
    run.refuses(&["no more than 238 distinct"]);
    let run = folder.run("sample --count 1 --plies 40-43");
    run.refuses(&["the last is 42"]);
    folder.run("sample --count 1 --plies 9-3").exits(2);
}
