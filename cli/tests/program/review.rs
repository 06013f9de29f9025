//! `review`: the verdict on each move, and the move that decided the game.

use crate::support::{Folder, each};
use serde_json::json;

#[test]
fn the_text_ends_with_the_move_that_lost_and_what_would_have_held() {
    let run = Folder::new().run("review 4451617").exits(0);
    let run = run.prints(&["   1  X          4  win    1  win    1  best\n"]);
    let run = run.prints(&["mistake ?? column 4 keeps the win\n"]);
    let text = run.prints(&["first player (X) won on move 7."]).stdout;
    let last = "The second player (O) lost the game on move 4, in column 1; column 3 or 6 keeps the win.\n";
    assert!(text.ends_with(last), "{text}");
}

#[test]
fn json_has_each_move_with_its_scores_and_verdict() {
    let review = Folder::new().run("review 4453 --json").json();
    let of_moves = |key| each(&review["moves"], key);
    assert_eq!(of_moves("column"), json!([4, 4, 5, 3]));
    assert_eq!(of_moves("score"), json!([1, -1, -2, 2]));
    assert_eq!(of_moves("best_score"), json!([1, -1, 1, 2]));
    assert_eq!(
        of_moves("verdict"),
        json!(["best", "best", "mistake", "best"])
    );
    assert_eq!(of_moves("held_by"), json!([[], [], [4], []]));
    assert_eq!(review["deciding_move"], 3);
    assert_eq!(review["winner"], "second");
    let from_zero = Folder::new().run("review 3342 --json --zero-based").json();
    assert_eq!(from_zero["moves"][2]["held_by"], json!([3]));
}

#[test]
fn a_game_without_a_mistake_says_so_and_a_bad_one_is_refused() {
    let folder = Folder::new();
    let run = folder.run("review 44").exits(0);
    run.prints(&["not over", "No move changed the result."]);
    folder.run("review 48").refuses(&["move 2"]);
    folder.run("review").exits(2);
    let drawing = folder.run("probe 4453").ok();
    folder
        .feed("review -", drawing)
        .refuses(&["needs the moves"]);
}
