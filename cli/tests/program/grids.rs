//! Grids: given to `probe`, drawn by it, and in the files of `batch`.

use crate::support::{EXACT_5X4, Folder, Run, random_positions, text};
use c4_reader::{Player, Position};

const NO_GAME: &str = "......./......./......./......./...x.../...o...";

/// A line of 42 cells with these stones.
fn cells(stones: &[(usize, char)]) -> String {
    let mut cells = ['0'; 42];
    for &(index, mark) in stones {
        cells[index] = mark;
    }
    cells.map(String::from).join(",")
}

#[test]
fn the_output_of_probe_reads_back() {
    let folder = Folder::new();
    for (width, height) in [(4, 4), (5, 3), (2, 7), (11, 1)] {
        let flags = format!("--board {width}x{height}");
        for grid in random_positions(width, height, 1).iter().step_by(2) {
            let moves: String = grid.moves().iter().map(|c| char::from(b'a' + c)).collect();
            let first = folder.run(&format!("probe {flags} {moves}")).ok();
            let again = folder.feed(&format!("probe - {flags}"), &first).ok();
            let drawing = |text: &str| text.split("\n\n").next().unwrap().replace(['[', ']'], " ");
            assert_eq!(drawing(&again), drawing(&first));
            let third = folder.feed(&format!("probe - {flags}"), &again);
            assert_eq!(third.ok(), again);
        }
    }
}

#[test]
fn a_grid_gets_a_game_or_the_word_that_there_is_none() {
    let folder = Folder::new();
    let run = folder.run("probe ....... ....... ....... ....... ...o... ..oxx..");
    run.exits(0).prints(&["Moves:   4453"]);
    let run = folder.run(&format!("probe -w {NO_GAME}"));
    run.exits(0).prints(&["no game reaches this position"]);

    let (flags, grid) = ("--board 4x4", "..../..../x.../o...");
    let object = folder.run(&format!("probe --json {flags} {grid}")).json();
    assert!(object["moves"].is_null() && object["grid"] == grid);
    let run = folder.feed(&format!("batch {flags}"), object.to_string());
    assert_eq!(run.stdout, format!("{grid} {}\n", object["score"]));
    for output in [run.ok(), object.to_string()] {
        let run = folder.feed(&format!("batch --check {flags}"), output);
        assert_eq!(run.ok(), "1 of 1 match\n");
    }
}

#[test]
fn a_doubt_names_the_flag_that_settles_it() {
    let folder = Folder::new();
    let doubtful = cells(&[(36, '1')]);
    folder
        .run(&format!("probe {doubtful}"))
        .refuses(&["--cells"]);
    for (order, moves) in [("rows", "2"), ("columns", "7")] {
        let run = folder.run(&format!("probe --json {doubtful} --cells {order}"));
        assert_eq!(run.json()["moves"], moves);
    }
    let upwards = cells(&[(3, '1')]);
    folder
        .run(&format!("probe {upwards}"))
        .refuses(&["--cells rows-up"]);
    let run = folder.run(&format!("probe --json {upwards} --cells rows-up"));
    assert_eq!(run.json()["moves"], "4");

    let both = "probe --board 3x2 --zero-based 010221";
    folder.run(both).refuses(&["--grid"]);
    let run = folder.run(&format!("{both} --grid"));
    run.exits(0).prints(&["| .  X  . |\n| O  O  X |"]);
    let run = folder.feed("probe -", "......\n".repeat(5));
    run.refuses(&["--board 6x5"]);
}

#[test]
fn the_grids_of_a_file_are_all_in_one_order() {
    let folder = Folder::new();
    let doubtful = cells(&[(36, '1')]);
    let (by_rows, by_columns) = (cells(&[(38, '1')]), cells(&[(18, '1')]));
    let batch = |lines: &[&str]| {
        folder.write("in", lines.join("\n"));
        folder.run("batch in --json")
    };
    let moves = |run: Run| -> Vec<_> {
        let replies = run.stdout.lines().map(|line| line.parse().unwrap());
        let moves = |reply: serde_json::Value| reply["moves"].as_str().unwrap_or("-").to_owned();
        replies.map(moves).collect()
    };
    assert_eq!(moves(batch(&[&doubtful, &by_rows])), ["2", "4"]);
    assert_eq!(moves(batch(&[&by_columns, &doubtful])), ["4", "7"]);
    assert_eq!(moves(batch(&[&doubtful, &doubtful])), ["-", "-"]);
    let mixed = batch(&[&by_columns, &by_rows, &by_rows, &doubtful]);
    assert_eq!(moves(mixed), ["-", "4", "4", "2"]);
}

