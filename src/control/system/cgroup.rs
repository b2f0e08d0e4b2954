//! The memory left in the control groups of this process, in either version of Linux's interface.
//!
//! A group's limit holds for all its processes and subgroups together, so each group on the way to the root is asked
//! what it uses. Its caches do not count, since the kernel gives them up before it ends a process.

use std::fs::read_to_string;
use std::path::{Path, PathBuf};

/// The names in one version of the interface.
struct Interface {
    /// Names the hierarchy in `/proc/self/cgroup`.
    controller: &'static str,
    limit: &'static str,
    usage: &'static str,
    /// The lines of `memory.stat` for the caches of a group and its subgroups. Shared memory and `tmpfs` are in none.
    caches: &'static [&'static str],
    /// A file with the kernel's own share, where its caches are not told apart. They are most of it when it is large.
    kernel: Option<&'static str>,
}

const VERSION_1: Interface = Interface {
    controller: "memory",
    limit: "memory.limit_in_bytes",
    usage: "memory.usage_in_bytes",
    caches: &["total_active_file", "total_inactive_file"],
    kernel: Some("memory.kmem.usage_in_bytes"),
};

const VERSION_2: Interface = Interface {
    controller: "",
    limit: "memory.max",
    usage: "memory.current",
    caches: &["active_file", "inactive_file", "slab_reclaimable"],
    kernel: None,
};

impl Interface {
    /// The bytes left in the group of this folder, or `None` if it does not lower `bound`.
    fn room(&self, folder: &Path, bound: usize, resident: &impl Fn() -> usize) -> Option<usize> {
        let limit = number(folder, self.limit)?;
        let usage = number(folder, self.usage);
        // The statistics are slow to gather, and could only add room.
        if usage.is_some_and(|usage| limit.saturating_sub(usage) >= bound) {
            return None;
        }
        // Some sandboxes show only the limit. Then this process is all that is known to be there.
        let used = usage.and_then(|usage| Some(usage.saturating_sub(self.reclaimable(folder)?)));
        Some(limit.saturating_sub(used.unwrap_or_else(resident)).min(bound))
    }

    fn reclaimable(&self, folder: &Path) -> Option<usize> {
        let statistics = read_to_string(folder.join("memory.stat")).ok()?;
        let lines = statistics.lines().filter_map(|line| line.split_once(' '));
        let caches = lines.filter(|(name, _)| self.caches.contains(name)).filter_map(|(_, bytes)| bytes.parse().ok());
        let kernel = self.kernel.and_then(|file| number(folder, file));
        Some(caches.chain(kernel).fold(0, usize::saturating_add))
    }
}

/// The number in a file; `None` also for `max`, which stands for no limit.
fn number(folder: &Path, file: &str) -> Option<usize> {
    read_to_string(folder.join(file)).ok()?.trim().parse().ok()
}

/// A place where a hierarchy of groups can be read.
struct Mount {
    interface: &'static Interface,
    /// The group that `folder` shows. A container sees only its own part of the hierarchy.
    top: PathBuf,
    folder: PathBuf,
}

impl Mount {
    /// Reads a line of `/proc/self/mountinfo`, if it is about memory groups.
    fn parse(line: &str) -> Option<Mount> {
        let (place, system) = line.split_once(" - ")?;
        let interface = match system.split(' ').collect::<Vec<_>>()[..] {
            ["cgroup2", ..] => &VERSION_2,
            ["cgroup", _, options] if options.split(',').any(|option| option == VERSION_1.controller) => &VERSION_1,
            _ => return None,
        };
        let mut paths = place.split(' ').skip(3).map(|path| path.replace("\\040", " ").replace("\\134", "\\"));
        Some(Mount { interface, top: paths.next()?.into(), folder: paths.next()?.into() })
    }

    /// The folders of the process's group and of those around it.
    fn folders(&self, membership: &str) -> impl Iterator<Item = PathBuf> {
        let group = membership.lines().find_map(|line| {
            let (controllers, group) = line.split_once(':')?.1.split_once(':')?;
            controllers.split(',').any(|name| name == self.interface.controller).then_some(Path::new(group))
        });
        // The path of a group outside the process's namespace leads upwards.
        let below_top =
            group.and_then(|group| group.strip_prefix(&self.top).ok()).filter(|path| !path.starts_with(".."));
        below_top.into_iter().flat_map(Path::ancestors).map(|group| self.folder.join(group))
    }
}

/// The mounted hierarchies that can limit memory.
pub(super) struct Hierarchies(Vec<Mount>);

impl Hierarchies {
    /// From the text of `/proc/self/mountinfo`.
    pub(super) fn new(mounts: &str) -> Self {
        Hierarchies(mounts.lines().filter_map(Mount::parse).collect())
    }

