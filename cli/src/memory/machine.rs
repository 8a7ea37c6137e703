//! How much memory the process can have before the system ends it.

use std::fs;
use std::path::{Path, PathBuf};

/// The least of the physical memory and the limits of the control groups, where those are known.
pub fn memory() -> Option<usize> {
    let groups = fs::read_to_string("/proc/self/cgroup").unwrap_or_default();
    let limit_in = |file| fs::read_to_string(file).ok()?.trim().parse().ok();
    limit_files(&groups).filter_map(limit_in).chain(physical_memory()).min()
}

/// The files that may hold a limit, in either version of control groups. A group's ancestors bind
/// it too, and in a container the group may be mounted as the root.
fn limit_files(groups: &str) -> impl Iterator<Item = PathBuf> {
    let place = |line| {
        let (controllers, group) = str::split_once(line, ':')?.1.split_once(':')?;
        let (mount, file) = match controllers {
            "" => ("/sys/fs/cgroup", "memory.max"),
            _ if controllers.split(',').any(|name| name == "memory") => {
                ("/sys/fs/cgroup/memory", "memory.limit_in_bytes")
            }
            _ => return None,
        };
        let groups = Path::new(group.trim_start_matches('/')).ancestors();
        Some(groups.map(move |group| Path::new(mount).join(group).join(file)))
    };
    groups.lines().filter_map(place).flatten()
}

#[cfg(unix)]
#[allow(unsafe_code)]
fn physical_memory() -> Option<usize> {
    // SAFETY: `sysconf` takes no pointer, and answers -1 to a name that it does not know.
    let setting = |name| usize::try_from(unsafe { libc::sysconf(name) }).ok();
    Some(setting(libc::_SC_PHYS_PAGES)?.saturating_mul(setting(libc::_SC_PAGESIZE)?))
}

#[cfg(not(unix))]
fn physical_memory() -> Option<usize> {
    None
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn both_versions_of_control_groups_are_followed_to_the_root() {
        let files: Vec<_> = limit_files("5:cpu:/a\n4:blkio,memory:/job\n0::/b/c:d\n").collect();
        let expected = [
            "memory/job/memory.limit_in_bytes",
            "memory/memory.limit_in_bytes",
            "b/c:d/memory.max",
            "b/memory.max",
            "memory.max",
        ];
        assert_eq!(files, expected.map(|file| Path::new("/sys/fs/cgroup").join(file)));
    }
}
