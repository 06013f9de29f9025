//! The long jobs on a machine that is short of memory, or whose file system lacks something.
//!
//! These tests have a program of their own, which stays small: the peak memory that Linux reports
//! for a child is at least that of the process that started it.

#![cfg(target_os = "linux")]
#![allow(unsafe_code)]

#[path = "program/faults.rs"]
mod faults;

use faults::{fail_call, succeeded};
use std::{
    fs,
    io::{self, Read},
    os::unix::process::CommandExt,
    process::{Command, Stdio},
};
use tempfile::{TempDir, tempdir};

#[derive(Debug)]
struct Ended {
    /// `None` after a signal.
    code: Option<i32>,
    stdout: String,
    stderr: String,
    /// The most bytes that were resident.
    peak: u64,
}

fn program(folder: &TempDir, arguments: &str) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_c4-cli"));
    command.args(arguments.split(' ')).current_dir(folder);
    command.env_remove("OXIDD_STACK_SIZE");
    command
}

/// Runs a command whose stdout fits a pipe.
#[expect(clippy::zombie_processes, reason = "`wait4` reaps it")]
fn run(command: &mut Command) -> Ended {
    let piped = command.stdout(Stdio::piped()).stderr(Stdio::piped());
    let mut child = piped.stdin(Stdio::null()).spawn().unwrap();
    let text = |stream: &mut dyn Read| io::read_to_string(stream).unwrap();
    let stderr = text(child.stderr.as_mut().unwrap());
    let stdout = text(child.stdout.as_mut().unwrap());
    let mut status = 0;
    // SAFETY: `rusage` holds only integers, and the child has not been waited for.
    let usage = unsafe {
        let mut usage = std::mem::zeroed();
        assert!(libc::wait4(child.id() as i32, &mut status, 0, &mut usage) > 0);
        usage
    };
    Ended {
        code: libc::WIFEXITED(status).then(|| libc::WEXITSTATUS(status)),
        stdout,
        stderr,
        peak: 1024 * usage.ru_maxrss as u64,
    }
}

/// As `ulimit -v` does.
fn limit_address_space(command: &mut Command, kib: u64) -> &mut Command {
    limit(command, libc::RLIMIT_AS as i32, 1024 * kib)
}

fn limit(command: &mut Command, resource: i32, most: u64) -> &mut Command {
    let limit = libc::rlimit {
        rlim_cur: most,
        rlim_max: most,
    };
    // SAFETY: a plain system call may be made between fork and exec, and `limit` outlives it.
    unsafe { command.pre_exec(move || succeeded(libc::setrlimit(resource as _, &limit))) }
}

#[test]
fn a_count_that_outgrows_its_memory_stops_within_it() {
    let folder = tempdir().unwrap();
    for (arguments, megabytes) in [("6x5 --per-ply", 40), ("6x6 --union", 100), ("9x9", 100)] {
        let arguments = format!("count --board {arguments} --memory {megabytes}MB");
        let ended = run(&mut program(&folder, &arguments));
        assert!(ended.stderr.contains("raise --memory"), "{ended:?}");
        assert!(ended.peak <= megabytes * 1_000_000, "{ended:?}");
    }
}

#[test]
fn a_sweep_that_is_short_of_memory_takes_more_passes_within_it() {
    let folder = tempdir().unwrap();
    // In one pass it takes more. The count is from Böck's paper.
    let ended = run(&mut program(&folder, "count --board 6x5 --memory 40MB"));
    assert_eq!(ended.stdout, "2818972642\n", "{ended:?}");
    assert!(ended.peak <= 40_000_000, "{ended:?}");
}

#[test]
fn a_build_stays_within_its_memory() {
    let folder = tempdir().unwrap();
    // Left to itself this build takes more, so it has to spill.
    let build = "build --board 6x5 --threads 2 --memory 45MB";
    let ended = run(&mut program(&folder, build));
    assert_eq!(ended.code, Some(0), "{ended:?}");
    assert!(ended.stderr.contains("spilled"), "{ended:?}");
    assert!(ended.peak <= 45_000_000, "{ended:?}");
}

#[test]
fn counts_fit_a_limited_address_space() {
    let folder = tempdir().unwrap();
    for kib in [4_000_000, 2_000_000, 700_000] {
        for method in ["", " --order columns --threads 64"] {
            let mut count = program(&folder, &format!("count --board 4x4{method}"));
            let ended = run(limit_address_space(&mut count, kib));
            assert_eq!(ended.stdout, "161029\n", "{kib} KiB: {ended:?}");
        }
    }
    let mut census = program(&folder, "build --board 4x4 --census c.csv");
    let ended = run(limit_address_space(&mut census, 4_000_000));
    assert_eq!(ended.code, Some(0), "{ended:?}");
}

#[test]
fn stacks_that_cannot_be_mapped_are_an_error() {
    let folder = tempdir().unwrap();
    let mut count = program(&folder, "count --board 4x4");
    count.env("OXIDD_STACK_SIZE", "5000000000");
    let ended = run(limit_address_space(&mut count, 4_000_000));
    assert_eq!(ended.code, Some(1), "{ended:?}");
    assert!(ended.stderr.contains("ulimit -v"), "{ended:?}");
}

