//! The memory limits of Linux's control groups. A container, systemd and Slurm each put a process
//! in a group, often a nested one, and the limit of every group above it holds too.

use super::{Memory, field, read};
use std::path::{Path, PathBuf};

/// The names that one version of control groups gives to things.
struct Version {
    /// Its controller in `proc/self/cgroup` and in the options of its mount; none in version 2.
    controller: &'static str,
    file_system: &'static str,
    usual_mount: &'static str,
    /// The files that hold a limit, or a word for none.
    limit_files: &'static [&'static str],
    /// The line of `memory.stat` that counts what the kernel cannot simply drop, as it can a cache.
    used: &'static str,
}

const VERSIONS: [Version; 2] = [
    Version {
        controller: "memory",
        file_system: "cgroup",
        usual_mount: "sys/fs/cgroup/memory",
        limit_files: &["memory.limit_in_bytes"],
        used: "total_rss",
    },
    Version {
        controller: "",
        file_system: "cgroup2",
        usual_mount: "sys/fs/cgroup",
        // Beyond `memory.high` a process is not killed, but is slowed to a crawl.
        limit_files: &["memory.max", "memory.high"],
        used: "anon",
    },
];

/// The limit of each group that this process is in, with what is left of it.
pub fn limits(root: &Path) -> Vec<Memory> {
    let groups = read(&root.join("proc/self/cgroup"));
    let mounts = read(&root.join("proc/self/mountinfo"));
    let mut limits = Vec::new();
    for version in &VERSIONS {
        let group = version.own_group(&groups).unwrap_or(Path::new("/"));
        let (mount, below) = version.locate(group, &mounts);
        for folder in below.ancestors() {
            limits.extend(version.limit(&root.join(&mount).join(folder)));
        }
    }
    limits
}

impl Version {
    fn is_among(&self, controllers: &str) -> bool {
        controllers.split(',').any(|name| name == self.controller)
    }

    /// From lines such as `4:memory:/slurm/job_7` and `0::/user.slice/app.scope`.
    fn own_group<'a>(&self, groups: &'a str) -> Option<&'a Path> {
        groups.lines().find_map(|line| {
            let (_number, rest) = line.split_once(':')?;
            let (controllers, group) = rest.split_once(':')?;
            self.is_among(controllers).then_some(Path::new(group))
        })
    }

    /// The mount that shows `group`, and the path of the group below it. In a container the top of
    /// the mount is often not the top of the hierarchy, but the container's own group.
    fn locate<'a>(&self, group: &'a Path, mounts: &str) -> (PathBuf, &'a Path) {
        let shown_by = |line: &str| {
            // 36 32 0:33 TOP MOUNT rw,relatime - FILE_SYSTEM cgroup rw,memory
            let (left, right) = line.split_once(" - ")?;
            let mut paths = left.split(' ').skip(3);
            let below = group.strip_prefix(paths.next()?).ok()?;
            let mount = paths.next()?.trim_start_matches('/');
            let (file_system, options) = right.split_once(' ')?;
            let is_ours = file_system == self.file_system
                && (self.controller.is_empty() || self.is_among(options));
            is_ours.then(|| (mount.into(), below))
        };
        let usual = || {
            let below = group.strip_prefix("/").unwrap_or(group);
            (self.usual_mount.into(), below)
        };
        mounts.lines().find_map(shown_by).unwrap_or_else(usual)
    }

    fn limit(&self, folder: &Path) -> Option<Memory> {
        let stat = read(&folder.join("memory.stat"));
        let number = |name: &&str| read(&folder.join(name)).trim().parse().ok();
        let own = self.limit_files.iter().filter_map(number);
        // Version 1 also tells of the groups above the top of the mount.
        let least = own.chain(field(&stat, "hierarchical_memory_limit")).min()?;
        Some(Memory::limit(least, field(&stat, self.used).unwrap_or(0)))
    }
}
