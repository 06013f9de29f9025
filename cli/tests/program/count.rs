//! `count` as a script sees it: the output, the messages and the exit status.

use crate::support::{Folder, Run};

fn count(args: &str) -> Run {
    Folder::new().run(&format!("count {args}"))
}

fn stdout(args: &str) -> String {
    count(args).ok()
}

#[test]
fn stdout_is_the_total_alone() {
    // The total is from the paper.
    for options in [
        "--threads 1",
        "--threads 1024 --memory 1000T",
        "--encoding standard",
        "--order rows --threads 1024 --memory 1000T",
    ] {
        assert_eq!(stdout(&format!("--board 4x4 {options}")), "161029\n");
    }
}

#[test]
fn per_ply_puts_csv_before_the_total() {
    // One column leaves one position a ply: a path of three variables, the turn and two terminals.
    let expected = "ply,positions,nodes\n0,1,6\n1,1,6\n2,1,6\n3\n";
    assert_eq!(stdout("--board 1x2 --per-ply"), expected);
}

#[test]
fn union_puts_the_nodes_before_the_total() {
    // The nodes are those of Böck's program.
    assert_eq!(stdout("--board 4x4 --union"), "nodes 5476\n161029\n");
    let standard = stdout("--board 4x4 --union --encoding standard");
    assert_eq!(standard, "nodes 8176\n161029\n");
    let plies = stdout("--board 4x4 --per-ply");
    let both = plies.replace("\n161029\n", "\nnodes 5476\n161029\n");
    assert_eq!(stdout("--board 4x4 --union --per-ply"), both);
}

#[test]
fn options_select_the_variant() {
    let table = |options| stdout(&format!("--board 4x3 --per-ply {options}"));
    let compressed = table("--encoding compressed --order columns");
    let by_columns = table("--encoding standard --order columns");
    let by_rows = table("--encoding standard --order rows");
    assert!(compressed != by_columns && by_columns != by_rows);
    assert_eq!(table("--order columns"), compressed);
    assert_eq!(table("--encoding standard"), by_columns);
    assert_eq!(table("--order rows"), by_rows);
    assert_eq!(stdout("--board 4x4 --no-termination"), "187927\n");
}

#[test]
fn failures_name_the_remedy_and_print_no_total() {
    for (args, expected, advice) in [
        (
            "--board 7x6 --memory 1MB",
            1,
            "1.0 MB of memory; raise --memory",
        ),
        ("--board 7x6 --memory 1MB --per-ply", 1, "raise --memory"),
        ("--board 13x13 --memory 8MB", 1, "smaller board"),
        ("--board 7x6 --memory 1MB --union", 1, "raise --memory"),
        ("--board 4x4 --union --order rows", 1, "leave out --order"),
        ("--board 14x2", 1, "from 1 to 13"),
        ("--board 4x0", 1, "from 1 to 13"),
        ("--board seven", 2, "such as 7x6"),
        ("--board 4x4 --memory lots", 2, "such as 8MB"),
        ("--board 4x4 --threads 0", 2, "--threads"),
        ("--board 4x4 --encoding zip", 2, "compressed, standard"),
    ] {
        assert_eq!(count(args).exits(expected).says(&[advice]).stdout, "");
    }
}
