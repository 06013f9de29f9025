//! No control character of an input, an argument or a file's name reaches the terminal.

use crate::support::{EXACT_4X4, Folder, Run};

/// It sets a terminal's title and clears its screen, by codes of 7 and of 8 bits, and turns the text round.
const CODES: &str = "\x1b]0;x\x1b\\\u{9b}2J\x7f\u{202e}";

/// Runs a command as if on a terminal, with [`CODES`] for each `@` in it and in its input.
fn run(folder: &Folder, arguments: &str, input: &str) -> Run {
    let mut command = assert_cmd::Command::from_std(folder.command(&arguments.replace('@', CODES)));
    command
        .env("CLICOLOR_FORCE", "1")
        .write_stdin(input.replace('@', CODES));
    command.output().unwrap().into()
}

#[test]
fn codes_are_written_out_wherever_they_are_echoed() {
    let folder = Folder::with(&format!("{CODES}.c4t"), &*EXACT_4X4);
    folder.write(
        &format!("{CODES}.txt"),
        format!("[Event \"{CODES}\"]\n44 resign\n\n[a \"b\"]\n48\n"),
    );
    folder.write("ids", "{\"moves\":\"44\",\"id\":\"\u{9b}\",\"\u{9b}\":1}\n");
    for (arguments, input) in [
        ("batch", "44 # @\n"),
        ("batch -a", "44 # @\n"),
        ("batch --best", "44 # @\n"),
        ("batch --check", "44 7 # @\n"),
        ("batch --json", "moves,id\n44,@\n"),
        ("batch --check", "moves,score\n44,1\n44,@\n"),
        ("batch --field @", "moves\n44\n"),
        ("batch --json ids", ""),
        ("batch @", ""),
        ("batch --best --strategy @", ""),
        ("batch --json --table @.c4t", "2\n"),
        ("probe --json --table @.c4t", ""),
        ("probe --table @", ""),
        ("probe @.txt", ""),
        ("probe --board @", ""),
        ("probe --@", ""),
        ("@", ""),
        ("review @.txt", ""),
        ("review --json @.txt", ""),
        ("verify @.c4t", ""),
        ("info @.txt", ""),
        ("build --board 3x3 --out @.new", ""),
        ("trim @.c4t --out @.trimmed", ""),
        ("serve --port 0 --site @", ""),
    ] {
        let Run { stdout, stderr, .. } = run(&folder, arguments, input);
        let all = stdout + &stderr;
        assert!(all.contains("\\u00"), "{arguments}: {all:?}");
        // The program's own colours are the only codes left.
        let is_colour = |code: &str| {
            code.trim_start_matches(|c| "[;0123456789".contains(c))
                .starts_with('m')
        };
        assert!(
            all.split('\x1b').skip(1).all(is_colour),
            "{arguments}: {all:?}"
        );
        assert!(
            !all.contains(['\u{9b}', '\x7f', '\u{202e}']),
            "{arguments}: {all:?}"
        );
    }
}

#[test]
fn json_keeps_its_meaning_and_a_line_its_tabs() {
    let folder = Folder::new();
    assert_eq!(
        run(&folder, "batch --json", "moves,id\n44,\"@\"\n").json()["id"],
        CODES
    );
    assert_eq!(run(&folder, "batch", "4\t4\n").ok(), "4\t4 1\n");
}
