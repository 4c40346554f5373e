//! What the commands that solve share: a configured solver, limits, signals, progress and statistics.
//!
//! A run stops in two steps. A signal or the time limit first sets the interrupter; the command
//! sees it, prints what it has and returns. If it has not done so in 0.3 seconds, the
//! [`watchdog`] ends the run in its place, with the ending and the statistics it last left.

mod args;
mod output;
mod paths;
mod progress;
mod summary;
mod watchdog;

use std::fmt::Display;
use std::io::{self, Write};
use std::path::Path;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Instant;

use bisat_core::{Config, Interrupter, Limits, Registry, Solver, Statistics};

use super::console::{self, Failure, Outcome};
pub use args::SolverArgs;
pub use output::Output;
use summary::Summary;

/// What a command tells the session about itself.
pub struct Job<'a> {
    /// The file it reads; `-` is standard input.
    pub input: &'a Path,
    /// The files it will write. None of them may be the input.
    pub outputs: &'a [Option<&'a Path>],
    /// What to print and exit with if the run is cut short, until [`Output::set_ending`] is called.
    pub ending: (&'a str, u8),
}

/// A command's handle on its run.
pub struct Session<'a> {
    args: &'a SolverArgs,
    interrupter: Interrupter,
    is_audited: bool,
    shared: Arc<Shared>,
}

/// What the watchdog needs to end the run. The locks are apart so that the statistics can be
/// written while the command is stuck on a full pipe.
struct Shared {
    output: Mutex<Output>,
    summary: Mutex<Summary>,
    last_words: Mutex<Option<Box<dyn FnOnce() + Send>>>,
}