#[test]
fn a_file_system_without_locks_or_syncs_takes_a_build() {
    let build = "build --board 4x4 --checkpoint-every 0";
    for (call, error) in [
        (libc::SYS_flock, libc::ENOLCK),
        (libc::SYS_flock, libc::ENOSYS),
        (libc::SYS_flock, libc::EOPNOTSUPP),
        (libc::SYS_fsync, libc::EINVAL),
        (libc::SYS_fsync, libc::EOPNOTSUPP),
        (libc::SYS_statfs, libc::ENOSYS),
    ] {
        let folder = tempdir().unwrap();
        for arguments in [build, "trim 4x4.c4t --out t.c4t", "verify t.c4t"] {
            let ended = run(fail_call(&mut program(&folder, arguments), call, error));
            assert_eq!(ended.code, Some(0), "call {call}: {ended:?}");
            let is_unlocked = call == libc::SYS_flock && !arguments.starts_with("verify");
            assert_eq!(ended.stderr.contains("no locks"), is_unlocked, "{ended:?}");
        }
        assert_eq!(fs::read_dir(&folder).unwrap().count(), 2);
    }
}

#[test]
fn a_lock_or_a_sync_that_fails_stops_a_build() {
    for call in [libc::SYS_flock, libc::SYS_fsync] {
        let folder = tempdir().unwrap();
        let mut build = program(&folder, "build --board 4x4");
        let ended = run(fail_call(&mut build, call, libc::EIO));
        assert_eq!(ended.code, Some(1), "{ended:?}");
        assert!(ended.stderr.contains("os error 5"), "{ended:?}");
        assert!(!folder.path().join("4x4.c4t").exists());
    }
}

/// A `close` that fails for every file that is open for writing, as one over its quota on NFS does.
const FAILING_CLOSE: &str = "
#include <errno.h>
#include <fcntl.h>
#include <sys/syscall.h>
#include <unistd.h>
int close(int fd) {
    int is_written = (fcntl(fd, F_GETFL) & O_ACCMODE) != O_RDONLY;
    int result = syscall(SYS_close, fd);
    if (!is_written) return result;
    errno = EDQUOT;
    return -1;
}";

#[test]
fn an_error_at_close_is_a_failed_write() {
    let folder = tempdir().unwrap();
    fs::write(folder.path().join("close.c"), FAILING_CLOSE).unwrap();
    let mut compiler = Command::new("cc");
    compiler.args(["-shared", "-fPIC", "close.c", "-o", "close.so"]);
    assert!(compiler.current_dir(&folder).status().unwrap().success());
    run(&mut program(&folder, "build --board 4x4"));
    for arguments in [
        "build --board 4x4 --out t.c4t",
        "build --board 4x4 --out t.c4t --checkpoint-every 0",
        "trim 4x4.c4t --out t.c4t",
        "trim 4x4.c4t --out t.c4t --compact --checkpoint-every 0",
        "split 4x4.c4t --size 1MB --out t.c4t",
        "strategy --table 4x4.c4t --out t.c4t",
    ] {
        let ended = run(program(&folder, arguments).env("LD_PRELOAD", "./close.so"));
        assert_eq!(ended.code, Some(1), "{arguments}: {ended:?}");
        assert!(ended.stderr.contains("uota exceeded"), "{ended:?}");
        for name in [
            "",
            ".build/checkpoint",
            ".build/trim-checkpoint",
            ".build/finished",
        ] {
            assert!(
                !folder.path().join(format!("t.c4t{name}")).exists(),
                "{arguments}: {name}"
            );
        }
    }
}

#[test]
fn a_build_that_spills_needs_few_open_files() {
    let folder = tempdir().unwrap();
    let build = "build --board 8x2 --threads 2 --memory 1 --force --checkpoint-every 0.05";
    run(&mut program(&folder, "build --board 8x2 --out plain.c4t"));
    for most in [16, 48] {
        let ended = run(limit(
            &mut program(&folder, build),
            libc::RLIMIT_NOFILE as i32,
            most,
        ));
        assert_eq!(ended.code, Some(0), "{ended:?}");
        let read = |name| fs::read(folder.path().join(name)).unwrap();
        assert!(read("8x2.c4t") == read("plain.c4t"));
    }
}

#[test]
fn a_census_stays_within_the_least_memory_that_it_accepts() {
    for flags in ["--board 4x7 --threads 1", "--board 5x5 --threads 2"] {
        let folder = tempdir().unwrap();
        let build = |bytes: u64| {
            let arguments = format!("build {flags} --census c.csv --memory {bytes}");
            run(&mut program(&folder, &arguments))
        };
        let refusal = build(1).stderr;
        let (_, needed) = refusal.split_once("needs about ").unwrap();
        let megabytes: f64 = needed.split_once(" MB").unwrap().0.parse().unwrap();
        // The message rounds to a tenth.
        let least = (1e6 * (megabytes + 0.1)) as u64;
        let ended = build(least);
        assert_eq!(ended.code, Some(0), "{ended:?}");
        assert!(ended.peak <= least, "{least}: {ended:?}");
    }
}

