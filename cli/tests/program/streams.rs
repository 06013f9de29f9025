//! Pipes and terminals: answers come at once, memory stays flat, and a reader may leave.

use crate::{
    support::{EXACT_4X4, Folder, Run},
    unix::{Process, terminal},
};
use std::{
    fs::File,
    io::{self, BufRead, BufReader, Read, Write},
    process::{ChildStdin, ChildStdout, Command},
};

/// A running `batch` on 4x4 that is driven through its pipes.
fn batch(folder: &Folder) -> (Process, ChildStdin, io::Lines<BufReader<ChildStdout>>) {
    folder.write("t", &*EXACT_4X4);
    let mut process = Process::start(&mut folder.command("batch --table t"));
    let input = process.child().stdin.take().unwrap();
    let output = BufReader::new(process.child().stdout.take().unwrap());
    (process, input, output.lines())
}

fn closed_pipe() -> io::PipeWriter {
    io::pipe().unwrap().1
}

#[test]
fn batch_answers_a_line_before_the_next_is_sent() {
    let folder = Folder::new();
    let (_process, mut input, mut output) = batch(&folder);
    for (line, answer) in [("\n", " 0"), ("1\r\n", "1 0"), ("121212\r", "121212 5")] {
        input.write_all(line.as_bytes()).unwrap();
        assert_eq!(output.next().unwrap().unwrap(), answer);
    }
}

#[cfg(target_os = "linux")]
#[test]
fn neither_a_million_lines_nor_a_line_of_a_gigabyte_is_held() {
    let folder = Folder::new();
    let (mut process, mut input, mut output) = batch(&folder);
    let status = format!("/proc/{}/status", process.child().id());
    let peak_kilobytes = || -> u64 {
        let status = std::fs::read_to_string(&status).unwrap();
        let mut words = status.split_whitespace().skip_while(|&w| w != "VmHWM:");
        words.nth(1).unwrap().parse().unwrap()
    };
    input.write_all(b"1234\n").unwrap();
    output.next().unwrap().unwrap();
    let before = peak_kilobytes();

    let writer = std::thread::spawn(move || {
        let lines = "1234\n".repeat(1_000_000);
        input.write_all(lines.as_bytes()).unwrap();
        let piece = vec![b'1'; 1 << 20];
        (0..1024).for_each(|_| input.write_all(&piece).unwrap());
        input.write_all(b"\n121212\n").unwrap();
        input
    });
    assert_eq!(output.nth(1_000_000).unwrap().unwrap(), "121212 5");
    // Memory comes in pages of up to 2 MiB. Eight bytes kept for each line would be too much.
    let growth = peak_kilobytes() - before;
    assert!(growth < 7 << 10, "{growth} kB");
    drop(writer.join().unwrap());
    Run::from(process.finish()).refuses(&["line 1000002: longer than"]);
}

#[test]
fn a_closed_pipe_ends_every_command_quietly() {
    let folder = Folder::with("t", &*EXACT_4X4);
    folder.write("games", "12\n");
    folder.write("scored", "12 0\n");
    for arguments in [
        "probe --table t",
        "probe --table t --json",
        "batch games --table t",
        "batch scored --table t --check",
        "play --table t",
        "export --table t --ply 8",
        "info t",
        "info t --json",
        "verify t",
        "completions bash",
        "--help",
    ] {
        let run = Run::of(folder.command(arguments).stdout(closed_pipe()));
        assert_eq!(run.exits(0).stderr, "", "{arguments}");
    }
}

#[test]
fn a_build_outlives_the_reader_of_its_progress() {
    let folder = Folder::new();
    let mut build = folder.command("build --board 4x4 --values exact");
    Run::of(build.stderr(closed_pipe())).ok();
    assert!(folder.read("4x4.c4t") == *EXACT_4X4);
}

#[test]
fn output_that_cannot_be_written_is_an_error() {
    let folder = Folder::new();
    for arguments in ["probe --board 4x4", "export --board 4x4 --ply 1"] {
        let mut command = folder.command(arguments);
        command.stdout(File::create(folder.path("out")).unwrap());
        let run = Run::of(crate::unix::limit_files(&mut command, 10));
        run.refuses(&["cannot write the output"]);
    }
}

#[test]
fn batch_says_that_it_waits_on_a_terminal_and_only_there() {
    let (folder, (mut user, program)) = (Folder::new(), terminal());
    user.write_all(b"121212\n\x04").unwrap();
    let run = Run::of(folder.command("batch").stdin(program));
    assert_eq!(run.says(&["Waiting", "Ctrl-D"]).ok(), "121212 18\n");
    assert_eq!(folder.feed("batch", "121212\n").stderr, "");
}

fn on_terminal(mut command: Command) -> String {
    let (mut user, program) = terminal();
    command.env("TERM", "xterm").stdout(program);
    let mut child = command.spawn().unwrap();
    drop(command);
    // Reading ends in an error once the program's end is closed.
    let mut bytes = Vec::new();
    let _ = user.read_to_end(&mut bytes);
    assert!(child.wait().unwrap().success());
    String::from_utf8(bytes).unwrap().replace('\r', "")
}

#[test]
fn colour_is_for_terminals_that_want_it() {
    let (folder, probe) = (Folder::new(), "probe 12 --board 4x4");
    assert!(on_terminal(folder.command(probe)).contains('\x1b'));
    let piped = folder.run(probe).ok();
    assert!(!piped.contains('\x1b'));
    let mut plain = folder.command(probe);
    plain.env("NO_COLOR", "1");
    assert_eq!(on_terminal(plain), piped);
}
