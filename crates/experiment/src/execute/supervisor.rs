//! One run from outside: starts a worker, notes what it reports, and makes sure that it ends.
//!
//! The worker reports each answer as it comes, so whatever becomes of it, the record has the
//! queries solved so far. It also watches its own limits, because only a solver that is asked to
//! stop can still hand over its statistics; the supervisor kills the one that does not listen.

use std::fs::{self, File};
use std::io::{self, Read, Seek, SeekFrom};
use std::os::fd::OwnedFd;
use std::os::unix::net::UnixStream;
use std::os::unix::process::{CommandExt, ExitStatusExt};
use std::path::Path;
use std::process::{Child, Command, ExitStatus};
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::time::{Duration, Instant};

use super::unpack::{Failure, Unpacked};
use super::verify::verify;
use super::watch::{POLL, Watch};
use crate::error::{About, Error};
use crate::store::{Engine, Folder, Job, Record, Status};
use crate::system::{self, tree};
use crate::worker::{self, Assignment};

/// For the signal that ended a worker to reach us too.
const SIGNAL_GRACE: Duration = Duration::from_secs(1);

/// Runs the job and files its record, unless `stop` is set first.
pub fn supervise(job: &Job, folder: &Folder, stop: &AtomicBool) -> Result<Record, Error> {
    let log = folder.log_path(job);
    let is_program = matches!(job.solver.engine, Engine::Command(_));
    let record = match is_program.then(|| Unpacked::new(&job.benchmark, stop)).transpose() {
        Ok(unpacked) => {
            let path = unpacked.as_ref().map(|it| it.path().to_owned());
            run(&Assignment { job: job.clone(), unpacked: path }, &log, stop)?
        }
        Err(Failure::Unreadable(message)) => {
            Record { status: Status::Error, message, ..Record::new(job) }
        }
        Err(Failure::Ours(error)) => return Err(error),
    };
    folder.save_record(&record)?;
    if fs::metadata(&log).is_ok_and(|log| log.len() == 0) {
        fs::remove_file(&log).about(&log)?;
    }
    Ok(record)
}

fn run(assignment: &Assignment, log: &Path, stop: &AtomicBool) -> Result<Record, Error> {
    let (mut watch, mut exit) = attempt(assignment, log, stop)?;
    if watch.verdict.is_none() && is_request_to_end(exit) {
        // Someone else ended it, which says nothing about the solver unless it happens again.
        (watch, exit) = attempt(assignment, log, stop)?;
    }
    let Watch { mut record, verdict, evidence, .. } = watch;
    (record.status, record.message) = verdict.unwrap_or_else(|| autopsy(exit, log));
    if record.status == Status::Timeout && record.message.is_empty() {
        record.seconds = record.seconds.max(record.job.limits.seconds);
    }
    verify(&mut record, &evidence);
    Ok(record)
}

fn attempt(
    assignment: &Assignment,
    log: &Path,
    stop: &AtomicBool,
) -> Result<(Watch, ExitStatus), Error> {
    let cannot = |cause| Error::Executor(format!("cannot run a worker process: {cause}"));
    let (mut process, channel) =
        Process::start(assignment, create(log).about(log)?).map_err(cannot)?;
    let mut watch = Watch::new(&assignment.job);
    // The channel stays open until the end, or the worker would take the runner for dead.
    watch.listen(&channel, stop).map_err(cannot)?;
    let exit = process.end().map_err(cannot)?;
    let exit = watch.death.unwrap_or(exit);
    if watch.verdict.is_some() {
        return Ok((watch, exit));
    }
    if exit.signal() == Some(libc::SIGXFSZ) {
        return Err(Error::file(log, "the run met the limit on file size; see `ulimit -f`"));
    }
    // A shutdown, Slurm or `killall` signals both of us, in any order.
    let deadline = Instant::now() + SIGNAL_GRACE;
    while is_request_to_end(exit) && !stop.load(Relaxed) && Instant::now() < deadline {
        std::thread::sleep(POLL);
    }
    if stop.load(Relaxed) { Err(Error::Interrupted) } else { Ok((watch, exit)) }
}

fn is_request_to_end(exit: ExitStatus) -> bool {
    matches!(exit.signal(), Some(libc::SIGINT | libc::SIGTERM | libc::SIGHUP | libc::SIGQUIT))
}

fn create(path: &Path) -> io::Result<File> {
    path.parent().map_or(Ok(()), fs::create_dir_all)?;
    File::create(path)
}

struct Process(Child);

impl Process {
    /// The channel is a socket in place of standard input, which leaves standard output to any
    /// library that likes to print. The worker's own process group keeps Ctrl-C from it.
    fn start(assignment: &Assignment, log: File) -> io::Result<(Self, UnixStream)> {
        let (ours, theirs) = UnixStream::pair()?;
        let mut command = Command::new(system::executable()?);
        command.arg0("bisat").args(["experiment", "worker"]).process_group(0);
        command.stdin(OwnedFd::from(theirs)).stdout(log.try_clone()?).stderr(log);
        // A setting that the record does not show must not reach the solver.
        command.env_remove("BISAT_CONFIG");
        if let Engine::Ipasir { env, .. } = &assignment.job.solver.engine {
            command.envs(env);
        }
        let process = Self(command.spawn()?);
        drop(command);
        // If the worker has died already, its exit status tells why.
        let _ = worker::send(&ours, assignment);
        Ok((process, ours))
    }

    fn end(&mut self) -> io::Result<ExitStatus> {
        tree::kill_descendants(self.0.id());
        system::kill_group(self.0.id());
        self.0.wait()
    }
}

/// Tells from its last words what a worker died of.
fn autopsy(exit: ExitStatus, log: &Path) -> (Status, String) {
    let tail = tail(log).unwrap_or_default();
    let is_memory = ["memory allocation of", "bad_alloc", "out of memory", "out-of-memory"];
    let is_memory = is_memory.iter().any(|words| tail.to_lowercase().contains(words));
    let is_telling = |line: &&str| !line.trim().is_empty() && !line.starts_with("note: ");
    let message = match tail.lines().rfind(is_telling) {
        Some(line) => format!("{exit}: {}", line.trim()),
        None => exit.to_string(),
    };
    (if is_memory { Status::Memout } else { Status::Crash }, message)
}

fn tail(path: &Path) -> io::Result<String> {
    let (mut file, mut bytes) = (File::open(path)?, Vec::new());
    file.seek(SeekFrom::Start(file.metadata()?.len().saturating_sub(1024)))?;
    file.read_to_end(&mut bytes)?;
    Ok(String::from_utf8_lossy(&bytes).into_owned())
}
