//! `export` and `sample`: their rows against minimax, and read back by `batch --check`.

use crate::support::{Folder, after, column_scores};
use c4_tests::minimax::{Grid, Minimax};
use std::collections::HashSet;

/// It is small, and has all three outcomes.
const BOARD: &str = "4x3-connect3-cylinder-misere";

/// The cells `outcome,score`.
fn value(grid: &Grid, minimax: &mut Minimax) -> String {
    let score = minimax.score(grid);
    let outcome = ["loss", "draw", "win"][(score.signum() + 1) as usize];
    format!("{outcome},{score}")
}

#[test]
fn an_export_has_each_reachable_position_once_with_its_value() {
    let cells = |grid: &Grid| Vec::from_iter((0..12).map(|cell| grid.cell(cell / 3, cell % 3)));
    let (mut reachable, mut minimax) = (vec![HashSet::new(); 13], Minimax::default());
    Grid::named(BOARD).for_each_reachable(|grid| {
        if !grid.is_over() {
            reachable[grid.moves().len()].insert(cells(grid));
        }
    });
    for ply in [0, 6, 11, 12] {
        let run = Folder::new().run(&format!("export --board {BOARD} --ply {ply} --digits"));
        for row in run
            .ok()
            .strip_prefix("moves,outcome,score\n")
            .unwrap()
            .lines()
        {
            let (game, found) = row.split_once(',').unwrap();
            assert!(reachable[ply].remove(&cells(&after(BOARD, game))), "{row}");
            assert_eq!(found, value(&after(BOARD, game), &mut minimax));
        }
        assert!(reachable[ply].is_empty(), "ply {ply}");
    }
    let run = Folder::new().run("export --board 3x2 --ply 1 --weak --zero-based --digits");
    assert_eq!(run.ok(), "moves,outcome\n0,draw\n1,draw\n2,draw\n");
}

#[test]
fn every_cell_of_a_sample_has_the_value_of_minimax() {
    let mut minimax = Minimax::default();
    for from in ["uniform", "play"] {
        let command = format!("sample --board {BOARD} -n 70 --from {from} --seed 5 --digits");
        let csv = Folder::new().run(&command).ok();
        let rows = csv
            .strip_prefix("moves,outcome,score,c1,c2,c3,c4\n")
            .unwrap();
        assert_eq!(rows.lines().count(), 70);
        for (game, found) in rows.lines().map(|row| row.split_once(',').unwrap()) {
            let grid = after(BOARD, game);
            let cell = |own: Option<i8>| own.map_or(",".into(), |score| format!(",{score}"));
            let columns = column_scores(&grid, 4, &mut minimax).into_iter().map(cell);
            assert_eq!(
                found,
                value(&grid, &mut minimax) + &String::from_iter(columns)
            );
        }
    }
}

#[test]
fn rows_read_back() {
    let folder = Folder::new();
    for (command, flags, header) in [
        ("sample -n 50 --plies 0-9", "", "moves,outcome,score,c1,"),
        (
            "sample -n 50 --plies 9",
            "-w --zero-based",
            "moves,outcome,c0,",
        ),
        ("export --ply 0", "", "moves,outcome,score\n"),
    ] {
        let csv = folder.run(&format!("{command} {flags}")).ok();
        assert!(csv.starts_with(header), "{csv}");
        let summary = format!("{0} of {0} match\n", csv.lines().count() - 1);
        assert_eq!(
            folder.feed(&format!("batch --check {flags}"), csv).ok(),
            summary
        );
    }
}

#[test]
fn what_is_past_the_limits_is_refused_before_any_row() {
    let folder = Folder::new();
    for (command, cause) in [
        ("export --ply 14", "up to ply 13"),
        ("export --ply 43", "the last is 42"),
        ("sample --count 239 --plies 3", "no more than 238 distinct"),
        ("sample --count 1 --plies 40-43", "the last is 42"),
    ] {
        folder.run(command).refuses(&[cause]);
    }
    folder.run("sample --count 1 --plies 9-3").exits(2);
}
