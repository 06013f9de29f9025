//! The memory that is found on made-up machines, whose files are laid out as Linux lays them out.

use super::{Memory, UNKNOWN_MEMORY};
use std::fs;

const GIB: u64 = 1 << 30;
/// What version 1 writes for a group without a limit.
const NO_LIMIT: &str = "9223372036854771712\n";

/// The total and the available GiB on a machine that has 64 and 48, and these files.
fn found(files: &[(&str, &str)]) -> [u64; 2] {
    let root = tempfile::tempdir().unwrap();
    for (name, text) in files {
        let path = root.path().join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, text).unwrap();
    }
    let memory = Memory::limit(64 * GIB, 16 * GIB).within_limits(root.path());
    [memory.total / GIB, memory.available / GIB]
}

#[test]
fn without_limits_the_system_decides() {
    assert_eq!(found(&[]), [64, 48]);
    let unlimited = [
        ("proc/self/cgroup", "4:memory:/\n0::/a\n"),
        ("sys/fs/cgroup/a/memory.max", "max\n"),
        ("sys/fs/cgroup/memory/memory.limit_in_bytes", NO_LIMIT),
        ("proc/self/limits", "Max address space unlimited unlimited"),
    ];
    assert_eq!(found(&unlimited), [64, 48]);
}

#[test]
fn a_slice_of_systemd_limits_the_groups_in_it() {
    let mount = "30 24 0:26 / /sys/fs/cgroup rw shared:4 - cgroup2 cgroup2 rw,nsdelegate\n";
    let stat = "anon_thp 0\nanon 3221225472\nfile 4294967296\n";
    for limit in ["memory.max", "memory.high"] {
        let files = [
            ("proc/self/cgroup", "0::/a.slice/run.scope\n"),
            ("proc/self/mountinfo", mount),
            ("sys/fs/cgroup/a.slice/run.scope/memory.max", "max\n"),
            (&format!("sys/fs/cgroup/a.slice/{limit}"), "8589934592\n"),
            ("sys/fs/cgroup/a.slice/memory.stat", stat),
            ("sys/fs/cgroup/b.slice/memory.max", "1073741824\n"),
        ];
        assert_eq!(found(&files), [8, 5], "{limit}");
    }
}

#[test]
fn a_job_of_slurm_limits_its_steps_in_version_1() {
    let mounts = "33 32 0:30 / /cg/cpu rw - cgroup cgroup rw,cpu\n\
                  36 32 0:33 / /cg/mem rw - cgroup cgroup rw,blkio,memory\n";
    let groups = "5:cpu:/other\n4:blkio,memory:/slurm/job_7/step_0\n0::/\n";
    let files = [
        ("proc/self/cgroup", groups),
        ("proc/self/mountinfo", mounts),
        ("cg/mem/slurm/job_7/step_0/memory.limit_in_bytes", NO_LIMIT),
        ("cg/mem/slurm/job_7/memory.limit_in_bytes", "4294967296\n"),
        ("cg/mem/slurm/job_7/memory.stat", "total_rss 1073741824\n"),
        ("cg/mem/memory.limit_in_bytes", NO_LIMIT),
    ];
    assert_eq!(found(&files), [4, 3]);
}

#[test]
fn a_container_sees_its_own_group_at_the_top_of_the_mount() {
    let mount = "36 32 0:33 /docker/1f /cg ro - cgroup cgroup rw,memory\n";
    for limit in [
        ("cg/inner/memory.limit_in_bytes", "2147483648\n"),
        ("cg/memory.limit_in_bytes", "2147483648\n"),
        ("cg/memory.stat", "hierarchical_memory_limit 2147483648\n"),
    ] {
        let group = ("proc/self/cgroup", "4:memory:/docker/1f/inner\n");
        let files = [group, ("proc/self/mountinfo", mount), limit];
        assert_eq!(found(&files), [2, 2], "{limit:?}");
    }
}

#[test]
fn a_container_without_proc_still_has_its_limit() {
    let limit = ("sys/fs/cgroup/memory.max", "2147483648\n");
    assert_eq!(found(&[limit]), [2, 2]);
}

#[test]
fn the_soft_limits_of_ulimit_count() {
    for name in ["Max address space", "Max data size"] {
        let line = format!("{name}    4294967296    unlimited    bytes\n");
        assert_eq!(found(&[("proc/self/limits", &line)]), [4, 4], "{name}");
    }
}

#[test]
fn a_system_without_figures_is_taken_for_a_modest_one() {
    assert_eq!(Memory::reported(0, 0, 0).available, UNKNOWN_MEMORY);
}

#[test]
fn the_active_pages_of_others_are_not_available() {
    // As macOS reports 2 GiB wired, 10 active and 4 inactive or free.
    let memory = Memory::reported(16 * GIB, 14 * GIB, 12 * GIB);
    assert_eq!(memory.available, 4 * GIB);
}
