//! `build`: what it says and refuses, and that no way of stopping it loses work or harms a table.

use crate::{
    support::{EXACT_4X4, EXACT_5X4, Folder, Run, table},
    unix::{Process, limit_files},
};
use c4_reader::Values;
use std::{
    os::unix::process::ExitStatusExt, process::Command, sync::LazyLock, thread::sleep,
    time::Duration,
};

const BUILD_5X5: &str = "build --board 5x5 --values exact --out t.c4t";
static EXACT_5X5: LazyLock<Vec<u8>> = LazyLock::new(|| table("5x5", Values::Scores));
/// A table that a build of that one may replace.
static OUTCOMES_5X5: LazyLock<Vec<u8>> = LazyLock::new(|| table("5x5", Values::Outcomes));

/// Starts a build of `t.c4t`, and freezes it once it has a checkpoint.
fn frozen_build(folder: &Folder) -> Process {
    let arguments = format!("{BUILD_5X5} --threads 1 --checkpoint-every 0.02");
    freeze(folder, &mut folder.command(&arguments))
}

fn freeze(folder: &Folder, command: &mut Command) -> Process {
    let mut build = until_saved(folder, "checkpoint", command);
    build.signal(libc::SIGSTOP);
    build
}

/// The bytes of a record in the work folder of `t.c4t`.
fn checkpoint(folder: &Folder, name: &str) -> Option<Vec<u8>> {
    std::fs::read(folder.path("t.c4t.build").join(name)).ok()
}

/// Starts a command, and waits until it has written that record anew.
fn until_saved(folder: &Folder, name: &str, command: &mut Command) -> Process {
    let before = checkpoint(folder, name);
    let mut process = Process::start(command);
    while checkpoint(folder, name) == before {
        assert!(process.is_running(), "{:?}", process.finish());
        sleep(Duration::from_millis(1));
    }
    process
}

#[test]
fn a_stream_takes_a_census_but_no_table() {
    let folder = Folder::with("log", "before\n");
    let census = folder.run("build --board 2x1 --census /dev/stdout").ok();
    let rows = "ply,won,drawn,lost,total,terminal\n0,0,1,0,1,0\n1,0,2,0,2,0\n2,0,2,0,2,0\n";
    assert_eq!(census, rows);
    folder
        .run("build --board 2x1 --out /dev/stdout --yes")
        .refuses(&["not a regular file"]);

    let logged = |arguments| {
        let log = std::fs::File::options()
            .append(true)
            .open(folder.path("log"));
        Run::of(folder.command(arguments).stdout(log.unwrap()))
    };
    logged("build --board 2x1 --census /dev/stdout").ok();
    logged("build --board 2x1 --out /dev/stdout --yes").refuses(&["not a regular file"]);
    assert_eq!(folder.read("log"), format!("before\n{census}").as_bytes());
}

#[test]
fn a_bad_census_path_is_refused_before_the_build() {
    let folder = Folder::new();
    let build = |path| folder.run(&format!("build --board 7x6 --census {path}"));
    build("7x6.c4t").refuses(&["is the table"]);
    build("./7x6.c4t --yes").refuses(&["is the table"]);
    build("missing/c.csv").refuses(&["cannot write the census", "c.csv"]);
    assert!(folder.names().is_empty());
}

#[test]
fn a_build_gives_a_forecast_and_leaves_only_its_table() {
    let folder = Folder::new();
    let run = folder.run("build --board 5×4");
    let run = run.says(&["Expect roughly", "of memory", "of disk", "Wrote 5x4.c4t"]);
    assert_eq!(run.ok(), "");
    assert_eq!(folder.names(), ["5x4.c4t"]);
    assert!(folder.read("5x4.c4t") == table("5x4", Values::Outcomes));
}

#[test]
fn only_the_plies_and_the_values_change_the_bytes() {
    let folder = Folder::new();
    let build = "build --board 5x4 --values exact";
    let means = "--threads 3 --portable --memory 512MiB";
    folder.run(&format!("{build} {means} --out a")).ok();
    assert!(folder.read("a") == *EXACT_5X4);
    folder.run(&format!("{build} --layout small --out b")).ok();
    folder.run("trim a --layout small --out c").ok();
    // A trim writes the same plies in the opposite order.
    assert_eq!(folder.run("info b").ok(), folder.run("info c").ok());
    assert!(folder.read("b").len() < EXACT_5X4.len());
    folder.run(&format!("{build} --max-ply 8 --out d")).ok();
    folder.run("trim a --max-ply 8 --out e").ok();
    assert!(folder.read("d") == folder.read("e"));
}

