//! `strategy`: making a file, checking it, and what is refused.

use crate::support::{EXACT_4X4, Folder, Run, table};
use c4_reader::Values;

const MAKE: &str = "strategy --table t --budget 40 --memory 128 --out";

#[test]
fn a_strategy_is_the_same_on_any_threads_and_passes_its_check() {
    let folder = Folder::with("t", &*EXACT_4X4);
    let described = "for both sides on 4x4, at 40 nodes a move and 128 bytes of memory";
    let made = folder.run(&format!("{MAKE} s"));
    assert_eq!(made.says(&["Wrote s", described]).ok(), "");
    let first = folder.read("s");
    let mut again = folder.command(&format!("{MAKE} s"));
    let again = Run::of(again.env("RAYON_NUM_THREADS", "5"));
    again.ok();
    assert_eq!(folder.read("s"), first);
    assert_eq!(folder.names(), ["s", "t"]);

    let checked = folder
        .run("strategy --table t --check s")
        .says(&[described]);
    let sides = ["first player it keeps", "second player it keeps", " 0 lost"];
    checked.prints(&sides).ok();
}

#[test]
fn a_strategy_replaces_only_one_whose_moves_it_has() {
    let folder = Folder::with("t", &*EXACT_4X4);
    folder.write("3x3", table("3x3", Values::Outcomes));
    folder.run(&format!("{MAKE} s --side first")).ok();
    folder.run(&format!("{MAKE} s")).ok();
    let both = folder.read("s");
    for (command, lost) in [
        (format!("{MAKE} s --side first"), "the other side"),
        (format!("{MAKE} s").replace("40", "50"), "those limits"),
        (format!("{MAKE} s").replace(" t ", " 3x3 "), "all of it"),
    ] {
        folder
            .run(&command)
            .refuses(&["s is a 4x4 strategy for both sides", lost, "--yes"]);
        assert_eq!(folder.read("s"), both);
    }
    folder.run("strategy --table t --check s --yes").exits(2);
}

#[test]
fn the_longest_searches_are_listed_as_games() {
    let folder = Folder::with("t", &*EXACT_4X4);
    folder.run(&format!("{MAKE} s --side second")).ok();
    let listed = folder.run("strategy --table t --check s --longest").ok();
    let split = |line| str::split_once(line, ' ').unwrap();
    let (games, nodes): (Vec<_>, Vec<_>) = listed.lines().map(split).unzip();
    let nodes: Vec<u32> = nodes.iter().map(|n| n.parse().unwrap()).collect();
    assert!(nodes.is_sorted_by(|a, b| a >= b) && (30..=40).contains(&nodes[0]));
    assert!(games.iter().all(|game| game.len() % 2 == 1));
    let scored = folder.feed("batch --table t", games.join("\n")).ok();
    assert_eq!(scored.lines().count(), games.len());
}

#[test]
fn a_strategy_that_cannot_be_made_is_refused_with_nothing_written() {
    let folder = Folder::with("t", &*EXACT_4X4);
    folder.run("trim t --max-ply 4 --out short").ok();
    let cases: [(_, &[_]); 7] = [
        (
            "--table short --out s",
            &["short", "full table", "--board 4x4"],
        ),
        ("--table missing --out s", &["missing"]),
        ("--table t --out t", &["t is the table"]),
        ("--table t --out .", &["not a regular file"]),
        ("--table t --out no/s", &["cannot write no/s"]),
        ("--table t --out s --budget 0", &["from 1 to"]),
        ("--table t --out s --memory 1G", &["at most 256 MiB"]),
    ];
    for (arguments, parts) in cases {
        folder.run(&format!("strategy {arguments}")).refuses(parts);
    }
    folder.run("strategy --table t").exits(2);
    folder.run("strategy --table t --out s --check s").exits(2);
    assert_eq!(folder.names(), ["short", "t"]);
    assert_eq!(folder.read("t"), *EXACT_4X4);
}

#[test]
fn the_check_refuses_damage_and_another_board() {
    let folder = Folder::with("t", &*EXACT_4X4);
    folder.write("3x3", table("3x3", Values::Outcomes));
    folder.run(&format!("{MAKE} s")).ok();
    folder.write("cut", &folder.read("s")[..100]);
    let check = |arguments| folder.run(&format!("strategy {arguments}"));
    check("--table t --check cut").refuses(&["cut", "damaged"]);
    check("--table t --check t").refuses(&["not a c4 strategy"]);
    check("--table t --check missing").refuses(&["cannot read the strategy missing"]);
    check("--table 3x3 --check s").refuses(&["is for 4x4", "table is for 3x3"]);
}