impl SolverArgs {
    /// Runs `command` with a new solver, and writes the statistics however it ends.
    pub fn run(
        &self,
        registry: &Registry,
        job: &Job<'_>,
        command: impl FnOnce(&mut Solver, &Session<'_>) -> Outcome,
    ) -> Outcome {
        let start = Instant::now();
        let (session, config) = self.start(registry, job, start)?;
        let mut solver = Solver::new(&config);
        solver.set_interrupter(session.interrupter.clone());
        if self.wants_statistics() {
            session.follow_progress(&mut solver, start);
        }
        let outcome = command(&mut solver, &session);
        session.finish(solver, outcome, job.outputs.iter().any(Option::is_some))
    }

    /// Runs a `command` that makes its own solvers, and [notes](Session::note_statistics) their work.
    pub fn run_with_config(
        &self,
        registry: &Registry,
        job: &Job<'_>,
        command: impl FnOnce(&Config, &Session<'_>) -> Outcome,
    ) -> Outcome {
        let (session, config) = self.start(registry, job, Instant::now())?;
        let outcome = command(&config, &session);
        lock(&session.shared.output).close();
        let written = lock(&session.shared.summary).publish();
        match outcome {
            Err(Failure::Error(_)) => outcome,
            _ => written.and(outcome),
        }
    }

    /// Refuses to overwrite an `input` beside that of the job.
    pub fn protect(&self, input: &Path, outputs: &[Option<&Path>]) -> Result<(), Failure> {
        paths::check(input, None, outputs.iter().copied().chain([self.stats.as_deref()]).flatten())
    }

    fn start(
        &self,
        registry: &Registry,
        job: &Job<'_>,
        start: Instant,
    ) -> Result<(Session<'_>, Config), Failure> {
        let shared = Arc::new(Shared {
            output: Mutex::new(Output::new(job.ending)),
            summary: Mutex::new(Summary::new(start, self.verbose)),
            last_words: Mutex::default(),
        });
        let deadline = self.time_limit.and_then(|limit| start.checked_add(limit));
        let interrupter = watchdog::start(deadline, {
            let shared = Arc::clone(&shared);
            move || shared.cut_short()
        })?;

        let config = self.load_config(registry)?;
        let outputs: Vec<_> = job.outputs.iter().copied().chain([self.stats.as_deref()]).collect();
        paths::check(job.input, self.config_file(), outputs.into_iter().flatten())?;
        if let Some(path) = &self.stats {
            let file = summary::StatsFile::create(path)?;
            lock(&shared.summary).write_to(file);
        }

        let session = Session { args: self, interrupter, is_audited: config.audit(), shared };
        if config.strategy().is_none() && config.techniques().next().is_some() {
            session.warn("the configuration has no strategy, so it never inprocesses");
        }
        Ok((session, config))
    }
}

impl Session<'_> {
    /// Call before each query. It gives the query what is left of `--conflict-limit`, and notes the
    /// statistics in case the run is cut short.
    pub fn before_query(&self, solver: &mut Solver) {
        if self.args.conflict_limit.is_none() && !self.args.wants_statistics() {
            return;
        }
        let statistics = solver.statistics();
        if let Some(limit) = self.args.conflict_limit {
            let left = limit.saturating_sub(statistics.conflicts);
            solver.set_limits(Limits::default().conflicts(left));
        }
        lock(&self.shared.summary).statistics = statistics;
    }

    /// The value of `--conflict-limit`.
    pub fn conflict_limit(&self) -> Option<u64> {
        self.args.conflict_limit
    }

    /// Notes the statistics of several engines by their names, if anybody wants them.
    pub fn note_statistics(&self, engines: impl FnOnce() -> Vec<(&'static str, Statistics)>) {
        if self.args.wants_statistics() {
            let engines = engines();
            lock(&self.shared.summary).note_engines(engines);
        }
    }

    /// Set by a signal or the time limit. Poll it in long loops outside the solver.
    pub fn interrupter(&self) -> &Interrupter {
        &self.interrupter
    }

    /// Writes one whole result to standard output and flushes it. The ending never cuts into it.
    pub fn print(&self, write: impl FnOnce(&mut Output) -> io::Result<()>) -> Result<(), Failure> {
        lock(&self.shared.output).print(write).map_err(Failure::stdout)
    }

    /// Like [`print`](Self::print), for a run that a closed pipe must not end or change.
    pub fn offer(&self, write: impl FnOnce(&mut Output) -> io::Result<()>) -> Result<(), Failure> {
        match self.print(write) {
            Err(Failure::ClosedPipe) => Ok(()),
            printed => printed,
        }
    }

    /// Prints the last result. The exit status holds even if nobody reads it.
    pub fn conclude(&self, text: &str, status: u8) -> Outcome {
        self.offer(|out| {
            out.set_ending("", status);
            out.write_all(text.as_bytes())
        })?;
        Ok(status.into())
    }

    /// The watchdog calls `last_words` before it ends the run.
    pub fn on_cut_short(&self, last_words: impl FnOnce() + Send + 'static) {
        *lock(&self.shared.last_words) = Some(Box::new(last_words));
    }

    /// Whether `--audit` or the configuration asks for an audit.
    pub fn is_audited(&self) -> bool {
        self.is_audited
    }

    /// Whether `-q` was given.
    pub fn is_quiet(&self) -> bool {
        self.args.quiet
    }

    /// Whether `-v` was given.
    pub fn is_verbose(&self) -> bool {
        self.args.verbose
    }

    /// Warns on standard error, unless `-q` was given.
    pub fn warn(&self, message: impl Display) {
        if !self.args.quiet {
            console::remark(format_args!("bisat: warning: {message}"));
        }
    }

    /// Writes a comment line to standard error if `-v` was given.
    pub fn comment(&self, message: impl Display) {
        if self.args.verbose {
            console::remark(format_args!("c {message}"));
        }
    }

    fn follow_progress(&self, solver: &mut Solver, start: Instant) {
        let mut table = self.args.verbose.then(|| progress::Table::new(start));
        let shared = Arc::clone(&self.shared);
        solver.set_progress(Some(Box::new(move |progress| {
            lock(&shared.summary).note(progress);
            if let Some(table) = &mut table {
                table.print_row(progress);
            }
        })));
    }

    fn finish(self, mut solver: Solver, outcome: Outcome, has_outputs: bool) -> Outcome {
        let flushed = solver.flush_proof();
        let statistics = solver.statistics();
        for plugin in statistics.plugins.iter().filter(|plugin| plugin.stood_down) {
            self.warn(format_args!(
                "`{}` stood down where the proof could not cover it",
                plugin.name
            ));
        }
        lock(&self.shared.summary).statistics = statistics;
        lock(&self.shared.output).close();
        let written = lock(&self.shared.summary).publish();
        if has_outputs {
            drop(solver); // closes the files that it writes
        } else {
            std::mem::forget(solver); // freeing a large one takes longer than exiting
        }
        match outcome {
            Err(Failure::Error(_)) => outcome,
            _ => flushed.map_err(Failure::from).and(written).and(outcome),
        }
    }
}

impl Shared {
    /// Ends the run in the command's place, unless the command has ended it already.
    fn cut_short(&self) {
        let written = lock(&self.summary).publish();
        if let Some(last_words) = lock(&self.last_words).take() {
            last_words();
        }
        // Held until the exit, so that the command prints nothing after its ending.
        let mut output = lock(&self.output);
        let ended = output.end().map_err(Failure::stdout).transpose();
        if let Some(status) = written.map_or_else(|failure| Some(Err(failure)), |()| ended) {
            std::process::exit(status.unwrap_or_else(Failure::report).into());
        }
    }
}

/// A panic elsewhere is no reason to lose the statistics.
pub fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
