//! A process and all that descend from it. A process group is not enough to find those, since any
//! of them may start a group of its own, as `timeout` does.

use std::fs;
use std::path::Path;
use std::time::{Duration, Instant};

use super::{Usage, proc_megabytes, usage};

/// A killed process can hang in the kernel, as on a lost file server.
const PATIENCE: Duration = Duration::from_secs(5);

/// Makes this process the parent of any descendant whose own parent ends, so that none gets away.
pub fn adopt_orphans() {
    #[cfg(target_os = "linux")]
    // SAFETY: with this option `prctl` takes no pointer.
    unsafe {
        libc::prctl(libc::PR_SET_CHILD_SUBREAPER, 1 as libc::c_ulong)
    };
}

/// Returns once no descendant of `root` runs. Repeats, since one may fork while others are killed.
pub fn kill_descendants(root: u32) {
    let deadline = Instant::now() + PATIENCE;
    loop {
        let mut living = descendants(root);
        living.retain(|&process| Stat::of(process).is_some_and(|stat| stat.is_alive));
        if living.is_empty() || Instant::now() > deadline {
            return;
        }
        for process in living {
            // SAFETY: `kill` takes no pointer. It fails harmlessly if the process has ended.
            unsafe { libc::kill(process as libc::pid_t, libc::SIGKILL) };
        }
        std::thread::sleep(Duration::from_millis(1));
    }
}

/// What the descendants of this process have used. The memory is that of all who run now, or the
/// peak of one of them if that is more.
pub fn usage_of_descendants() -> Usage {
    // A parent inherits the time of a child that it has waited for. Reading parents first may miss
    // that time for a moment, but never counts it twice.
    let (mut total, mut resident) = (usage(libc::RUSAGE_CHILDREN), 0.0);
    for process in descendants(std::process::id()) {
        total.cpu_seconds += Stat::of(process).map_or(0.0, |stat| stat.cpu_seconds);
        let memory = |key| proc_megabytes(&format!("/proc/{process}/status"), key).unwrap_or(0.0);
        resident += memory("VmRSS");
        total.memory_mb = total.memory_mb.max(memory("VmHWM")).max(resident);
    }
    total
}

/// Parents come before their children.
fn descendants(root: u32) -> Vec<u32> {
    let (mut found, mut visited) = (children(root), 0);
    while let Some(&process) = found.get(visited) {
        found.extend(children(process));
        visited += 1;
    }
    found
}

fn children(parent: u32) -> Vec<u32> {
    // Not every kernel lists children.
    if !Path::new("/proc/thread-self/children").exists() {
        let is_child = |&process: &u32| Stat::of(process).is_some_and(|it| it.parent == parent);
        return numbers_in("/proc").into_iter().filter(is_child).collect();
    }
    let (threads, mut children) = (format!("/proc/{parent}/task"), Vec::new());
    for thread in numbers_in(&threads) {
        let list = fs::read_to_string(format!("{threads}/{thread}/children")).unwrap_or_default();
        children.extend(list.split_whitespace().filter_map(|child| child.parse::<u32>().ok()));
    }
    children
}

fn numbers_in(folder: &str) -> Vec<u32> {
    let entries = fs::read_dir(folder).into_iter().flatten().flatten();
    entries.filter_map(|entry| entry.file_name().to_str()?.parse().ok()).collect()
}

/// From `/proc/PID/stat`; see proc(5).
struct Stat {
    is_alive: bool,
    parent: u32,
    /// With that of the children that it has waited for.
    cpu_seconds: f64,
}

impl Stat {
    fn of(process: u32) -> Option<Self> {
        let bytes = fs::read(format!("/proc/{process}/stat")).ok()?;
        let text = String::from_utf8_lossy(&bytes);
        // The name stands in brackets, and may hold anything.
        let fields: Vec<_> = text.rsplit_once(')')?.1.split_whitespace().collect();
        let times = fields.get(11..15)?.iter().filter_map(|field| field.parse::<f64>().ok());
        // SAFETY: `sysconf` takes no pointer.
        let per_second = unsafe { libc::sysconf(libc::_SC_CLK_TCK) } as f64;
        Some(Self {
            // A process shows as a zombie once its first thread has ended, whatever the others do.
            is_alive: !matches!(fields[0], "Z" | "X") || *fields.get(17)? != "1",
            parent: fields[1].parse().ok()?,
            cpu_seconds: times.sum::<f64>() / per_second,
        })
    }
}
