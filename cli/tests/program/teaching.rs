//! `--explain`, `review FILE`, `puzzles`, and what `play` teaches.

use crate::support::{Folder, each};
use serde_json::{Value, json};

#[test]
fn a_probe_says_why() {
    let folder = Folder::new();
    let why = "Why:     X has a double threat: O cannot block both column 2 and column 6.";
    let threats = "Threats: X: column 2, row 1 (odd, playable); column 6, row 1 (odd, playable)";
    folder
        .run("probe --explain 44553")
        .prints(&[why, threats, "Decided: in column 6, row 1"])
        .ok();
    let object = folder
        .run("probe --explain --json --zero-based 33442")
        .json();
    assert_eq!(
        (&object["line"], &object["reason"]),
        (&json!([1, 5]), &json!("double_threat"))
    );
    let threat =
        json!({"player": "first", "column": 1, "row": 1, "parity": "odd", "playable": true});
    assert_eq!(object["threats"][0], threat);
    let unproven = folder
        .run("probe --explain --json --board 9x9 --time 0.01 55")
        .json();
    assert!(unproven["line"].is_null() && unproven["explanation"].is_null());
    folder.run("probe --explain --weak").exits(2);
}

#[test]
fn a_review_refutes_each_mistake() {
    let folder = Folder::new();
    let review = folder
        .run("review --explain --json --board 4x4 121213")
        .json();
    let last = &review["moves"][5];
    assert_eq!(
        (&last["reason"], &last["line"]),
        (&json!("missed_block"), &json!([1]))
    );
    let why = "O did not block X's threat in column 1, row 4.";
    folder
        .run("review --explain --board 4x4 121213")
        .prints(&[why])
        .ok();
}

fn reviewed(text: &str) -> (Option<i32>, Value) {
    let run = Folder::with("games.txt", text).run("review games.txt --json --board 4x4");
    (run.code, run.objects())
}

#[test]
fn a_file_of_games_may_have_tags_comments_and_resignations() {
    let tagged = "\u{feff}[Event \"Club {night}\"]\r\n[Result \"1-0\"]\r\n\r\n1. a1 b1 {a long\r\n\r\nremark} 2. a2 b2\r\n\
                  3. a3 c1?? ; too late\r\n4. resign 1-0\r\n\r\n[Round \"2\"]\r\n1. c1 c2 resigns\r\n";
    let plain = "# two games\n121213 1-0 resign\n\n1. c1 {the centre} c2\nresign\n";
    for (text, lines) in [(tagged, [1, 10]), (plain, [2, 4])] {
        let (_, objects) = reviewed(text);
        // The summary comes last.
        assert_eq!(each(&objects, "game"), json!(["121213", "33", null]));
        assert_eq!(each(&objects, "resigned"), json!(["second", "first", null]));
        assert_eq!(
            each(&objects, "file_line"),
            json!([lines[0], lines[1], null])
        );
        let second = json!({"wins": 1, "moves": 4, "best": 3, "slower": 0, "mistakes": 1, "deciding_mistakes": 1});
        let summary = &objects[2]["summary"];
        assert!(
            summary["games"] == 2 && summary["second"] == second,
            "{summary}"
        );
    }
    assert_eq!(reviewed(tagged).1[0]["tags"]["Event"], "Club {night}");
    assert_eq!(reviewed("id,moves\n7,33\n").1[0]["game"], "33");
    assert_eq!(reviewed("{\"moves\":\"33\",\"id\":7}\n").1[0]["id"], 7);
    let folder = Folder::with("g.pgn", tagged);
    let parts = [
        "The second player (O) resigned in a lost position.",
        "2 games",
        "mistakes",
    ];
    folder
        .run("review g.pgn --board 4x4 --explain")
        .prints(&parts)
        .ok();
}