#[test]
fn an_order_that_outgrows_its_memory_stops_within_it() {
    let folder = tempdir().unwrap();
    let mut limited = program(&folder, "order --board 8x7 --threads 2");
    limit_address_space(&mut limited, 400_000);
    let told = program(&folder, "order --board 8x7 --threads 2 --memory 150MB");
    for (mut command, most) in [(limited, 400_000_000), (told, 150_000_000)] {
        let ended = run(&mut command);
        assert_eq!(ended.code, Some(1), "{ended:?}");
        assert!(
            ended.stderr.contains("allow more memory") && ended.peak <= most,
            "{ended:?}"
        );
    }
}

#[test]
fn a_table_may_have_most_of_a_limited_address_space() {
    let folder = tempdir().unwrap();
    // It is mapped before it is read, so a file of zeros shows whether it fits.
    let file = fs::File::create(folder.path().join("t.c4t")).unwrap();
    file.set_len(1_600_000_000).unwrap();
    let mut probe = program(&folder, "probe --weak --table t.c4t 44");
    let ended = run(limit_address_space(&mut probe, 2_000_000));
    assert!(ended.stderr.contains("not a c4 table"), "{ended:?}");
}

#[test]
fn a_scratch_folder_is_checked_before_a_build() {
    let folder = tempdir().unwrap();
    for (flags, cause) in [
        ("--board 4x4 --scratch missing", "cannot use missing"),
        (
            "--board 6x5 --threads 2 --memory 45MB --scratch /dev/shm",
            "kept in memory",
        ),
        // This file system has no room at all.
        (
            "--board 6x5 --threads 2 --memory 45MB --scratch /proc",
            "/proc has 0.0 kB free",
        ),
    ] {
        for dry_run in ["", " --dry-run"] {
            let ended = run(&mut program(&folder, &format!("build {flags}{dry_run}")));
            assert_eq!(ended.code, Some(1), "{ended:?}");
            assert!(ended.stderr.contains(cause), "{ended:?}");
        }
    }
    assert_eq!(fs::read_dir(&folder).unwrap().count(), 0);
}

#[test]
fn many_threads_and_much_memory_are_fitted_to_a_limited_address_space() {
    let folder = tempdir().unwrap();
    let game = "226744515337";
    fs::write(folder.path().join("games"), format!("{game}\n").repeat(300)).unwrap();
    fs::write(folder.path().join("game"), format!("{game}\n")).unwrap();
    for arguments in [
        &format!("probe {game}"),
        "batch -a games",
        "review game",
        "sample -n 300 --plies 20-30",
        "puzzles -n 3",
    ] {
        let right = run(&mut program(&folder, arguments));
        assert_eq!(right.code, Some(0), "{right:?}");
        for kib in [120_000, 300_000, 1_000_000] {
            let mut greedy = program(&folder, &format!("{arguments} --threads 200 --memory 8GB"));
            let ended = run(limit_address_space(&mut greedy, kib));
            assert_eq!(
                (ended.code, &ended.stdout),
                (Some(0), &right.stdout),
                "{kib} KiB: {ended:?}"
            );
        }
    }
}

#[test]
fn the_builders_threads_are_fitted_to_a_limited_address_space() {
    let folder = tempdir().unwrap();
    for arguments in [
        "build --board 4x4",
        "trim 4x4.c4t --compact --out t.c4t",
        "order --board 4x4",
    ] {
        let mut greedy = program(&folder, &format!("{arguments} --threads 200"));
        let ended = run(limit_address_space(&mut greedy, 300_000));
        assert_eq!(ended.code, Some(0), "{arguments}: {ended:?}");
    }
}

#[test]
fn a_file_of_games_is_not_held_in_memory() {
    let folder = tempdir().unwrap();
    let mut file = fs::File::create(folder.path().join("games")).unwrap();
    let comment = format!("# {}\n", "n".repeat(4000));
    for line in [comment.as_str(); 3000]
        .into_iter()
        .chain(["4\n"])
        .cycle()
        .take(30_010)
    {
        std::io::Write::write_all(&mut file, line.as_bytes()).unwrap();
    }
    let mut review = program(&folder, "review games --board 4x1 --threads 1");
    let ended = run(limit_address_space(&mut review, 120_000));
    assert_eq!(ended.code, Some(0), "{ended:?}");
}

#[test]
fn an_allocation_that_is_refused_is_an_error() {
    let folder = tempdir().unwrap();
    // It is told to go ahead, though it needs more.
    let mut build = program(
        &folder,
        "build --board 7x6 --force --memory 20GB --threads 1",
    );
    let ended = run(limit_address_space(&mut build, 120_000));
    assert_eq!(ended.code, Some(1), "{ended:?}");
    assert!(ended.stderr.contains("raise the limit"), "{ended:?}");
}
