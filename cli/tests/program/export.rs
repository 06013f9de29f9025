//! `export`: exactly the positions that play reaches, with the values of minimax.

use crate::support::{EXACT_4X4, Folder};
use c4_tests::minimax::{Grid, Minimax};
use std::collections::HashSet;

fn cells(grid: &Grid) -> [Option<bool>; 16] {
    std::array::from_fn(|cell| grid.cell(cell / 4, cell % 4))
}

#[test]
fn each_reachable_position_comes_once_with_its_value() {
    let (folder, mut minimax) = (Folder::with("t", &*EXACT_4X4), Minimax::default());
    let mut reachable = vec![HashSet::new(); 17];
    Grid::new(4, 4).for_each_reachable(|grid| {
        if !grid.is_over() {
            reachable[grid.moves().len()].insert(cells(grid));
        }
    });
    for ply in [0, 1, 8, 15, 16] {
        let csv = folder
            .run(&format!("export --table t --ply {ply} --digits"))
            .ok();
        for row in csv.strip_prefix("moves,outcome,score\n").unwrap().lines() {
            let (moves, value) = row.split_once(',').unwrap();
            let play = |grid: Grid, digit| grid.play(digit - b'1');
            let grid = moves.bytes().fold(Grid::new(4, 4), play);
            assert!(reachable[ply].remove(&cells(&grid)), "{row}");
            let score = minimax.score(&grid);
            let outcome = ["loss", "draw", "win"][(score.signum() + 1) as usize];
            assert_eq!(value, format!("{outcome},{score}"));
        }
        assert!(reachable[ply].is_empty(), "ply {ply}");
    }
}

#[test]
fn weak_leaves_out_the_score() {
    let run = Folder::new().run("export --board 3x2 --ply 1 --weak --zero-based --digits");
    assert_eq!(run.ok(), "moves,outcome\n0,draw\n1,draw\n2,draw\n");
}

#[test]
fn a_ply_past_the_limits_is_refused() {
    let folder = Folder::new();
    folder.run("export --ply 14").refuses(&["up to ply 13"]);
    folder.run("export --ply 43").refuses(&["the last is 42"]);
}
