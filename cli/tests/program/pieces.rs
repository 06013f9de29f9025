//! `split`, and tables in pieces wherever a table is named.

use crate::support::{EXACT_5X4, Folder, random_positions, text};
use std::fs;

/// A folder with `whole.c4t`, and `5x4.c4t` in pieces. Also the names of those.
fn split() -> (Folder, Vec<String>) {
    let folder = Folder::with("whole.c4t", &*EXACT_5X4);
    folder
        .run("split whole.c4t --size 100kB --out 5x4.c4t")
        .says(&["pieces"])
        .ok();
    let mut names = folder.names();
    names.retain(|name| name.ends_with(".c4p"));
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
