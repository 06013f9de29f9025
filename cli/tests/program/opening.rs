//! A fresh install on 7x6: the built-in table and search against published values.

use crate::support::{Folder, each};
use c4_tests::truth;
use serde_json::json;

#[test]
fn the_empty_board_is_won_on_move_41() {
    let folder = Folder::new();
    let run = folder.run("probe").exits(0);
    run.prints(&["first player (X) wins on move 41", "Best:    4\n"])
        .prints(&["Table:   the built-in opening table\n"]);
    let answer = folder.run("probe --json").json();
    assert_eq!(
        each(&answer["columns"], "score"),
        json!([-2, -1, 0, 1, 0, -1, -2])
    );
    assert_eq!(answer["table"], "built-in");
}

#[test]
fn the_papers_example_is_won_in_37_plies() {
    let answer = Folder::new().run("probe 332 --zero-based --json").json();
    assert_eq!(answer["outcome"], "win");
    assert_eq!(answer["plies_to_end"], 37);
    assert_eq!(answer["best"], json!([1, 4]));
    let plies = each(&answer["columns"], "plies_to_end");
    assert_eq!(plies, json!([4, 37, 4, 4, 37, 4, 4]));
}

#[test]
fn positions_that_a_public_book_had_wrong() {
    let run = Folder::new().feed("batch -a", "226744515337\n475772722323\n");
    assert_eq!(
        run.ok(),
        "226744515337 -1 0 -1 7 6 -2 0\n475772722323 -14 4 4 3 4 -3 4\n"
    );
}

#[test]
#[ignore = "needs Pascal Pons's sets of positions in C4_TRUTH"]
fn published_sets_all_match() {
    for set in truth::PONS_SETS {
        let run = Folder::new().feed("batch --check", truth::pons_set(set));
        assert_eq!(run.ok(), "1000 of 1000 match\n", "{set}");
    }
}

#[test]
fn an_exported_ply_has_the_published_census() {
    // No game has ended by ply 6, and the first player is to move, as the census counts.
    let csv = Folder::new().run("export --ply 6").ok();
    let found = [",win,", ",draw,", ",loss,"].map(|word| csv.matches(word).count());
    // From M. Böck, arXiv 2507.05267.
    assert_eq!(found, [10_889, 1_943, 3_590]);
}
