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
fn batch(folder: &Folder, flags: &str) -> (Process, ChildStdin, io::Lines<BufReader<ChildStdout>>) {
    folder.write("t", &*EXACT_4X4);
    let mut process = Process::start(&mut folder.command(&format!("batch --table t {flags}")));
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
    let (_process, mut input, mut output) = batch(&folder, "");
    for (line, answer) in [("\n", " 0"), ("1\r\n", "1 0"), ("121212\r", "121212 5")] {
        input.write_all(line.as_bytes()).unwrap();
        assert_eq!(output.next().unwrap().unwrap(), answer);
    }
}

#[test]
fn json_has_a_reply_for_each_record_before_the_next_is_sent() {
    let empty = format!("{:?}", [0; 16]);
    let plain = [
        ("hello", "error"),
        ("....", "error"),
        ("11111", "error"),
        ("", "score"),
        ("{", "error"),
        (&empty, "score"),
        ("# a comment", "error"),
        ("1212121", "winner"),
    ];
    let board = format!("{{\"board\": {empty}}}\n");
    let objects = [(&*board, "score"), ("{", "error"), ("{}", "error")];
    let rows = [
        ("id,moves\n1,12", "score"),
        ("2", "error"),
        ("3,5", "error"),
    ];
    for records in [&plain[..], &objects, &rows] {
        let folder = Folder::new();
        let (process, mut input, mut output) = batch(&folder, "--json");
        let mut line = 0;
        for (record, key) in records {
            input.write_all(format!("{record}\n").as_bytes()).unwrap();
            let reply = output.next().unwrap().unwrap();
            let reply: serde_json::Value = serde_json::from_str(&reply).unwrap();
            let own_line = line + record.lines().count().max(1);
            assert_eq!(reply["line"], own_line, "{record}");
            assert!(!reply[key].is_null(), "{record}: {reply}");
            line += record.split('\n').count();
        }
        drop(input);
        assert!(output.next().is_none());
        assert_eq!(Run::from(process.finish()).exits(1).stderr, "");
    }
}

#[test]
fn a_title_or_the_top_of_a_grid_waits_for_the_rest() {
    for text in ["Games\nid,moves\n1,121212\n", "....\nxo..\nxo..\nxo..\n\n"] {
        let folder = Folder::new();
        let (_process, mut input, mut output) = batch(&folder, "");
        for line in text.split_inclusive('\n') {
            input.write_all(line.as_bytes()).unwrap();
            std::thread::sleep(std::time::Duration::from_millis(20));
        }
        assert!(output.next().unwrap().unwrap().ends_with(" 5"), "{text}");
    }
}

/// Linux counts pages loosely, so a later figure can be a little lower.
#[cfg(target_os = "linux")]
fn peak_kilobytes(process: &mut Process) -> u64 {
    let status = format!("/proc/{}/status", process.child().id());
    let status = std::fs::read_to_string(status).unwrap();
    let mut words = status.split_whitespace().skip_while(|&w| w != "VmHWM:");
    words.nth(1).unwrap().parse().unwrap()
}

#[cfg(target_os = "linux")]
#[test]
fn neither_many_records_nor_a_very_long_line_is_held() {
    let note = "n".repeat(4000);
    let object = format!("{{\"moves\": \"1234\", \"note\": \"{note}\"}}\n");
    for (header, record) in [
        ("", format!("1234 # {note}\n")),
        ("moves,note\n", format!("1234,\"{note}\"\n")),
        ("", object),
    ] {
        let folder = Folder::new();
        let (mut process, mut input, mut output) = batch(&folder, "");
        write!(input, "{header}{record}").unwrap();
        let answer = output.next().unwrap().unwrap();
        let before = peak_kilobytes(&mut process);
        let writer = std::thread::spawn(move || {
            let (many, long) = (record.repeat(6000), "1".repeat(24 << 20));
            write!(input, "{many}{long}\n{record}").unwrap();
            input
        });
        assert_eq!(output.nth(6000).unwrap().unwrap(), answer);
        // Memory comes in pages of up to 2 MiB. To keep either part of the input would take 24 MB.
        let growth = peak_kilobytes(&mut process).saturating_sub(before);
        assert!(growth < 18 << 10, "{growth} kB");
        drop(writer.join().unwrap());
        Run::from(process.finish()).refuses(&["longer than"]);
    }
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
        "batch games --table t --json",
        "batch games --table t --best",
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