#[test]
fn a_game_that_would_be_misread_costs_only_itself() {
    for (bad, cause) in [
        ("[Board \"7x6\"]\n33", "--board 7x6"),
        ("[FEN \"x\"]\n33", "a position of its own"),
        ("[Round \"1\"]\n1. c1 (1. b1) c2", "variation"),
        ("[Round \"1\"]\n39", "move 2"),
    ] {
        let (code, objects) = reviewed(&format!("{bad}\n[Round \"2\"]\n12\n"));
        assert!(
            objects[0]["error"].as_str().unwrap().contains(cause),
            "{objects:?}"
        );
        assert_eq!((code, &objects[1]["game"]), (Some(1), &json!("12")));
    }
    let run = Folder::new()
        .feed("review - --board 4x4", "33 {open\n12\n")
        .exits(1);
    run.says(&["line 1", "never ends"])
        .prints(&["Game 2, line 2: 12"]);
}

#[test]
fn the_result_tells_who_resigned_however_it_is_written() {
    for result in ["0-1", "0–1", "0 - 1", "0:1"] {
        for game in [
            format!("[Result \"{result}\"]\n\n331 resign\n"),
            format!("331 resigns {result}"),
        ] {
            assert_eq!(reviewed(&game).1[0]["resigned"], "first", "{game}");
        }
    }
}

#[test]
fn puzzles_read_back_and_can_be_played() {
    let folder = Folder::new();
    let csv = folder
        .run("puzzles --count 2 --difficulty 2 --seed 3 --digits")
        .ok();
    assert!(
        csv.starts_with("moves,outcome,score,solution,difficulty\n") && csv.lines().count() == 3
    );
    folder.feed("batch --check", &csv).ok();
    let row = Vec::from_iter(csv.lines().nth(1).unwrap().split(','));
    let whole = folder
        .run(&format!("probe --json {}{}", row[0], row[3]))
        .json();
    assert_eq!((&whole["game_over"], row[4]), (&json!(true), "2"));

    let columns = &folder.run(&format!("probe --json {}", row[0])).json()["columns"];
    let wrong = (1..=7).find(|&c| !columns[c - 1].is_null() && !row[3].starts_with(&c.to_string()));
    let count = if row[1] == "draw" { 3 } else { usize::MAX };
    let right: String = row[3]
        .chars()
        .step_by(2)
        .take(count)
        .flat_map(|c| [c, '\n'])
        .collect();
    let typed = format!("{}\n9\nhint\n{right}skip\nquit\n", wrong.unwrap());
    let hint = format!("Try column {}.", &row[3][..1]);
    let parts = [
        row[0],
        "Try again.",
        &hint,
        "Solved!",
        "Puzzle 3",
        "You solved 1 puzzle, 0 with",
    ];
    folder
        .feed("play --puzzles --difficulty 2 --seed 3", typed)
        .prints(&parts)
        .says(&["no such column"])
        .ok();
    for flags in [
        "play --difficulty 1",
        "play --plies 4 --level 3",
        "play --puzzles --grid",
        "puzzles -n 1 --first o",
        "puzzles -n 1 --plies 9-3",
        "puzzles -n 1 --difficulty 6",
    ] {
        folder.run(flags).exits(2);
    }
}

#[test]
fn a_word_after_puzzles_is_not_guessed_at() {
    let run = Folder::new().run("play --puzzles 44").exits(2);
    assert!(!run.says(&["--from POSITION"]).stderr.contains("Usage"));
    let run = Folder::new().run("play --puzzles --level 3").exits(2);
    run.says(&["c4-cli play --puzzles [OPTIONS]\n"]);
}

#[test]
fn puzzles_may_be_of_the_opening_or_from_a_position() {
    let folder = Folder::new();
    for (flags, start, plies) in [("--plies 2-4", "", 2..=4), ("--from 4453", "4453", 4..=12)] {
        let csv = folder.run(&format!("puzzles -n 3 --digits {flags}")).ok();
        folder.feed("batch --check", &csv).ok();
        let games = Vec::from_iter(csv.lines().skip(1).filter_map(|row| row.split(',').next()));
        assert_eq!(games.len(), 3);
        assert!(
            games
                .iter()
                .all(|game| game.starts_with(start) && plies.contains(&game.len()))
        );
        let played = folder.feed(&format!("play --puzzles --seed 0 {flags}"), "why\nquit\n");
        played
            .prints(&[games[0], "only with column", "Line: "])
            .ok();
    }
    folder
        .run("puzzles -n 1 --from 4453 --plies 2")
        .refuses(&["from 4 to 41"]);
    folder
        .run("puzzles -n 1 --from 1212121")
        .refuses(&["finished game"]);
}