#[test]
fn what_cannot_be_built_is_refused_before_any_work() {
    let folder = Folder::new();
    for (arguments, cause) in [
        ("--board 9x9", "at most 64"),
        ("--board 0x6", "at least one column"),
        ("--board 31x1", "the limit is"),
        ("--board 7x6 --memory 1MB", "of memory"),
        ("--board 4x4 --out missing/t.c4t", "missing"),
        ("--board 4x4 --out .", "not a regular file"),
    ] {
        folder.run(&format!("build {arguments}")).refuses(&[cause]);
    }
    for arguments in [
        "",
        "--board seven",
        "--board 4x4 --threads 0",
        "--board 4x4 --memory lots",
        "--board 4x4 --checkpoint-every soon",
    ] {
        folder.run(&format!("build {arguments}")).exits(2);
    }
    assert_eq!(folder.names(), [""; 0]);
}

#[test]
fn a_dry_run_gives_the_forecast_even_of_a_build_that_would_be_refused() {
    let folder = Folder::new();
    let forecast = folder.run("build --board 6x5 --dry-run").ok();
    assert!(forecast.starts_with("Expect roughly"), "{forecast}");
    let run = folder.run("build --board 7x6 --dry-run --memory 1MB");
    let run = run.exits(1).says(&["of memory", "--force"]);
    run.prints(&["for a table of"]);
    assert_eq!(folder.names(), [""; 0]);

    folder.run("build --board 5x4 --memory 1MB --force").ok();
    assert!(folder.read("5x4.c4t") == table("5x4", Values::Outcomes));
}

#[test]
fn a_build_takes_the_order_that_was_found() {
    let folder = Folder::new();
    let order = folder.run("order --board 5x4 --parts 8").ok();
    let order = order.trim().replace(' ', ",");
    folder
        .run(&format!("build --board 5x4 --order {order}"))
        .ok();
    assert!(folder.read("5x4.c4t") != table("5x4", Values::Outcomes));
    folder.run("verify 5x4.c4t").ok();
    let run = folder.run(&format!("build --board 4x4 --order {order}"));
    run.refuses(&["an order for 4x4", "c4-cli order"]);
}

#[test]
fn twenty_kills_end_in_the_same_bytes() {
    for means in ["", "--memory 1 --force"] {
        survives_twenty_kills(means);
    }
}

fn survives_twenty_kills(means: &str) {
    let folder = Folder::new();
    let mut random = fastrand::Rng::with_seed(20);
    let (mut kills, mut resumes) = (0, 0);
    let build = &format!("{BUILD_5X5} --threads 2 --checkpoint-every 0.005 {means}");
    while kills < 20 {
        let before = checkpoint(&folder, "checkpoint");
        let mut process = Process::start(&mut folder.command(build));
        // Every other run gets on to a new checkpoint, however slow the machine is.
        while kills % 2 == 0 && process.is_running() && checkpoint(&folder, "checkpoint") == before
        {
            sleep(Duration::from_millis(1));
        }
        sleep(Duration::from_micros(random.u64(..30_000)));
        process.child().kill().unwrap();
        let run = Run::from(process.finish());
        assert!(!run.stderr.contains("afresh"), "{run:?}");
        resumes += u32::from(run.stderr.contains("Resuming"));
        match run.code {
            None => kills += 1,
            Some(code) => assert_eq!(code, 0, "{run:?}"),
        }
        if folder.path("t.c4t").exists() {
            assert!(folder.read("t.c4t") == *EXACT_5X5, "after {kills} kills");
            if folder.path("t.c4t.build/finished").exists() {
                folder.run(build).says(&["Resuming", "ply 0"]).ok();
            }
            std::fs::remove_file(folder.path("t.c4t")).unwrap();
        }
    }
    folder.run(BUILD_5X5).ok();
    assert!(folder.read("t.c4t") == *EXACT_5X5);
    assert!(resumes > 0);
    assert_eq!(folder.names(), ["t.c4t"]);
}

#[test]
fn ctrl_c_keeps_the_old_table_and_the_work() {
    let folder = Folder::with("t.c4t", &*OUTCOMES_5X5);
    let mut build = frozen_build(&folder);
    build.signal(libc::SIGINT);
    build.signal(libc::SIGCONT);
    assert_eq!(build.finish().status.signal(), Some(libc::SIGINT));
    assert!(folder.read("t.c4t") == *OUTCOMES_5X5);

    folder.run(BUILD_5X5).says(&["Resuming"]).ok();
    assert!(folder.read("t.c4t") == *EXACT_5X5);
}

#[test]
fn the_checkpoint_of_another_build_goes_only_with_restart() {
    for other in ["build --board 4x4 --values exact", "trim other.c4t"] {
        let folder = Folder::with("other.c4t", &*EXACT_4X4);
        drop(frozen_build(&folder));
        folder
            .run(&format!("{other} --out t.c4t --yes"))
            .refuses(&[BUILD_5X5, "--restart"]);
        let dry_run = folder.run("build --board 5x5 --out t.c4t --dry-run");
        dry_run.exits(1).says(&[BUILD_5X5]);
        folder.run(&format!("{other} --out t.c4t --restart")).ok();
        folder.run("verify t.c4t").ok();
        assert_eq!(folder.names(), ["other.c4t", "t.c4t"]);
    }
}

