//! `info`, `verify` and `trim`, and what every command makes of a file that is not a sound table.

use crate::support::{EXACT_4X4, EXACT_5X4, Folder};

fn all_refuse(folder: &Folder, parts: &[&str]) {
    // The engine opens the first, and the builder the others.
    for arguments in ["probe --table t", "info t", "verify t", "trim t --out u"] {
        folder.run(arguments).refuses(parts);
    }
    assert!(folder.names().iter().all(|name| name == "t"));
}

#[test]
fn what_is_no_table_is_named_for_what_it_is() {
    let folder = Folder::new();
    all_refuse(&folder, &["cannot open the table t"]);
    std::fs::create_dir(folder.path("t")).unwrap();
    all_refuse(&folder, &["t is a directory"]);
    all_refuse(&Folder::with("t", ""), &["t: not a c4 table"]);
}

#[test]
fn a_cut_off_table_is_refused_with_both_lengths() {
    let (whole, half) = (EXACT_4X4.len(), EXACT_4X4.len() / 2);
    let lengths = format!("expected {whole} bytes, found {half}");
    all_refuse(
        &Folder::with("t", &EXACT_4X4[..half]),
        &["cut off", &lengths],
    );
}

#[test]
fn a_newer_version_says_to_upgrade() {
    let mut bytes = EXACT_4X4.clone();
    bytes[8] += 1;
    all_refuse(&Folder::with("t", bytes), &["version 5", "upgrade"]);
}

#[test]
fn damage_is_named_by_its_ply() {
    let mut bytes = EXACT_4X4.clone();
    let board = "4x4".parse().unwrap();
    let block = c4_reader::format::index::locate(&&bytes[..], board, 0).unwrap();
    bytes[block.start as usize] ^= 1;
    let folder = Folder::with("t", bytes);
    for arguments in ["verify t", "batch --table t", "trim t --out t"] {
        let run = folder.feed(arguments, "\n");
        run.refuses(&["t: the table is damaged in ply 0"]);
    }
    // The records before the damage still get their answers.
    folder.write("in", "11223\n[]\n11223\n");
    let run = folder.run("batch in --table t --threads 3").exits(1);
    assert_eq!(run.says(&["error: t: "]).stdout.lines().count(), 1);
}

#[test]
fn info_describes_the_table_and_its_plies() {
    let folder = Folder::with("t", &*EXACT_5X4);
    let run = folder.run("info t").exits(0);
    run.prints(&["5x4", "version 4", "exact values of plies 0-"]);
    let info = folder.run("info t --json").json();
    assert_eq!(info["board"], "5x4");
    assert_eq!(info["values"], "exact");
    assert_eq!(info["bytes"], EXACT_5X4.len());
    let plies = info["plies"].as_array().unwrap().iter();
    let bytes: u64 = plies.map(|ply| ply["bytes"].as_u64().unwrap()).sum();
    let header = c4_reader::format::header::len("5x4".parse().unwrap());
    let file_len = c4_reader::format::sector::file_len(header + bytes);
    assert_eq!(file_len, EXACT_5X4.len() as u64);
    assert!(info["nodes"].as_u64().unwrap() > 0);
}

#[test]
fn an_old_table_is_told_how_to_upgrade_and_that_works() {
    let folder = Folder::with(
        "t",
        include_bytes!("../../../tests/tables/v1-4x4-exact.c4t"),
    );
    let values = folder.run("export --ply 7 --table t").ok();
    for command in ["info t", "verify t"] {
        folder
            .run(command)
            .says(&["`c4-cli trim t --out t` upgrades"])
            .ok();
    }
    folder.run("trim t --out t").ok();
    for command in ["info t", "verify t"] {
        assert_eq!(folder.run(command).exits(0).stderr, "");
    }
    assert_eq!(folder.run("export --ply 7 --table t").ok(), values);
    folder
        .run("trim --help")
        .prints(&["the same values in the newest format"]);
}

#[test]
fn trim_may_replace_its_own_input() {
    let folder = Folder::with("t", &*EXACT_5X4);
    folder.run("trim t --max-ply 9 --values wdl --out u").ok();
    let run = folder.run("trim t --max-ply 9 --values wdl --out t --yes");
    run.says(&["wdl values of plies 0-9"]).ok();
    assert!(folder.read("t") == folder.read("u"));
    folder.run("verify t").exits(0).prints(&["t: ok"]);
    assert_eq!(folder.names(), ["t", "u"]);
}

#[test]
fn trim_keeps_to_a_size_and_refuses_the_impossible() {
    let folder = Folder::with("t", &*EXACT_5X4);
    folder.run("trim t --max-size 20kB --values wdl -o u").ok();
    assert!((10_000..=20_000).contains(&folder.read("u").len()));
    let run = folder.run("trim t --max-size 10 -o v");
    run.refuses(&["smallest table"]);
    let run = folder.run("trim u --values exact -o v");
    run.refuses(&["u: the table holds only win, draw and loss"]);
}
