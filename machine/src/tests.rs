//! The memory that is found on made-up machines, whose files are laid out as Linux lays them out.

use super::{Memory, Room};
use std::{fs, num::NonZeroUsize};
use tempfile::TempDir;

const GIB: u64 = 1 << 30;
/// What version 1 writes for a group without a limit.
const NO_LIMIT: &str = "9223372036854771712\n";

fn machine(files: &[(&str, &str)]) -> TempDir {
    let root = tempfile::tempdir().unwrap();
    for (name, text) in files {
        let path = root.path().join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, text).unwrap();
    }
    root
}

/// The total and the available GiB on a machine that has 64 and 48, and these files.
fn found(files: &[(&str, &str)]) -> [u64; 2] {
    let memory = Memory::limit(64 * GIB, 16 * GIB).within_limits(machine(files).path());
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
fn a_job_is_fitted_to_what_each_kind_of_cap_leaves() {
    let fitted = |files: &[(&str, &str)]| {
        let room = Room::under(machine(files).path());
        let threads = room.threads(NonZeroUsize::new(200).unwrap());
        (room.memory().min(GIB) >> 20, threads.get())
    };
    assert_eq!(fitted(&[]), (1024, 200));
    let group = [
        ("sys/fs/cgroup/memory.max", "134217728\n"),
        ("sys/fs/cgroup/memory.stat", "anon 67108864\n"),
    ];
    assert_eq!(fitted(&group), (32, 9));
    let ulimit = ("proc/self/limits", "Max address space 1073741824 0");
    for (mapped, fit) in [("262144", (384, 3)), ("2097152", (0, 1))] {
        let status = format!("VmSize:\t{mapped} kB");
        assert_eq!(fitted(&[ulimit, ("proc/self/status", &status)]), fit);
    }
}

#[test]
fn a_large_cap_is_mostly_for_the_arrays_and_threads_share_them() {
    let root = machine(&[("sys/fs/cgroup/memory.max", "34359738368\n")]);
    let (room, four) = (Room::under(root.path()), NonZeroUsize::new(4).unwrap());
    assert_eq!(room.memory(), 28 * GIB);
    assert_eq!(room.share(four, 20 * GIB), (four, 7 * GIB));
    assert_eq!(room.share(four, GIB), (four, GIB));
}