#[test]
#[cfg(target_os = "linux")]
fn without_locks_a_second_writer_is_refused_and_a_killed_one_resumes() {
    fn without_locks(command: &mut Command) -> &mut Command {
        crate::faults::fail_call(command, libc::SYS_flock, libc::ENOLCK)
    }
    let folder = Folder::with("other.c4t", &*EXACT_4X4);
    std::fs::create_dir(folder.path("s")).unwrap();
    let build = format!("{BUILD_5X5} --threads 1 --checkpoint-every 0.02 --scratch s");
    let run = |arguments: &str| Run::of(without_locks(&mut folder.command(arguments)));
    let first = freeze(&folder, without_locks(&mut folder.command(&build)));
    let remedy = ["another process is writing", "delete t.c4t.build/lock"];
    run(&build).refuses(&remedy);
    run("trim other.c4t --out t.c4t --restart --yes").refuses(&remedy);
    // Another machine may have locks on the same folder.
    folder.run(&build).refuses(&remedy);

    drop(first);
    run(&build).refuses(&remedy);
    std::fs::remove_file(folder.path("t.c4t.build/lock")).unwrap();
    run(&build).says(&["Resuming"]).ok();
    assert!(folder.read("t.c4t") == *EXACT_5X5);
    std::fs::remove_dir(folder.path("s")).unwrap();
    assert_eq!(folder.names(), ["other.c4t", "t.c4t"]);
}

#[test]
fn a_failed_write_keeps_the_old_table_and_the_work() {
    let folder = Folder::with("t.c4t", &*OUTCOMES_5X5);
    let mut build = folder.command(&format!("{BUILD_5X5} --checkpoint-every 0.005"));
    let run = Run::of(limit_files(&mut build, EXACT_5X5.len() * 3 / 4));
    run.refuses(&["t.c4t.build", "too large", "same command again"]);
    assert!(folder.read("t.c4t") == *OUTCOMES_5X5);

    folder.run(BUILD_5X5).says(&["Resuming"]).ok();
    assert!(folder.read("t.c4t") == *EXACT_5X5);
    assert_eq!(folder.names(), ["t.c4t"]);
}

#[test]
fn a_failed_trim_onto_its_input_keeps_the_input() {
    let folder = Folder::with("t.c4t", &*EXACT_5X4);
    let mut trim = folder.command("trim t.c4t --values wdl --out t.c4t --yes");
    Run::of(limit_files(&mut trim, 10_000)).refuses(&["too large"]);
    assert!(folder.read("t.c4t") == *EXACT_5X4);
    assert_eq!(folder.names(), ["t.c4t"]);
}

#[test]
fn a_resumed_build_removes_the_scratch_folder_of_a_killed_one() {
    let folder = Folder::new();
    std::fs::create_dir(folder.path("old")).unwrap();
    let spilling = format!("{BUILD_5X5} --memory 1 --force --scratch old --checkpoint-every 0.02");
    drop(freeze(&folder, &mut folder.command(&spilling)));
    assert!(folder.path("old/t.c4t.scratch-0").exists());
    folder.run(BUILD_5X5).says(&["Resuming"]).ok();
    assert!(!folder.path("old/t.c4t.scratch-0").exists());
    assert_eq!(folder.names(), ["old", "t.c4t"]);
}

#[test]
fn a_lock_that_is_never_freed_has_a_way_out() {
    let folder = Folder::new();
    std::fs::create_dir(folder.path("4x4.c4t.build")).unwrap();
    let held = std::fs::File::create(folder.path("4x4.c4t.build/lock")).unwrap();
    held.lock().unwrap();
    folder
        .run("build --board 4x4")
        .refuses(&["delete 4x4.c4t.build/lock"]);
    std::fs::remove_file(folder.path("4x4.c4t.build/lock")).unwrap();
    folder.run("build --board 4x4").ok();
}

#[test]
fn a_compaction_that_is_killed_or_interrupted_resumes_to_the_same_bytes() {
    let folder = Folder::with("t.c4t", &*EXACT_5X5);
    folder.run("trim t.c4t --compact --out whole.c4t").ok();
    // Over its own input, which must stay as it is until the end.
    let trim = "trim t.c4t --compact --out t.c4t --threads 1 --checkpoint-every 0.02";
    for signal in [libc::SIGKILL, libc::SIGINT] {
        let mut process = until_saved(&folder, "trim-checkpoint", &mut folder.command(trim));
        process.signal(signal);
        process.finish();
        assert!(folder.read("t.c4t") == *EXACT_5X5);
    }
    folder.run(trim).says(&["Resuming"]).ok();
    assert!(folder.read("t.c4t") == folder.read("whole.c4t"));
    assert_eq!(folder.names(), ["t.c4t", "whole.c4t"]);
}
