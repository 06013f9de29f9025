//! Connect-K, the cylinder and misère: in the names of tables, and in the program's words.

use crate::support::Folder;

#[test]
fn a_table_carries_its_rules_through_every_command() {
    let (folder, board) = (Folder::new(), "4x3-connect3-cylinder-misere");
    let name = format!("{board}.c4t");
    let probe = || {
        folder
            .run(&format!("probe 121 --json --board {board}"))
            .json()
    };
    let searched = probe();
    folder
        .run(&format!("build --board {board} --values exact"))
        .ok();
    assert!(probe()["table"] == name && probe()["columns"] == searched["columns"]);
    folder.run(&format!("verify {name}")).ok();
    folder.run(&format!("trim {name} --layout small -o t")).ok();
    assert_eq!(folder.run("info t --json").json()["board"], board);
    let run = folder.run("probe -t t").exits(0);
    run.prints(&[
        "Rules:",
        "3 in a row loses",
        "from the right edge into the left",
    ]);
    folder.run("probe -t t --board 4x3").refuses(&[board]);
    folder.run("strategy -t t -o s").refuses(&["plain rules"]);
}

#[test]
fn in_misere_the_side_that_completes_a_line_loses() {
    let folder = Folder::new();
    let ending = "second player (O) won, since the other completed 4 in a row on move 7.";
    for command in ["probe", "review"] {
        let run = folder.run(&format!("{command} 1212121 --board 4x4-misere"));
        run.exits(0).prints(&[ending]);
        let run = folder.run(&format!("{command} 1212121 --board 4x4-misere --json"));
        assert_eq!(run.json()["winner"], "second");
    }
    let run = folder
        .feed("play 121212 --board 4x4-misere", "1\n")
        .exits(0);
    run.prints(&["4 in a row loses", ending, "The machine wins."]);
}

#[test]
fn rules_that_cannot_be_had_are_refused() {
    let folder = Folder::new();
    let run = folder.run("count --board 4x4-misere");
    run.refuses(&["only the plain rules", "--census"]);
    folder.run("count --board 2x2-connect4").ok();
    let run = folder.run("probe --board 7x6-torus");
    run.exits(2).says(&["-cylinder"]);
    let run = folder.run("probe --board 3x6-cylinder");
    run.refuses(&["columns"]);
}
