//! `match`. The commands here are for a Unix shell.

use crate::support::{Folder, Run};
use serde_json::json;

fn play(folder: &Folder, flags: &str, players: [&str; 2]) -> Run {
    Run::of(
        folder
            .command(&format!("match --seed 1 {flags}"))
            .args(players),
    )
}

#[test]
fn perfect_players_share_the_points_and_review_reads_their_games() {
    let folder = Folder::new();
    let program = format!(
        "'{}' batch --board 5x4 --best",
        env!("CARGO_BIN_EXE_c4-cli")
    );
    let flags = "--board 5x4 --games 20 --time 600 --json --out games.txt";
    let result = play(&folder, flags, ["5", &program]).json();
    assert_eq!(
        json!(["games", "points", "elo"].map(|key| &result[key])),
        json!([20, 0.5, 0.0])
    );
    assert_eq!(result["wins"], result["losses"]);

    let reviews = folder
        .run("review --board 5x4 --json games.txt")
        .exits(0)
        .objects();
    let games = &reviews.as_array().unwrap()[..20];
    for pair in games.chunks(2) {
        assert_eq!(pair[0]["tags"]["White"], "level 5");
        assert_eq!(pair[1]["tags"]["Black"], "level 5");
        assert_eq!(pair[0]["winner"], pair[1]["winner"]);
        assert_eq!(
            pair[0]["game"].as_str().unwrap()[..2],
            pair[1]["game"].as_str().unwrap()[..2]
        );
        assert!(pair[0]["game_over"] == true && pair[0]["deciding_move"].as_u64() <= Some(4));
    }

    let kept = folder.read("games.txt");
    play(&folder, flags, ["5", "5"]).refuses(&["games.txt", "--yes"]);
    let failed = play(&folder, &format!("{flags} --yes"), ["5", "no-such-program"]);
    failed.exits(1).says(&["ended before its first answer"]);
    assert_eq!(folder.read("games.txt"), kept);
}

#[test]
fn a_higher_level_wins_and_a_seed_gives_the_same_match() {
    let text = || {
        play(
            &Folder::new(),
            "--board 5x5 --games 30 --time 600",
            ["5", "1"],
        )
        .ok()
    };
    let result = |text: String| text[text.find("Result").unwrap()..].to_owned();
    let first = result(text());
    assert!(
        first.contains("Elo:     +") && first.contains(" ± "),
        "{first}"
    );
    assert_eq!(result(text()), first);
}

#[test]
fn an_illegal_a_late_and_a_missing_move_lose() {
    let folder = Folder::new();
    for (command, fault) in [
        ("yes 9", "answered `9`, which is no legal column"),
        ("yes '1 2'", "answered `1 2`"),
        ("yes \"$(printf '\\033[2J\"]')\"", "no legal column"),
        ("read game; echo 7; sleep 600", "did not answer in time"),
        ("read game; echo 7", ", and loses"),
    ] {
        let run = play(
            &folder,
            "--games 2 --time 0 --json --yes --out games.txt",
            [command, "5"],
        );
        let result = run.says(&[fault]).objects()[0].clone();
        assert_eq!(
            json!([&result["losses"], &result["players"][0]["forfeits"]]),
            json!([2, 2])
        );
        let reviews = folder.run("review --json games.txt").exits(0).objects();
        assert_eq!(
            json!([&reviews[0]["resigned"], &reviews[1]["resigned"]]),
            json!(["first", "second"])
        );
    }
}

#[test]
fn a_number_that_is_no_level_is_a_usage_error() {
    let folder = Folder::new();
    play(&folder, "", ["6", "5"])
        .exits(2)
        .says(&["from 1 to 5"]);
    folder.run("match 5").exits(2);
    folder.run("match 5 5 5").exits(2);
    folder.run("match --games 0 5 5").exits(2);
}