#[test]
fn batch_reads_drawings_that_are_set_apart() {
    let folder = Folder::new();
    let games: Vec<_> = random_positions(4, 4, 1).iter().map(text).collect();
    let probe = |game| folder.run(&format!("probe --board 4x4 {game}")).ok();
    let drawings: Vec<_> = games.iter().map(probe).collect();
    let scores = |input: String| -> Vec<_> {
        let output = folder.feed("batch --board 4x4", input).ok();
        let score = |line: &str| line.split_once(' ').unwrap().1.to_owned();
        output.lines().map(score).collect()
    };
    assert_eq!(scores(drawings.concat()), scores(games.join("\n")));

    let empty = "[[0 0 0 0]\n [0 0 0 0]\n [0 0 0 0]\n [0 0 0 0]]\n";
    assert_eq!(scores(empty.repeat(2)), ["0", "0"]);
}

#[test]
fn rows_of_a_grid_are_never_scored_as_games() {
    let folder = Folder::new();
    let floating = "0000000\n0000000\n0000000\n0001000\n0000000\n0021200\n";
    let run = folder.feed("batch --zero-based", floating);
    run.refuses(&["floats"]);
    let taller = "0000000\n".repeat(6) + "0021100\n";
    let run = folder.feed("batch --zero-based", taller);
    run.refuses(&["7 rows of 7"]);

    let both = "0001\n0002\n0021\n0112\n";
    let run = folder.feed("batch --board 4x4 --zero-based", both);
    run.refuses(&["games or the rows of a grid", "--grid"]);
    let run = folder.feed("batch --board 4x4 --zero-based --grid --json", both);
    assert_eq!(run.json()["ply"], 7);
}

#[test]
fn a_file_of_random_boards_reads_back_in_every_form() {
    let folder = Folder::with("t", &*EXACT_5X4);
    let position = |moves: &str| Position::from_moves("5x4".parse().unwrap(), moves).unwrap();
    let games: Vec<_> = random_positions(5, 4, 30).iter().map(text).collect();
    let positions: Vec<_> = games.iter().map(|game| position(game)).collect();
    let by_rows: Vec<_> = (0..20).map(|n| (n % 5, 3 - n / 5)).collect();
    let by_columns: Vec<_> = (0..20).map(|n| (n / 4, n % 4)).collect();
    for (header, record, gap, marks) in [
        ("", "@", "", ["0", "1", "2"]),
        ("", "@,draw", ",", ["b", "x", "o"]),
        ("", "{\"board\": [@]}", ", ", ["0", "1", "2"]),
        ("id,board\n", "1,\"[@]\"", " ", ["0.", "1.", "-1."]),
        ("board\tnote\n", "@\t", "", ["⚪", "🔴", "🟡"]),
    ] {
        for order in [&by_rows, &by_columns] {
            let line = |position: &Position| {
                let mark = |&(column, row)| match position.cell(column, row) {
                    None => marks[0],
                    Some(Player::First) => marks[1],
                    Some(Player::Second) => marks[2],
                };
                let cells: Vec<_> = order.iter().map(mark).collect();
                record.replace('@', &cells.join(gap)) + "\n"
            };
            let lines: String = positions.iter().map(line).collect();
            folder.write("in", format!("{header}{lines}"));
            let read = |reply: &str| {
                let reply: serde_json::Value = reply.parse().unwrap();
                position(reply["moves"].as_str().unwrap())
            };
            let replies = folder.run("batch in -t t --json").ok();
            let found: Vec<_> = replies.lines().map(read).collect();
            assert_eq!(found, positions, "{record}");
        }
    }
}
