//! One run from inside: the process that `bisat experiment worker` starts.
//!
//! Its standard input is a socket, on which it reads a job and then writes [`Event`]s. The socket
//! is also its lifeline: when the other end closes, however the runner died, the worker kills
//! itself and whatever it started.

mod check;
mod command;
mod evidence;
mod library;
mod reporter;
mod session;
mod stopwatch;
mod workload;

use std::io::{self, BufRead, BufReader, IsTerminal};
use std::os::fd::AsFd;
use std::os::unix::net::UnixStream;
use std::path::{Path, PathBuf};
use std::{fs, process, thread};

use serde::{Deserialize, Serialize};

use crate::Registry;
use crate::bmc::BackendError;
use crate::store::{Engine, Executable, Job, Status, Workload, digest_file};
use crate::system::{self, tree};
pub use check::check_engine;
pub use command::{FILE, OWN_EXECUTABLE, compile_pattern};
pub use evidence::Evidence;
pub use library::Library;
use reporter::Reporter;
pub use reporter::{Event, send};
use session::{Recipe, Session};
use stopwatch::Subject;
pub use workload::{Kind, check_encoding, inspect};

/// What the supervisor sends.
#[derive(Deserialize, Serialize)]
pub struct Assignment {
    pub job: Job,
    /// For a program: the benchmark as a plain file, in a folder that is there for this run alone.
    pub unpacked: Option<PathBuf>,
}

/// Runs the job that the supervisor sends, with the plugins of `registry`.
pub fn main(registry: &Registry) -> io::Result<()> {
    if io::stdin().is_terminal() {
        return Err(io::Error::other("only `bisat experiment run` can start a worker"));
    }
    tree::adopt_orphans();
    let channel = UnixStream::from(io::stdin().as_fd().try_clone_to_owned()?);
    let (mut incoming, mut line) = (BufReader::new(channel.try_clone()?), String::new());
    incoming.read_line(&mut line)?;
    let Assignment { job, unpacked } = serde_json::from_str(&line)?;
    let scratch = unpacked.as_deref().and_then(Path::parent).map(Path::to_owned);
    let lifeline = thread::spawn(move || {
        let _ = io::copy(&mut incoming, &mut io::sink());
        tree::kill_descendants(process::id());
        let _ = scratch.map(fs::remove_dir_all);
        system::kill_group(process::id());
    });

    let unchanged = check_files(&job);
    let subject = if unpacked.is_some() { Subject::Descendants } else { Subject::Worker };
    let reporter = Reporter::start(channel, job.limits, subject);
    let file = unpacked.as_deref().unwrap_or(&job.benchmark.path);
    if let Err(cause) = unchanged.and_then(|()| run(&job, file, registry, &reporter)) {
        reporter.conclude(Status::Error, cause.to_string());
    }
    reporter.send(&Event::Finished);
    // Whatever the solver has started can be found for as long as this process lives.
    lifeline.join().map_err(|_| io::Error::other("the worker could not clean up"))
}

/// A file may have changed while the job was waiting for its turn.
fn check_files(job: &Job) -> Result<(), BackendError> {
    if let Engine::Ipasir { path, sha256, .. }
    | Engine::Command(Executable { path: Some(path), sha256: Some(sha256), .. }) =
        &job.solver.engine
    {
        check_unchanged(path, sha256)?;
    }
    Ok(check_unchanged(&job.benchmark.path, &job.benchmark.sha256)?)
}

pub fn check_unchanged(path: &Path, sha256: &str) -> Result<(), String> {
    match digest_file(path) {
        Ok(digest) if digest == sha256 => Ok(()),
        Ok(_) => Err(format!("{} has changed since the experiment began", path.display())),
        Err(cause) => Err(format!("{}: {cause}", path.display())),
    }
}

fn run(
    job: &Job,
    file: &Path,
    registry: &Registry,
    reporter: &Reporter,
) -> Result<(), BackendError> {
    let recipe = match &job.solver.engine {
        Engine::Command(executable) => return command::run(job, executable, file, reporter),
        Engine::Bisat { config } => Recipe::Bisat(registry.parse(config, &job.solver.name)?.into()),
        Engine::Ipasir { path, .. } => {
            let library = Library::open(path)?;
            reporter.send(&Event::Signature(library.signature()));
            Recipe::Library(library)
        }
    };
    if let (Workload::Check { bound, engines }, Recipe::Bisat(config)) =
        (&job.benchmark.workload, &recipe)
    {
        return check::run(file, *bound, engines, config, reporter);
    }
    let mut session = Session::new(&recipe, reporter)?;
    workload::run(&job.benchmark, &mut session, reporter);
    session.end()
}
