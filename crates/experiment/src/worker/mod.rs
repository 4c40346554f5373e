//! One run from inside: the process that `bisat experiment worker` starts.
//!
//! Its standard input is a socket, on which it reads a job and then writes [`Event`]s. The socket
//! is also its lifeline: when the other end closes, however the runner died, the worker kills
//! itself and whatever it started.

mod library;
mod reporter;
mod workload;

use std::io::{self, BufRead, BufReader, IsTerminal};
use std::os::fd::AsFd;
use std::os::unix::net::UnixStream;
use std::path::Path;
use std::sync::Arc;
use std::thread;

use crate::bmc::BackendError;
use crate::store::{Engine, Job, Status, digest_file};
use crate::system;
use crate::{Registry, Solver};
pub use library::Library;
use reporter::Reporter;
pub use reporter::{Event, send};
pub use workload::{Kind, check_encoding, inspect};

/// Runs the job that the supervisor sends, with the plugins of `registry`.
pub fn main(registry: &Registry) -> io::Result<()> {
    if io::stdin().is_terminal() {
        return Err(io::Error::other("only `bisat experiment run` can start a worker"));
    }
    let channel = UnixStream::from(io::stdin().as_fd().try_clone_to_owned()?);
    let (mut incoming, mut line) = (BufReader::new(channel.try_clone()?), String::new());
    incoming.read_line(&mut line)?;
    let job: Job = serde_json::from_str(&line)?;
    thread::spawn(move || {
        let _ = io::copy(&mut incoming, &mut io::sink());
        system::kill_group(std::process::id());
    });

    let unchanged = check_files(&job);
    let reporter = Reporter::start(channel, job.limits);
    if let Err(cause) = unchanged.and_then(|()| run(&job, registry, &reporter)) {
        reporter.conclude(Status::Error, cause.to_string());
    }
    reporter.send(&Event::Finished);
    Ok(())
}

/// A file may have changed while the job was waiting for its turn.
fn check_files(job: &Job) -> Result<(), BackendError> {
    let check = |path: &Path, sha256: &str| match digest_file(path) {
        Ok(digest) if digest == sha256 => Ok(()),
        Ok(_) => Err(format!("{} has changed since the experiment began", path.display())),
        Err(cause) => Err(format!("{}: {cause}", path.display())),
    };
    if let Engine::Ipasir { path, sha256, .. } = &job.solver.engine {
        check(path, sha256)?;
    }
    Ok(check(&job.benchmark.path, &job.benchmark.sha256)?)
}

/// Neither solver is released: the process is about to end, and that is quicker.
fn run(job: &Job, registry: &Registry, reporter: &Arc<Reporter>) -> Result<(), BackendError> {
    match &job.solver.engine {
        Engine::Bisat { config } => {
            let mut solver = Solver::new(&registry.parse(config, &job.solver.name)?);
            solver.set_interrupter(Arc::clone(reporter.stop()).into());
            workload::run(&job.benchmark, &mut solver, reporter);
            let statistics = serde_json::from_value(serde_json::to_value(solver.statistics())?)?;
            reporter.send(&Event::Statistics(statistics));
            std::mem::forget(solver);
        }
        Engine::Ipasir { path, .. } => {
            let library = Library::open(path)?;
            reporter.send(&Event::Signature(library.signature()));
            workload::run(&job.benchmark, &mut library.start(reporter.stop())?, reporter);
        }
    }
    Ok(())
}
