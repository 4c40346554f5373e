//! What the commands ask of the operating system beyond the standard library.

pub mod tree;

use std::fs::{self, File};
use std::io;
use std::os::fd::FromRawFd;
use std::path::PathBuf;

/// The running executable. On Linux the path stays true if the file is rebuilt meanwhile.
pub fn executable() -> io::Result<PathBuf> {
    let own = PathBuf::from("/proc/self/exe");
    if own.exists() { Ok(own) } else { std::env::current_exe() }
}

/// Kills the process group that `leader` leads.
pub fn kill_group(leader: u32) {
    // SAFETY: `killpg` takes no pointer. It fails harmlessly if there is no such group.
    unsafe { libc::killpg(leader as libc::pid_t, libc::SIGKILL) };
}

/// The processor time of this process so far.
pub fn cpu_seconds() -> f64 {
    usage(libc::RUSAGE_SELF).cpu_seconds
}

/// The most memory that this process has held at once.
pub fn peak_memory_mb() -> f64 {
    // Linux hands `ru_maxrss` down from the parent, so it serves only where /proc is missing.
    proc_megabytes("/proc/self/status", "VmHWM")
        .unwrap_or_else(|| usage(libc::RUSAGE_SELF).memory_mb)
}

/// A new pseudo-terminal: the end to read from, and the end for a program to write to.
pub fn terminal() -> io::Result<(File, File)> {
    use std::ptr::null_mut;
    let (mut ours, mut theirs) = (0, 0);
    // SAFETY: the call takes null for what it need not know, and the two descriptors that it
    // returns belong to nothing else.
    unsafe {
        if libc::openpty(&mut ours, &mut theirs, null_mut(), null_mut(), null_mut()) != 0 {
            return Err(io::Error::last_os_error());
        }
        // Unlike the originals, the copies are not handed down to a program.
        let [ours, theirs] = [ours, theirs].map(|end| File::from_raw_fd(end).try_clone());
        Ok((ours?, theirs?))
    }
}

pub fn total_memory_mb() -> Option<f64> {
    proc_megabytes("/proc/meminfo", "MemTotal")
}

pub fn processor() -> Option<String> {
    proc_field("/proc/cpuinfo", "model name")
}

pub fn cores() -> usize {
    std::thread::available_parallelism().map_or(1, usize::from)
}

pub fn host_name() -> String {
    let mut name = [0u8; 256];
    // SAFETY: the call writes at most the given length, which leaves the last byte a terminator.
    unsafe { libc::gethostname(name.as_mut_ptr().cast(), name.len() - 1) };
    let length = name.iter().take_while(|&&byte| byte != 0).count();
    String::from_utf8_lossy(&name[..length]).into_owned()
}

#[derive(Clone, Copy, Default)]
pub struct Usage {
    pub cpu_seconds: f64,
    pub memory_mb: f64,
}

fn usage(of: libc::c_int) -> Usage {
    // SAFETY: `rusage` holds only integers, so zeros are valid, and the pointer outlives the call.
    let usage = unsafe {
        let mut usage: libc::rusage = std::mem::zeroed();
        libc::getrusage(of, &mut usage);
        usage
    };
    let seconds = |time: libc::timeval| time.tv_sec as f64 + time.tv_usec as f64 / 1e6;
    let unit = if cfg!(target_os = "macos") { 1024.0 * 1024.0 } else { 1024.0 };
    Usage {
        cpu_seconds: seconds(usage.ru_utime) + seconds(usage.ru_stime),
        memory_mb: usage.ru_maxrss as f64 / unit,
    }
}

fn proc_megabytes(file: &str, key: &str) -> Option<f64> {
    Some(proc_field(file, key)?.strip_suffix(" kB")?.parse::<f64>().ok()? / 1024.0)
}

fn proc_field(file: &str, key: &str) -> Option<String> {
    let text = fs::read_to_string(file).ok()?;
    let mut fields = text.lines().filter_map(|line| line.split_once(':'));
    fields.find(|(name, _)| name.trim() == key).map(|(_, value)| value.trim().to_owned())
}
