//! `batch`: its output forms against minimax, bad lines, and `--check`.

use crate::support::{EXACT_5X4, Folder, random_positions, text};
use c4_tests::minimax::Minimax;

#[test]
fn every_form_equals_minimax_with_any_table_or_none() {
    let (positions, mut minimax) = (random_positions(5, 4, 20), Minimax::default());
    let [mut input, mut exact, mut weak, mut all, mut all_weak] = [const { String::new() }; 5];
    for grid in &positions {
        let (moves, score) = (text(grid), minimax.score(grid));
        input += &format!("{moves}\n");
        exact += &format!("{moves} {score}\n");
        weak += &format!("{moves} {}\n", score.signum());
        all += &moves;
        all_weak += &moves;
        for column in 0..5 {
            let open = grid.open_columns().contains(&column);
            let score = open.then(|| -i32::from(minimax.score(&grid.play(column))));
            all += &format!(" {}", score.unwrap_or(-1000));
            all_weak += &format!(" {}", score.map_or(-1000, i32::signum));
        }
        all += "\n";
        all_weak += "\n";
    }
    assert!(all.contains("-1000"));

    let folder = Folder::with("exact", &*EXACT_5X4);
    folder.run("trim exact --values wdl --out wdl").ok();
    folder.run("trim exact --layout small --out small").ok();
    folder.run("trim exact --max-ply 6 --out opening").ok();
    for source in [
        "-t exact",
        "-t wdl",
        "-t small",
        "-t opening",
        "--board 5x4",
    ] {
        let batch = |flags, input| folder.feed(&format!("batch {source} {flags}"), input).ok();
        assert_eq!(batch("", &input), exact, "{source}");
        assert_eq!(batch("-w", &input), weak, "{source}");
        assert_eq!(batch("-a", &input), all, "{source}");
        assert_eq!(batch("-a -w", &input), all_weak, "{source}");
        let summary = format!("{0} of {0} match\n", positions.len());
        assert_eq!(batch("--check", &exact), summary, "{source}");
    }
}

#[test]
fn a_bad_line_is_reported_and_the_run_goes_on() {
    let run = Folder::new().feed("batch", "4455\n48\n1111111\n1212121\n121212\n");
    let run = run.exits(1).says(&[
        "line 2: move 2: no such column",
        "line 3: move 7: column 1 is full",
        "line 4: move 7: the game is over",
    ]);
    assert_eq!(run.stdout, "4455 18\n121212 18\n");
}

#[test]
fn check_prints_mismatches_and_a_summary() {
    let (folder, input) = (Folder::new(), "4455 18\n\n4455 3\n44553 −18\n44553 1\n");
    assert_eq!(
        folder.feed("batch --check", input).exits(1).stdout,
        "line 3: 4455 3: the score is 18\nline 5: 44553 1: the score is -18\n2 of 4 match\n"
    );
    assert_eq!(
        folder.feed("batch --check -w", input).exits(1).stdout,
        "line 5: 44553 1: the score is -1\n3 of 4 match\n"
    );
}

#[test]
fn check_does_not_pass_without_scores() {
    let folder = Folder::new();
    folder
        .run("batch --check")
        .refuses(&["no `moves score` line"]);
    for line in ["4455", "4", "44 55"] {
        let run = folder.feed("batch --check", line);
        run.refuses(&["line 1: no score"]);
    }
}
