//! `batch`: its output forms against minimax, bad lines, `--check` and `--json`.

use crate::support::{EXACT_4X4, Folder, column_scores, each, random_positions, text};
use c4_tests::minimax::Minimax;
use serde_json::json;

#[test]
fn every_form_equals_minimax_from_a_file_and_from_a_pipe() {
    let (positions, mut minimax) = (random_positions(4, 4, 10), Minimax::default());
    let [mut input, mut exact, mut weak, mut all, mut all_weak] = [const { String::new() }; 5];
    for grid in &positions {
        let (moves, score) = (text(grid), minimax.score(grid));
        let columns = column_scores(grid, 4, &mut minimax);
        let numbers = |number: fn(i32) -> i32| {
            let word = |own: &Option<i8>| format!(" {}", own.map_or(-1000, |s| number(s.into())));
            String::from_iter(columns.iter().map(word))
        };
        // A file skips an empty line.
        let moves = if moves.is_empty() { "[]".into() } else { moves };
        input += &format!("{moves}\n");
        exact += &format!("{moves} {score}\n");
        weak += &format!("{moves} {}\n", score.signum());
        all += &format!("{moves}{}\n", numbers(|score| score));
        all_weak += &format!("{moves}{}\n", numbers(i32::signum));
    }
    assert!(all.contains("-1000"));

    let folder = Folder::with("t", &*EXACT_4X4);
    let summary = format!("{0} of {0} match\n", positions.len());
    for (flags, input, output) in [
        ("", &input, &exact),
        ("-w", &input, &weak),
        ("-a", &input, &all),
        ("-a -w", &input, &all_weak),
        ("--check", &exact, &summary),
        ("--check", &all, &summary),
        ("--check -w", &all_weak, &summary),
    ] {
        // A file is answered in runs and on threads, and a pipe line by line.
        folder.write("in", input);
        let file = folder.run(&format!("batch in --threads 3 --board 4x4 {flags}"));
        let pipe = folder.feed(&format!("batch -t t {flags}"), input);
        assert_eq!([&file.ok(), &pipe.ok()], [output; 2], "{flags}");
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
    let run = folder.run("batch --check");
    run.refuses(&["no `moves score` line"]);
}

#[test]
fn check_reads_back_whatever_is_written_about_moves_in_any_form() {
    let folder = Folder::with("t", &*EXACT_4X4);
    let games = Vec::from_iter(random_positions(4, 4, 5).iter().map(text));
    for (gap, end, flags, weak) in [
        (" ", "", "", ""),
        (" ", "", "-a", "-w"),
        (", ", "", "-a", ""),
        ("-", "", "", ""),
        (" ", " # game 2", "-a", ""),
        ("", "", "--json", ""),
        ("", "", "--json -a", ""),
        ("", "", "--json -a -w", ""),
    ] {
        let line = |game: &String| {
            let moves = Vec::from_iter(game.chars().map(String::from)).join(gap);
            format!("{moves}{}\n", if game.is_empty() { "" } else { end })
        };
        let input: String = games.iter().map(line).collect();
        let output = folder.feed(&format!("batch -t t {flags} {weak}"), input);
        let run = folder.feed(&format!("batch -t t --check {weak}"), output.ok());
        assert_eq!(run.stdout, format!("{0} of {0} match\n", games.len()));
        assert_eq!(run.stderr, "", "{gap:?} {flags} {weak}");
    }
}

#[test]
fn check_finds_a_wrong_value_wherever_it_stands() {
    let folder = Folder::new();
    let columns = "the columns are -5 -5 -2 -3 -4 -2 -2";
    let table = "moves,outcome,score,c1,c2,c3,c4,c5,c6,c7\n4453";
    let object = folder.feed("batch --json -a", "4453").ok();
    for (input, message) in [
        ("4453 -5 -5 -2 -3 -4 -2 -3".to_owned(), columns),
        ("4453 1 2 2 3 1 2 1".to_owned(), columns),
        ("4453 -1000 -5 -2 -3 -4 -2 -2".to_owned(), columns),
        ("4453 -3 # by hand".to_owned(), "the score is -2"),
        ("4453,win,-2".to_owned(), "the outcome is loss"),
        (format!("{table},draw,-2,-5,-5,-2,-3,-4,-2,-2"), "not draw"),
        (
            format!("{table},loss,-1,-5,-5,-2,-3,-4,-2,-2"),
            "-2, not -1",
        ),
        (format!("{table},loss,-2,-5,,-2,-3,-4,-2,-2"), columns),
        (object.replace("-4", "-3"), columns),
        (r#"{"moves": "4453", "outcome": 1}"#.to_owned(), "not win"),
    ] {
        let run = folder.feed("batch --check", input).exits(1);
        run.prints(&[message, "\n0 of 1 match\n"]);
    }
}

#[test]
fn json_has_the_keys_of_probe_and_answers_a_finished_game() {
    let folder = Folder::with("t", &*EXACT_4X4);
    for (flags, weak, game) in [("", "", "1111"), ("-a", "-w", "2"), ("-a", "", "1212121")] {
        let reply = folder.feed(&format!("batch -t t --json {flags} {weak}"), game);
        let probe = folder.run(&format!("probe -t t --json {weak} {game}"));
        let mut expected = probe.json();
        expected["line"] = 1.into();
        if flags.is_empty() {
            expected.as_object_mut().unwrap().remove("columns");
        }
        assert_eq!(reply.json(), expected);
    }
    let replies = folder.feed("batch -t t --json", "1212121\n6\n").exits(1);
    let run = folder.feed("batch -t t --check", replies.stdout);
    assert_eq!(run.ok(), "1 of 1 match\n");
}

#[test]
fn check_in_json_says_of_each_record_whether_it_matches() {
    let run = Folder::new().feed("batch --check --json", "4455 18\n4455 3\n4455\n");
    let run = run.exits(1).says(&["1 of 2 match; 1 bad line"]);
    assert_eq!(each(&run.objects(), "matches"), json!([true, false, null]));
    assert!(run.objects()[2]["error"].is_string());
}
