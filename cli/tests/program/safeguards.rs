//! What keeps a user from losing work or waiting in the dark: the question before a file is replaced,
//! last words on Ctrl-C, a table that is cut short while open, and signs of life.

use crate::{
    support::{EXACT_4X4, EXACT_5X4, Folder, Run},
    unix::{Process, terminal},
};
use std::{
    fs::File,
    io::{BufRead, BufReader, Read, Write},
    os::unix::process::ExitStatusExt,
};

/// Reads lines up to one that has `part`, and returns them.
fn read_until(stream: &mut impl BufRead, part: &str) -> String {
    let mut text = String::new();
    while !text.contains(part) {
        assert_ne!(
            stream.read_line(&mut text).unwrap(),
            0,
            "no {part:?} in {text:?}"
        );
    }
    text
}

/// Runs a command on a terminal at which `answer` has been typed. Gives its status and its screen.
fn on_terminal(folder: &Folder, arguments: &str, answer: &str) -> (Option<i32>, String) {
    let (mut user, program) = terminal();
    user.write_all(answer.as_bytes()).unwrap();
    let mut command = folder.command(arguments);
    command.stdin(program.try_clone().unwrap()).stderr(program);
    let mut child = command.spawn().unwrap();
    drop(command);
    let mut screen = Vec::new();
    // Linux reports the end of a terminal as an error.
    let _ = user.read_to_end(&mut screen);
    (
        child.wait().unwrap().code(),
        String::from_utf8(screen).unwrap(),
    )
}

#[test]
fn a_terminal_is_asked_before_anything_is_lost() {
    for command in [
        "build --board 4x4 --out t",
        "trim source --max-ply 2 --out t",
        "split source --size 1GB --out t",
        "strategy --table source --budget 40 --out t",
    ] {
        for old in [&EXACT_4X4[..], b"a letter"] {
            let folder = Folder::with("t", old);
            folder.write("source", &*EXACT_5X4);
            let (status, screen) = on_terminal(&folder, command, "\n");
            assert_eq!(status, Some(1), "{screen}");
            assert!(screen.contains("Replace it?") && screen.contains("would lose"));
            assert!(folder.read("t") == old);
            assert_eq!(folder.names(), ["source", "t"]);

            assert_eq!(on_terminal(&folder, command, "y\n").0, Some(0));
            assert!(folder.read("t") != old);
        }
    }
}

#[test]
fn a_script_is_refused_unless_it_says_yes() {
    for command in [
        "build --board 4x4",
        "build --board 4x3 --values exact --out 4x4.c4t",
        "build --board 4x4 --out other --census 4x4.c4t",
        "trim source --out 4x4.c4t",
        "trim 4x4.c4t --max-ply 9 --out 4x4.c4t",
        "split source --size 1GB --out 4x4.c4t",
        "strategy --table source --budget 40 --out 4x4.c4t",
    ] {
        let folder = Folder::with("4x4.c4t", &*EXACT_4X4);
        folder.write("source", &*EXACT_5X4);
        let holds = "error: 4x4.c4t is a 4x4 table with exact values of plies 0-16";
        let run = folder.feed(command, "y\n");
        assert!(run.stderr.starts_with(holds), "{run:?}");
        run.refuses(&["would lose", "--yes"]);
        assert!(folder.read("4x4.c4t") == *EXACT_4X4);
        assert_eq!(folder.names(), ["4x4.c4t", "source"]);
        folder.run(&format!("{command} --yes")).ok();
        assert!(folder.read("4x4.c4t") != *EXACT_4X4);
    }
}

#[test]
fn one_question_names_every_loss() {
    let folder = Folder::with("t", "a letter");
    folder.write("c", "another");
    let (status, screen) = on_terminal(&folder, "build --board 2x1 --out t --census c", "y\n");
    assert_eq!(status, Some(0), "{screen}");
    assert!(screen.contains("t is a file of 8") && screen.contains("c is a file of 7"));
}

#[test]
fn nobody_is_asked_with_yes_or_if_nothing_is_lost() {
    let folder = Folder::with("t", "");
    for flags in ["", "", "--values exact", "--yes"] {
        let command = format!("build --board 4x4 --out t {flags}");
        let (status, screen) = on_terminal(&folder, &command, "n\n");
        assert_eq!(status, Some(0), "{screen}");
    }
}

#[test]
fn a_build_ends_with_a_command_that_uses_its_table() {
    let folder = Folder::new();
    let stderr = folder.run("build --board 4x4 --out t").exits(0).stderr;
    let command = stderr.split('`').nth(1).unwrap();
    let run = folder.run(command.strip_prefix("c4-cli").unwrap());
    run.exits(0).prints(&["Table:   t\n"]);
}

#[test]
fn ctrl_c_saves_a_build_and_says_how_to_resume_it() {
    let folder = Folder::new();
    let mut build = Process::start(&mut folder.command("build --board 6x6"));
    let mut stderr = BufReader::new(build.child().stderr.take().unwrap());
    read_until(&mut stderr, "Solving");
    build.signal(libc::SIGINT);
    read_until(&mut stderr, "The same command resumes");
    assert_eq!(build.finish().status.signal(), Some(libc::SIGINT));
    assert!(folder.path("6x6.c4t.build/checkpoint").exists());
}

#[test]
fn ctrl_c_gives_the_moves_of_a_game() {
    let folder = Folder::new();
    let mut play = Process::start(&mut folder.command("play 44 --side second"));
    let mut stdout = BufReader::new(play.child().stdout.take().unwrap());
    read_until(&mut stdout, "The machine plays 4.");
    play.signal(libc::SIGINT);
    read_until(
        &mut BufReader::new(play.child().stderr.take().unwrap()),
        "--side second and the moves so far: 444\n",
    );
}

#[test]
fn a_table_that_is_cut_short_while_open_ends_in_a_message() {
    let folder = Folder::with("t", &*EXACT_5X4);
    let mut batch = Process::start(&mut folder.command("batch --table t"));
    let mut stdin = batch.child().stdin.take().unwrap();
    let mut stdout = BufReader::new(batch.child().stdout.take().unwrap());
    stdin.write_all(b"3\n").unwrap();
    read_until(&mut stdout, "3 0");
    File::create(folder.path("t")).unwrap();
    stdin.write_all(b"33\n").unwrap();
    drop(stdin);
    Run::from(batch.finish()).refuses(&["error: t: the table has changed"]);
}

#[test]
fn a_long_search_shows_that_it_is_alive_and_advises_no_build_that_cannot_fit() {
    let folder = Folder::new();
    let mut probe = Process::start(&mut folder.command("probe --board 8x7"));
    let mut stderr = BufReader::new(probe.child().stderr.take().unwrap());
    let mut said = read_until(&mut stderr, "searching, which");
    // The wait for a sign of life passes just as well while the search takes no processor time.
    probe.signal(libc::SIGSTOP);
    std::thread::sleep(std::time::Duration::from_secs(3));
    probe.signal(libc::SIGCONT);
    said += &read_until(&mut stderr, "Still searching");
    assert!(said.contains("no table for 8x7; searching, which may take long"));
    assert!(!said.contains("build"), "{said}");
}

#[test]
fn games_for_a_weak_sample_advise_the_exact_table_that_their_players_need() {
    let folder = Folder::new();
    let command = "sample --board 6x6 --weak --from play --count 100 --memory 1KiB";
    let mut sample = Process::start(&mut folder.command(command));
    let mut stderr = BufReader::new(sample.child().stderr.take().unwrap());
    let said = read_until(&mut stderr, "makes a table");
    assert!(said.contains("build --board 6x6 --values exact`"), "{said}");
}
