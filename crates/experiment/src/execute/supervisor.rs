//! One run from outside: starts a worker, notes what it reports, and makes sure that it ends.
//!
//! The worker reports each answer as it comes, so whatever becomes of it, the record has the
//! queries solved so far. It also watches its own limits, because only a solver that is asked to
//! stop can still hand over its statistics; the supervisor kills the one that does not listen.

use std::fs::{self, File};
use std::io::{self, BufRead, BufReader, ErrorKind, Read, Seek, SeekFrom};
use std::os::fd::OwnedFd;
use std::os::unix::net::UnixStream;
use std::os::unix::process::{CommandExt, ExitStatusExt};
use std::path::Path;
use std::process::{Child, Command, ExitStatus};
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::time::{Duration, Instant, SystemTime};

use crate::error::{About, Error};
use crate::store::{Engine, Folder, Job, Machine, Record, Status};
use crate::system;
use crate::worker::{self, Event};

const POLL: Duration = Duration::from_millis(50);
/// For a worker to start, and to check the digests of its files, before its clock runs.
const STARTUP: Duration = Duration::from_secs(120);
/// For a worker past its time to hand over its statistics.
const TIME_GRACE: Duration = Duration::from_secs(3);
/// The same past its memory, where waiting is a risk to the machine.
const MEMORY_GRACE: Duration = Duration::from_millis(250);
/// For the signal that ended a worker to reach us too.
const SIGNAL_GRACE: Duration = Duration::from_secs(1);

/// Runs the job and files its record, unless `stop` is set first.
pub fn supervise(job: &Job, folder: &Folder, stop: &AtomicBool) -> Result<Record, Error> {
    let log = folder.log_path(job);
    let (mut watch, mut exit) = attempt(job, &log, stop)?;
    if watch.verdict.is_none() && is_request_to_end(exit) {
        // Someone else ended it, which says nothing about the solver unless it happens again.
        (watch, exit) = attempt(job, &log, stop)?;
    }
    let Watch { mut record, verdict, .. } = watch;
    (record.status, record.message) = verdict.unwrap_or_else(|| autopsy(exit, &log));
    if record.status == Status::Timeout {
        record.seconds = record.seconds.max(job.limits.seconds);
    }
    folder.save_record(&record)?;
    if fs::metadata(&log).is_ok_and(|log| log.len() == 0) {
        fs::remove_file(&log).about(&log)?;
    }
    Ok(record)
}

fn attempt(job: &Job, log: &Path, stop: &AtomicBool) -> Result<(Watch, ExitStatus), Error> {
    let cannot = |cause| Error::Executor(format!("cannot run a worker process: {cause}"));
    let (mut process, channel) = Process::start(job, create(log).about(log)?).map_err(cannot)?;
    let mut watch = Watch::new(job);
    watch.listen(channel, stop).map_err(cannot)?;
    let exit = process.end().map_err(cannot)?;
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
    fn start(job: &Job, log: File) -> io::Result<(Self, UnixStream)> {
        let (ours, theirs) = UnixStream::pair()?;
        let mut command = Command::new(system::executable()?);
        command.arg0("bisat").args(["experiment", "worker"]).process_group(0);
        command.stdin(OwnedFd::from(theirs)).stdout(log.try_clone()?).stderr(log);
        // A setting that the record does not show must not reach the solver.
        command.env_remove("BISAT_CONFIG");
        if let Engine::Ipasir { env, .. } = &job.solver.engine {
            command.envs(env);
        }
        let process = Self(command.spawn()?);
        drop(command);
        // If the worker has died already, its exit status tells why.
        let _ = worker::send(&ours, job);
        Ok((process, ours))
    }

    fn end(&mut self) -> io::Result<ExitStatus> {
        system::kill_group(self.0.id());
        self.0.wait()
    }
}

/// What the worker has said so far.
struct Watch {
    record: Record,
    verdict: Option<(Status, String)>,
    deadline: Instant,
}

impl Watch {
    fn new(job: &Job) -> Self {
        let record = Record {
            job: job.clone(),
            machine: Machine::this(),
            started: SystemTime::UNIX_EPOCH.elapsed().map_or(0, |time| time.as_secs()),
            signature: None,
            status: Status::Crash,
            message: String::new(),
            seconds: 0.0,
            cpu_seconds: 0.0,
            memory_mb: 0.0,
            queries: Vec::new(),
            statistics: None,
        };
        let deadline = Instant::now() + Duration::from_secs_f64(job.limits.seconds) + STARTUP;
        Self { record, verdict: None, deadline }
    }

    /// Returns when the worker has ended, or is to be killed.
    fn listen(&mut self, channel: UnixStream, stop: &AtomicBool) -> io::Result<()> {
        channel.set_read_timeout(Some(POLL))?;
        let (mut channel, mut line) = (BufReader::new(channel), Vec::new());
        while !stop.load(Relaxed) {
            match channel.read_until(b'\n', &mut line) {
                Err(error)
                    if matches!(error.kind(), ErrorKind::WouldBlock | ErrorKind::TimedOut) =>
                {
                    if Instant::now() > self.deadline {
                        self.verdict.get_or_insert((Status::Timeout, String::new()));
                        break;
                    }
                }
                Ok(_) if line.ends_with(b"\n") => {
                    match serde_json::from_slice(&line) {
                        Ok(Event::Finished) | Err(_) => break,
                        Ok(event) => self.note(event),
                    }
                    line.clear();
                }
                Ok(_) | Err(_) => break,
            }
        }
        Ok(())
    }

    fn note(&mut self, event: Event) {
        match event {
            Event::Signature(signature) => self.record.signature = Some(signature),
            Event::Statistics(statistics) => self.record.statistics = Some(statistics),
            _ if self.verdict.is_some() => {}
            Event::Query(query) => {
                self.record.seconds = query.at;
                self.record.queries.push(query);
            }
            Event::Usage { seconds, cpu_seconds, memory_mb } => {
                self.record.seconds = seconds;
                self.record.cpu_seconds = cpu_seconds;
                self.record.memory_mb = memory_mb;
            }
            Event::Verdict(status, message) => {
                let grace = if status == Status::Memout { MEMORY_GRACE } else { TIME_GRACE };
                self.deadline = Instant::now() + grace;
                self.verdict = Some((status, message));
            }
            Event::Finished => {}
        }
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
