//! `batch`: its output forms against minimax, bad lines, `--check` and `--json`.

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
        // A file is answered in runs and on threads, and a pipe line by line.
        let batch = |flags, input| {
            let piped = folder.feed(&format!("batch {source} {flags}"), input).ok();
            folder.write("in", input);
            let run = folder.run(&format!("batch in --threads 3 {source} {flags}"));
            assert_eq!(run.ok(), piped, "{source} {flags}");
            piped
        };
        assert_eq!(batch("", &input), exact, "{source}");
        assert_eq!(batch("-w", &input), weak, "{source}");
        assert_eq!(batch("-a", &input), all, "{source}");
        assert_eq!(batch("-a -w", &input), all_weak, "{source}");
        let summary = format!("{0} of {0} match\n", positions.len());
        assert_eq!(batch("--check", &exact), summary, "{source}");
        assert_eq!(batch("--check", &all), summary, "{source}");
        assert_eq!(batch("--check -w", &all_weak), summary, "{source}");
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

#[test]
fn check_reads_back_whatever_is_written_about_moves_in_any_form() {
    let folder = Folder::with("t", &*EXACT_5X4);
    let games: Vec<_> = random_positions(5, 4, 12).iter().map(text).collect();
    let summary = format!("{0} of {0} match\n", games.len());
    for (gap, end) in [
        ("", ""),
        (" ", ""),
        (", ", ""),
        ("-", ""),
        (" ", " # game 2"),
    ] {
        let line = |game: &String| {
            let moves: Vec<_> = game.chars().map(String::from).collect();
            let end = if game.is_empty() { "" } else { end };
            format!("{}{end}\n", moves.join(gap))
        };
        let input: String = games.iter().map(line).collect();
        for (flags, weak) in [
            ("", ""),
            ("-a", ""),
            ("-a", "-w"),
            ("--json", ""),
            ("--json -a", ""),
            ("--json -a -w", ""),
        ] {
            let output = folder.feed(&format!("batch -t t {flags} {weak}"), &input);
            let run = folder.feed(&format!("batch -t t --check {weak}"), output.ok());
            assert_eq!(run.ok(), summary, "{gap:?} {flags} {weak}");
        }
    }
    for flags in ["--ply 0", "--ply 2 -w", "--ply 2"] {
        let rows = folder.run(&format!("export -t t {flags}")).ok();
        let summary = format!("{0} of {0} match\n", rows.lines().count() - 1);
        assert_eq!(folder.feed("batch -t t --check", rows).ok(), summary);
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
    let folder = Folder::with("t", &*EXACT_5X4);
    let games = ["", "3323", "1111", "1212121"];
    for (flags, weak) in [("", ""), ("-a", ""), ("", "-w"), ("-a", "-w")] {
        let run = folder.feed(
            &format!("batch -t t --json {flags} {weak}"),
            games.join("\n"),
        );
        let replies = run.ok();
        assert_eq!(replies.lines().count(), games.len());
        for ((line, game), reply) in (1..).zip(games).zip(replies.lines()) {
            let mut expected = folder
                .run(&format!("probe -t t --json {weak} {game}"))
                .json();
            expected["line"] = line.into();
            if flags.is_empty() {
                expected.as_object_mut().unwrap().remove("columns");
            }
            assert_eq!(reply, expected.to_string());
        }
    }
    let replies = folder.feed("batch -t t --json", "1212121\n6\n").exits(1);
    let run = folder.feed("batch -t t --check", replies.stdout);
    assert_eq!(run.ok(), "1 of 1 match\n");
}

#[test]
fn check_in_json_says_of_each_record_whether_it_matches() {
    let run = Folder::new().feed("batch --check --json", "4455 18\n4455 3\n4455\n");
    let run = run.exits(1).says(&["1 of 2 match; 1 bad line"]);
    let parts = ["\"matches\":true", "\"matches\":false", "\"error\""];
    assert_eq!(run.stdout.lines().count(), parts.len());
    for (reply, part) in run.stdout.lines().zip(parts) {
        assert!(reply.contains(part), "{reply}");
    }
}
