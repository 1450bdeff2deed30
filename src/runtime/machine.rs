//! What the operating system lets this process have: threads and memory.
//!
//! Nothing is cached, since a host may change its affinity or its limits between calls. A figure that
//! cannot be read imposes no bound.

use std::fs::read_to_string;
use std::path::Path;

/// More threads than this are never started, whatever is asked for.
const MAX_THREADS: usize = 1024;
/// Nor more than this many for each CPU: they would only slow each other down.
const MAX_THREADS_PER_CPU: usize = 16;
/// A thread takes 72 MB of address space for its stack and its malloc arena; leave thrice that for work.
const ADDRESS_SPACE_PER_THREAD: usize = 4 * (72 << 20);

/// The number of threads to use when `requested` are asked for, 0 standing for the default.
pub fn threads(requested: usize) -> usize {
    if requested == 1 {
        return 1;
    }
    let cpus = || std::thread::available_parallelism().map_or(1, usize::from);
    let wanted = match requested {
        0 => cpus(),
        1..=MAX_THREADS_PER_CPU => requested,
        _ => requested.min(cpus() * MAX_THREADS_PER_CPU),
    };
    let room = free_address_space().map_or(MAX_THREADS, |bytes| bytes / ADDRESS_SPACE_PER_THREAD);
    wanted.min(room).clamp(1, MAX_THREADS)
}

/// The bytes that the process can still get without being refused or killed.
pub fn free_memory() -> usize {
    let physical = read_to_string("/proc/meminfo").ok().and_then(|text| field(&text, "MemAvailable:"));
    let cgroups = read_to_string("/proc/self/cgroup").unwrap_or_default();
    let bounds = [
        physical.map(|kilobytes| kilobytes.saturating_mul(1024)).or_else(half_of_the_memory),
        free_address_space(),
        free_in_cgroups(Path::new("/sys/fs/cgroup"), &cgroups),
    ];
    bounds.into_iter().flatten().min().unwrap_or(usize::MAX)
}

/// Stands in for the free memory on a system without `/proc`, such as macOS.
fn half_of_the_memory() -> Option<usize> {
    // SAFETY: the call touches no memory.
    let figure = |name| usize::try_from(unsafe { libc::sysconf(name) }).ok();
    Some(figure(libc::_SC_PHYS_PAGES)?.saturating_mul(figure(libc::_SC_PAGESIZE)?) / 2)
}

/// What `ulimit -v` and `ulimit -d` leave.
fn free_address_space() -> Option<usize> {
    let free = |(resource, usage)| {
        let mut limit = libc::rlimit { rlim_cur: libc::RLIM_INFINITY, rlim_max: libc::RLIM_INFINITY };
        // SAFETY: `limit` is a valid place for the answer, and keeps its value on failure.
        unsafe { libc::getrlimit(resource, &mut limit) };
        (limit.rlim_cur != libc::RLIM_INFINITY).then(|| {
            let status = read_to_string("/proc/self/status").unwrap_or_default();
            (limit.rlim_cur as usize).saturating_sub(field(&status, usage).unwrap_or(0) * 1024)
        })
    };
    [(libc::RLIMIT_AS, "VmSize:"), (libc::RLIMIT_DATA, "VmData:")].into_iter().filter_map(free).min()
}

/// The least room in any control group, of version 1 or 2, that holds the process.
fn free_in_cgroups(mount: &Path, memberships: &str) -> Option<usize> {
    let free = |line: &str| {
        let (controllers, group) = line.split_once(':')?.1.split_once(':')?;
        let (root, limits, usage, cache) = if controllers.is_empty() {
            // Past `memory.high` the process is not killed, but slowed almost to a halt.
            (
                mount.to_owned(),
                &["memory.max", "memory.high"][..],
                "memory.current",
                ["active_file", "inactive_file"],
            )
        } else if controllers.split(',').any(|controller| controller == "memory") {
            let cache = ["total_active_file", "total_inactive_file"];
            (mount.join("memory"), &["memory.limit_in_bytes"][..], "memory.usage_in_bytes", cache)
        } else {
            return None;
        };
        let free_in = |group: &Path| {
            let read = |name| read_to_string(root.join(group).join(name)).unwrap_or_default();
            let number = |name| read(name).trim().parse::<usize>().ok();
            let limit = limits.iter().copied().filter_map(number).min()?;
            let (usage, details) = (number(usage)?, read("memory.stat"));
            // The page cache counts as used, but is given up on demand.
            let cache: usize = cache.iter().filter_map(|name| field(&details, name)).sum();
            Some(limit.saturating_sub(usage.saturating_sub(cache)))
        };
        Path::new(group.trim_start_matches('/')).ancestors().filter_map(free_in).min()
    };
    memberships.lines().filter_map(free).min()
}

/// The number on the line that starts with the word `name`.
fn field(text: &str, name: &str) -> Option<usize> {
    text.lines().find_map(|line| {
        let mut words = line.split_whitespace();
        (words.next()? == name).then(|| words.next()?.parse().ok())?
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_tightest_cgroup_wins_and_its_cache_is_free() {
        let mount = tempfile::tempdir().unwrap();
        for (file, text) in [
            ("job/memory.max", "1000\n"),
            ("job/memory.current", "700\n"),
            ("job/memory.stat", "anon 500\ninactive_file 150\nactive_file 50\n"),
            ("job/step/memory.max", "max\n"),
            ("job/step/memory.current", "600\n"),
            ("job/step/memory.high", "max\n"),
            ("job/slowed/memory.max", "max\n"),
            ("job/slowed/memory.high", "800\n"),
            ("job/slowed/memory.current", "600\n"),
            ("memory/old/memory.limit_in_bytes", "400\n"),
            ("memory/old/memory.usage_in_bytes", "100\n"),
        ] {
            let path = mount.path().join(file);
            std::fs::create_dir_all(path.parent().unwrap()).unwrap();
            std::fs::write(path, text).unwrap();
        }
        assert_eq!(free_in_cgroups(mount.path(), "0::/job/step\n"), Some(500));
        assert_eq!(free_in_cgroups(mount.path(), "4:memory:/old\n1:cpu:/\n0::/job\n"), Some(300));
        assert_eq!(free_in_cgroups(mount.path(), "0::/job/slowed\n"), Some(200));
        assert_eq!(free_in_cgroups(mount.path(), "0::/\n"), None);
    }

    #[test]
    #[cfg(target_os = "linux")]
    fn the_stand_in_for_free_memory_is_half_of_what_the_kernel_has() {
        let kilobytes = field(&read_to_string("/proc/meminfo").unwrap(), "MemTotal:").unwrap();
        // A container may show less than the machine has.
        assert!((kilobytes * 500..kilobytes << 20).contains(&half_of_the_memory().unwrap()));
    }

    #[test]
    fn absurd_thread_counts_are_capped() {
        assert!((1..=MAX_THREADS).contains(&threads(usize::MAX)));
    }
}
