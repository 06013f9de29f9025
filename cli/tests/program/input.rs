//! Positions as arguments and on standard input. The crates that read them test their many forms.

use crate::support::{Folder, Run};

#[test]
fn what_people_type_has_its_right_result() {
    let folder = Folder::new();
    for row in include_str!("../../../tests/inputs/typed.tsv")
        .lines()
        .skip(1)
    {
        let (text, answer) = row.split_once('\t').unwrap();
        let run = folder.run(&format!("probe --json {text}"));
        match answer.strip_prefix("refused") {
            Some(cause) => run.refuses(&[cause.trim_start_matches([':', ' '])]),
            None => assert_eq!(run.json()["score"].to_string(), answer, "{text}"),
        }
    }
}

#[test]
fn a_bad_record_costs_only_itself_and_is_named_by_its_line() {
    let folder = Folder::new();
    let rows = "Title\nmoves,note\n44,\"two\nlines\"\n48,\n\"4,open\n4455,\n";
    let run = folder.feed("batch", rows).exits(1);
    let run = run.says(&["line 5: move 2", "line 6: a quote is not closed"]);
    assert_eq!(run.stdout, "44 1\n4455 18\n");

    let objects = "{\"moves\": \"4\n{\"moves\": \"44\"}\n4453\n{\"moves\": \"4455\"}";
    let run = folder.feed("batch", objects).exits(1);
    let run = run.says(&["line 1: this is not one JSON", "line 3: "]);
    assert_eq!(run.stdout, "44 1\n4455 18\n");
}

#[test]
fn an_argument_of_the_wrong_kind_is_named_with_its_remedy() {
    let folder = Folder::with("game.txt", "4455");
    for command in ["probe", "review", "play", "batch"] {
        let run = folder.run(&format!("{command} 6x5.c4t"));
        run.refuses(&["--table 6x5.c4t"]);
    }
    folder.run("batch gone").refuses(&["cannot open gone"]);
    folder.run("batch .").refuses(&["is a directory"]);
    folder.run("probe 6x5 44").refuses(&["--board 6x5"]);
    folder.run("probe game.txt").refuses(&["- < game.txt"]);
}

#[test]
fn standard_input_holds_one_position() {
    let folder = Folder::new();
    let expected = folder.run("probe --json 4455").json();
    let coloured = Run::of(folder.command("probe 4455").env("CLICOLOR_FORCE", "1"));
    for text in [
        "1. d1 d2\r\n2. e1 e2\r\n",
        &expected.to_string(),
        &coloured.ok(),
    ] {
        let found = folder.feed("probe - --json", text).json();
        assert_eq!(found["columns"], expected["columns"]);
    }
    assert_eq!(folder.feed("review - --json", "44").json()["game"], "44");
    folder.run("probe -").refuses(&["is empty"]);
    for many in ["4455\n44\n".to_owned(), "4455\n".repeat(20_000)] {
        let run = folder.feed("probe -", many);
        run.refuses(&["`batch` reads many"]);
    }
}

#[test]
fn the_output_of_probe_reads_back() {
    let folder = Folder::new();
    for (board, game) in [
        ("4×4", "bcb"),
        ("2X7", "aab"),
        ("11x2", "kb"),
        ("4x4-misere", "ab"),
    ] {
        let first = folder.run(&format!("probe --board {board} {game}")).ok();
        let again = folder
            .feed(&format!("probe - --board {board}"), &first)
            .ok();
        let drawing = |text: &str| text.split("\n\n").next().unwrap().replace(['[', ']'], " ");
        assert_eq!(drawing(&again), drawing(&first));
        // Drawings with their values may follow one another.
        let both = folder
            .feed(&format!("batch --board {board}"), first + &again)
            .ok();
        assert_eq!(both, both[..both.len() / 2].repeat(2));
    }
}

#[test]
fn explained_positions_read_back() {
    let folder = Folder::new();
    let positions = crate::support::random_positions(5, 4, 3);
    let explained = |grid| {
        folder
            .run(&format!(
                "probe --explain --board 5x4 {}",
                crate::support::text(grid)
            ))
            .ok()
    };
    let read = folder
        .feed(
            "batch --board 5x4",
            String::from_iter(positions.iter().map(explained)),
        )
        .ok();
    let mut minimax = c4_tests::minimax::Minimax::default();
    let scores = positions.iter().map(|grid| minimax.score(grid).to_string());
    assert!(
        scores.eq(read.lines().filter_map(|line| line.rsplit(' ').next())),
        "{read}"
    );
}

#[test]
fn a_grid_gets_a_game_or_the_word_that_there_is_none() {
    let folder = Folder::new();
    let run = folder.run("probe ....... ....... ....... ....... ...o... ..oxx..");
    run.exits(0).prints(&["Moves:   4453"]);

    let (flags, grid) = ("--board 4x4", "..../..../x.../o...");
    let run = folder
        .run(&format!("probe {flags} --first x {grid}"))
        .exits(0);
    let drawing = run.prints(&["none was found that reaches"]).stdout;
    let object = folder
        .feed(&format!("probe - --json {flags}"), drawing)
        .json();
    assert!(object["moves"].is_null() && object["grid"] == grid);
    let run = folder.feed(&format!("batch {flags}"), object.to_string());
    assert_eq!(run.stdout, format!("{grid} x {}\n", object["score"]));
    for output in [run.ok(), object.to_string()] {
        let run = folder.feed(&format!("batch --check {flags}"), output);
        assert_eq!(run.ok(), "1 of 1 match\n");
    }
}

#[test]
fn a_doubt_names_the_flag_that_settles_it() {
    let folder = Folder::new();
    for (position, advice, flag, moves) in [
        ("0,0,0,0,1,0", "--cells", "--cells rows", "2"),
        ("0,0,0,0,1,0", "--cells", "--cells columns", "3"),
        ("0,1,0,0,0,0", "--cells rows-up", "--cells rows-up", "2"),
        ("--zero-based 010221", "--grid", "--grid --first 2", "1102"),
    ] {
        let probe = format!("probe --json --board 3x2 {position}");
        folder.run(&probe).refuses(&[advice]);
        let run = folder.run(&format!("{probe} {flag}"));
        assert_eq!(run.json()["moves"], moves, "{flag}");
    }
    let run = folder.feed("probe -", "......\n".repeat(5));
    run.refuses(&["--board 6x5"]);
}