#[test]
fn each_column_has_its_replies() {
    let folder = Folder::new();
    let columns = &folder.run("probe --explain --json 4").json()["columns"];
    assert_eq!(columns[3]["replies"], json!({"legal": 7, "holding": 1}));
    assert!(
        folder.run("probe --json 4").json()["columns"][3]
            .get("replies")
            .is_none()
    );
    folder
        .run("probe --explain 4")
        .prints(&["after column 4, 1 of 7 holds"])
        .ok();
    let line = folder.run("probe --explain --json 4").ok();
    assert_eq!(folder.feed("batch --check", line).code, Some(0));
}

#[test]
fn a_drill_explains_a_mistake_and_takes_it_back() {
    let folder = Folder::new();
    let parts = [
        "Keep the win",
        "No, column 1 loses.",
        "taken back",
        "double threat",
        "You kept the win, with 1 mistake.",
        "Missed: 4455\nMoves: 4455326",
    ];
    let run = folder.feed("play --drill 4455", "1\n9\nwhy\n3\n6\n");
    run.prints(&parts).says(&["no such column"]).ok();
    // The user gets the side that wins.
    let run = folder.feed("play --drill 4", "");
    run.prints(&["first player", "The machine plays"]).ok();
    folder
        .run("play --drill 4 --side second")
        .refuses(&["--side", "other side"]);
    folder
        .run("play --drill --board 9x7 --time 0.01")
        .refuses(&["--time"]);
    folder.run("play --drill --level 3").exits(2);
}

#[test]
fn play_says_why() {
    let parts = ["Move 3, in column 5, was a mistake.", "Now: ", "Line: "];
    Folder::new()
        .feed("play 44", "5\nwhy\n")
        .prints(&parts)
        .ok();
    let parts = [
        "Move 4, in column 5, was a mistake. Column",
        "double threat",
    ];
    let run = Folder::new().feed("play 445 --seed 1", "5\n1\nwhy\n");
    run.prints(&parts).ok();
}

#[test]
fn tricky_play_is_the_same_in_every_command() {
    let folder = Folder::new();
    let line = folder
        .feed("batch --best --tricky --seed 5", "44444\n")
        .ok();
    let played = format!(
        "The machine plays {}.",
        line.trim().split_once(' ').unwrap().1
    );
    let run = folder.feed("play 44444 --side first --tricky --seed 5", "");
    run.prints(&[&played]).ok();
    let result = folder.run("match --board 5x4 --games 4 --seed 1 tricky 5");
    result.prints(&["tricky"]).ok();
    for flags in [
        "batch --tricky",
        "batch --best --tricky --level 3",
        "batch --best --seed 1",
        "play --tricky --level 3",
    ] {
        folder.run(flags).exits(2);
    }
}

#[test]
fn what_cannot_be_found_is_refused() {
    let folder = Folder::new();
    for command in ["puzzles -n 1", "play --puzzles"] {
        let run = folder.run(&format!("{command} --board 7x6-connect8"));
        run.refuses(&["no further puzzle", "shorter line"]);
    }
    // A line fits here, but each stone that would make one is blocked.
    folder
        .run("puzzles -n 1 --board 2x20")
        .refuses(&["no further puzzle"]);
    // Here it is the searches that would not end.
    let run = folder.run("puzzles -n 1 --threads 1 --board 40x1-connect8");
    run.refuses(&["no further puzzle"]);
    for flags in [
        "--board 7x6-connect8 --from play",
        "--plies 41",
        "--board 2x20 --plies 20-30",
    ] {
        let run = folder.run(&format!("sample -n 1 --decisive {flags}"));
        run.refuses(&["choose other plies"]);
    }
}

#[test]
fn a_board_without_room_for_a_line_is_drawn_without_search() {
    let folder = Folder::new();
    let probe = folder.run("probe --json --board 7x6-connect8").json();
    assert_eq!(
        (&probe["score"], &probe["searched"]),
        (&json!(0), &json!(false))
    );
    let rows = folder
        .run("sample -n 20 --from play --board 7x6-connect8-misere")
        .ok();
    assert_eq!(rows.matches(",draw,0,").count(), 20);
}
