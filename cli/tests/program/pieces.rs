//! `split`, and tables in pieces wherever a table is named.

use crate::support::{EXACT_4X4, EXACT_5X4, Folder, random_positions, text};
use std::fs;

/// A folder with `whole.c4t`, and `5x4.c4t` in pieces. Also the names of those.
fn split() -> (Folder, Vec<String>) {
    let folder = Folder::with("whole.c4t", &*EXACT_5X4);
    folder
        .run("split whole.c4t --size 100kB --out 5x4.c4t")
        .says(&["pieces"])
        .ok();
    let names = pieces(&folder);
    (folder, names)
}

#[test]
fn pieces_answer_as_the_whole_table_does() {
    let (folder, names) = split();
    let pieces = Vec::from_iter(names.iter().map(|name| folder.read(name)));
    assert!(pieces.len() > 2 && pieces.iter().all(|piece| piece.len() <= 100_000));
    assert!(pieces.concat() == *EXACT_5X4);

    let games = Vec::from_iter(random_positions(5, 4, 30).iter().map(text)).join("\n");
    let whole = folder.feed("batch --table whole.c4t", &games).ok();
    assert_eq!(folder.feed("batch --table 5x4.c4t", &games).ok(), whole);
    folder.run("probe --board 5x4 33").prints(&["5x4.c4t"]).ok();
    folder.run("verify 5x4.c4t").ok();
    for name in ["whole", "5x4"] {
        folder
            .run(&format!("trim {name}.c4t --out {name}.joined"))
            .ok();
    }
    assert!(folder.read("whole.joined") == folder.read("5x4.joined"));
    // Its own output, over itself, in other pieces.
    folder
        .run("split 5x4.c4t --size 1GB --out 5x4.c4t")
        .says(&["1 piece,"])
        .ok();
    assert_eq!(folder.feed("batch --table 5x4.c4t", &games).ok(), whole);
}

#[test]
fn a_table_that_is_not_whole_is_refused() {
    let (folder, names) = split();
    let piece = folder.read(&names[1]);
    folder.write(&names[1], &piece[1..]);
    folder
        .run("probe --table 5x4.c4t")
        .refuses(&[&names[1], "65535 bytes"]);
    fs::remove_file(folder.path(&names[1])).unwrap();
    folder
        .run("info 5x4.c4t")
        .refuses(&[&names[1], "not beside the list"]);
    folder.write(&names[1], folder.read(&names[0]));
    folder.run("verify 5x4.c4t").refuses(&["damaged"]);

    let list = String::from_utf8(folder.read("5x4.c4t")).unwrap();
    for (old, new) in [
        ("pieces 1", "pieces 2"),
        ("stem ", "stem ../"),
        ("piece 65536", "piece 0"),
    ] {
        folder.write("bad.c4t", list.replace(old, new));
        folder.run("info bad.c4t").refuses(&["the list is damaged"]);
    }
    folder
        .run("split whole.c4t --size 60kB --out p.c4t")
        .refuses(&["at least 65536 bytes"]);
}

fn pieces(folder: &Folder) -> Vec<String> {
    let mut names = folder.names();
    names.retain(|name| name.ends_with(".c4p"));
    names
}

#[test]
fn a_list_that_is_replaced_takes_its_pieces_along_and_nothing_else() {
    for (command, new_pieces) in [
        ("split whole.c4t --size 1GB", 1),
        ("split 5x4.c4t --size 1GB", 1),
        ("split 4x4.c4t --size 1GB --yes", 1),
        ("trim 5x4.c4t", 0),
        ("build --board 5x4 --values exact", 0),
    ] {
        let (folder, old) = split();
        folder.write("4x4.c4t", &*EXACT_4X4);
        let strangers = [old[0].replace(".00000", ".00099"), "5x4.0.00000.c4p".into()];
        strangers.iter().for_each(|name| folder.write(name, "kept"));
        folder.run(&format!("{command} --out 5x4.c4t")).ok();
        folder.run("verify 5x4.c4t").ok();
        let left = pieces(&folder);
        assert!(strangers.iter().all(|name| left.contains(name)));
        assert_eq!(left.len(), strangers.len() + new_pieces, "{command}");
    }
}

#[test]
fn pieces_that_another_list_has_too_are_kept() {
    let (folder, _) = split();
    folder.run("split whole.c4t --size 100kB --out twin").ok();
    folder.run("split whole.c4t --size 1GB --out 5x4.c4t").ok();
    folder.run("verify twin").ok();
    folder.run("split whole.c4t --size 1GB --out twin").ok();
    assert_eq!(pieces(&folder).len(), 1);
}

#[test]
fn the_same_split_again_mends_its_own_pieces_but_overwrites_no_other_file() {
    let (folder, names) = split();
    let again = "split whole.c4t --size 100kB --out 5x4.c4t";
    fs::remove_file(folder.path(&names[0])).unwrap();
    folder.write(&names[1], "damage");
    folder.run(again).ok();
    folder.run("verify 5x4.c4t").ok();
    assert_eq!(pieces(&folder), names);

    for name in names.iter().map(String::as_str).chain(["5x4.c4t"]) {
        fs::remove_file(folder.path(name)).unwrap();
    }
    folder.write(&names[1], "a letter");
    folder.run(again).refuses(&[&names[1], "--yes"]);
    assert_eq!(folder.names(), [&names[1], "whole.c4t"]);
    assert_eq!(folder.read(&names[1]), b"a letter");
}

#[test]
fn a_list_is_kept_as_its_table_would_be_and_a_piece_is_no_output() {
    let (folder, names) = split();
    folder
        .run("build --board 5x4")
        .refuses(&["5x4.c4t is a 5x4 table with exact values", "--yes"]);
    for command in [
        "trim 5x4.c4t",
        "split 5x4.c4t --size 1GB",
        "build --board 5x4",
    ] {
        let run = folder.run(&format!("{command} --yes --out {}", names[0]));
        run.refuses(&["the name of a piece"]);
    }
    folder.run("verify 5x4.c4t").ok();
}

#[test]
fn pieces_of_an_old_format_are_upgraded_in_place() {
    let old = include_bytes!("../../../tests/tables/v1-5x4-exact-small.c4t");
    for command in ["trim t --out t", "split t --size 64KiB --out t"] {
        let list = format!(
            "c4 table in pieces 1\nstem old\nbytes {}\npiece 65536\n",
            old.len()
        );
        let folder = Folder::with("t", list);
        for (number, piece) in old.chunks(1 << 16).enumerate() {
            folder.write(&format!("old.{number:05}.c4p"), piece);
        }
        let values = folder.run("export --ply 8 --table t").ok();
        folder.run(command).ok();
        assert_eq!(folder.run("info t --json").json()["version"], 4);
        assert_eq!(folder.run("export --ply 8 --table t").ok(), values);
        assert!(!folder.names().iter().any(|name| name.starts_with("old")));
    }
}