    /// The bytes left in the fullest group of a process, and at most `bound`. `membership` is the text of its
    /// `/proc/self/cgroup`, and `resident` tells its own size.
    pub(super) fn room(&self, membership: &str, bound: usize, resident: impl Fn() -> usize) -> usize {
        let mut room = bound;
        for mount in &self.0 {
            for folder in mount.folders(membership) {
                room = mount.interface.room(&folder, room, &resident).unwrap_or(room);
            }
        }
        room
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use std::fs;

    const MACHINE: usize = 100_000;
    const RESIDENT: usize = 10;
    const NO_LIMIT_IN_VERSION_1: &str = "9223372036854771712";

    /// A temporary folder that stands for a mounted hierarchy.
    struct Mock(PathBuf);

    impl Mock {
        fn new(name: &str) -> Mock {
            Mock(std::env::temp_dir().join(format!("eliminant cgroup {name} {}", std::process::id())))
        }

        fn write(&self, group: &str, files: &[(&str, &str)]) {
            let folder = self.0.join(group);
            fs::create_dir_all(&folder).unwrap();
            for (file, text) in files {
                fs::write(folder.join(format!("memory.{file}")), format!("{text}\n")).unwrap();
            }
        }

        fn version_1(&self, group: &str, limit: &str, usage: &str, statistics: &str) {
            self.write(group, &[("limit_in_bytes", limit), ("usage_in_bytes", usage), ("stat", statistics)]);
        }

        fn version_2(&self, group: &str, limit: &str, usage: &str, statistics: &str) {
            self.write(group, &[("max", limit), ("current", usage), ("stat", statistics)]);
        }

        fn mounted(&self, top: &str, system: &str) -> String {
            let folder = self.0.to_str().unwrap().replace(' ', "\\040");
            format!("36 27 0:32 {top} {folder} rw,relatime shared:9 - {system}\n")
        }

        fn room_1(&self, top: &str, group: &str) -> usize {
            room(&self.mounted(top, "cgroup cgroup rw,memory"), &format!("5:cpu:/other\n4:memory:{group}\n0::/\n"))
        }

        fn room_2(&self, top: &str, group: &str) -> usize {
            room(&self.mounted(top, "cgroup2 cgroup2 rw"), &format!("1:name=systemd:/other\n0::{group}\n"))
        }
    }

    impl Drop for Mock {
        fn drop(&mut self) {
            let _ = fs::remove_dir_all(&self.0);
        }
    }

    fn room(mounts: &str, membership: &str) -> usize {
        Hierarchies::new(mounts).room(membership, MACHINE, || RESIDENT)
    }

    #[test]
    fn other_processes_of_the_group_count() {
        let mock = Mock::new("shared");
        mock.version_1("one", "1000", "900", "total_rss 900");
        mock.version_2("two", "1000", "800", "anon 800");
        mock.version_2("overdrawn", "1000", "1200", "anon 1200");
        assert_eq!(mock.room_1("/", "/one"), 100);
        assert_eq!(mock.room_2("/", "/two"), 200);
        assert_eq!(mock.room_2("/", "/overdrawn"), 0);
    }

    #[test]
    fn caches_are_free_but_shared_memory_is_not() {
        let mock = Mock::new("caches");
        let own_and_total = "active_file 7\ninactive_file 9\n\
            total_cache 700\ntotal_shmem 200\ntotal_inactive_file 400\ntotal_active_file 100";
        mock.version_1("one", "1000", "1000", own_and_total);
        assert_eq!(mock.room_1("/", "/one"), 500);
        mock.write("one", &[("kmem.usage_in_bytes", "50")]);
        assert_eq!(mock.room_1("/", "/one"), 550);
        let statistics = "anon 200\nfile 700\nshmem 200\ninactive_file 400\nactive_file 100\n\
            slab_reclaimable 60\nslab_unreclaimable 40";
        mock.version_2("two", "1000", "1000", statistics);
        assert_eq!(mock.room_2("/", "/two"), 560);
    }

    #[test]
    fn the_fullest_of_nested_groups_decides() {
        let mock = Mock::new("nested");
        for (outer_usage, expected) in [("4950", 50), ("2000", 900)] {
            mock.version_1("a", "5000", outer_usage, "");
            mock.version_1("a/b", NO_LIMIT_IN_VERSION_1, "500", "");
            mock.version_1("a/b/c:d", "1000", "100", "");
            mock.version_2("a", "5000", outer_usage, "");
            mock.version_2("a/b", "max", "500", "");
            mock.version_2("a/b/c:d", "1000", "100", "");
            assert_eq!(mock.room_1("/", "/a/b/c:d"), expected);
            assert_eq!(mock.room_2("/", "/a/b/c:d"), expected);
        }
    }

    #[test]
    fn a_container_sees_its_own_part() {
        let mock = Mock::new("container");
        mock.version_1("", "1000", "400", "");
        mock.version_1("job", "300", "100", "");
        assert_eq!(mock.room_1("/pods/7", "/pods/7"), 600);
        assert_eq!(mock.room_1("/pods/7", "/pods/7/job"), 200);
        assert_eq!(mock.room_1("/pods/7", "/pods/77"), MACHINE);
        assert_eq!(mock.room_1("/", "/../8"), MACHINE);
    }

    #[test]
    fn only_the_hierarchy_with_the_memory_controller_counts() {
        let mock = Mock::new("controllers");
        mock.version_1("job", "1000", "400", "");
        let unified = mock.mounted("/", "cgroup2 cgroup2 rw");
        let joint = mock.mounted("/", "cgroup cgroup rw,cpu,memory");
        assert_eq!(room(&(unified + &joint), "3:cpu,memory:/job\n0::/job"), 600);
        assert_eq!(room(&mock.mounted("/", "cgroup cgroup rw,cpu"), "3:cpu:/job\n4:memory:/job"), MACHINE);
    }

    #[test]
    fn what_cannot_be_read_refuses_nothing() {
        let mock = Mock::new("partial");
        mock.write("limit", &[("max", "1000")]);
        mock.write("usage", &[("max", "1000"), ("current", "1000")]);
        mock.version_2("vast", "900000", "900000", "inactive_file 800000");
        assert_eq!(mock.room_2("/", "/limit"), 1000 - RESIDENT);
        assert_eq!(mock.room_2("/", "/usage"), 1000 - RESIDENT);
        assert_eq!(mock.room_2("/", "/vast"), MACHINE);
        assert_eq!(mock.room_2("/", "/absent"), MACHINE);
        assert_eq!(room("", ""), MACHINE);
        assert_eq!(room("a - cgroup2", "0::/"), MACHINE);
    }
}
