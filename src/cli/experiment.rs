//! `bisat experiment`: runs an experiment file or its race, or reports on a result folder.

use std::fmt::Display;
use std::fs::File;
use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use bisat_core::Registry;
use signal_hook::consts::{SIGINT, SIGTERM, SIGXFSZ};

use super::console::{self, Outcome};
use crate::experiment::execute::{Progress, duration, local, slurm};
use crate::experiment::plan::{Build, Experiment};
use crate::experiment::report::{self, printable};
use crate::experiment::store::{self, Clock, Folder, Job, Limits, Plan, Resumption};
use crate::experiment::{Error, worker};

const BUILD: Build =
    Build { commit: option_env!("BISAT_COMMIT"), compiler: option_env!("BISAT_COMPILER") };

const WRONG_ANSWER: u8 = 3;
const INTERRUPTED: u8 = 130;

#[derive(clap::Subcommand)]
pub enum Command {
    /// Run what is left of an experiment file, then write its report
    Run(RunArgs),
    /// Race the configurations of an experiment file's tune table, and write the best as a file
    Tune(RunArgs),
    /// Print the summary of a result folder, finished or not, and write its report
    Report {
        /// The result folder
        #[arg(value_name = "DIR")]
        folder: PathBuf,
        /// What to compare the solvers by [default: as in the experiment file]
        #[arg(long, value_enum, value_name = "MEASURE")]
        by: Option<Clock>,
    },
    /// One run, started by `run`
    #[command(hide = true)]
    Worker,
    /// One task of a job array, started by Slurm
    #[command(hide = true)]
    Task { folder: PathBuf, array: usize, index: usize },
}

#[derive(clap::Args)]
pub struct RunArgs {
    /// The experiment file
    #[arg(value_name = "FILE.toml")]
    file: PathBuf,
    /// The result folder [default: results/FILE]
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,
    /// Runs at once [default: one for each core; no limit on Slurm]
    #[arg(long, short, value_name = "N")]
    jobs: Option<NonZeroUsize>,
    /// Where the runs are made
    #[arg(long, value_enum, default_value_t = Executor::Local)]
    executor: Executor,
    /// Pass an option to sbatch, as in --sbatch=--partition=long; may be repeated
    #[arg(long, value_name = "OPTION", allow_hyphen_values = true)]
    sbatch: Vec<String>,
    /// Check the file, and list the runs that are left and their worst-case time
    #[arg(long)]
    dry_run: bool,
    /// Repeat the runs whose settings have changed, moving their results to DIR/outdated
    #[arg(long)]
    rerun_changed: bool,
    /// Show no progress
    #[arg(long, short)]
    quiet: bool,
}

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum Executor {
    Local,
    Slurm,
}

pub fn run(command: &Command, registry: &Registry) -> Outcome {
    if !matches!(command, Command::Worker) {
        // Left alone, this signal ends us without a word. Caught, it makes the write fail.
        signal_hook::flag::register(SIGXFSZ, Arc::default())?;
    }
    let outcome = match command {
        Command::Run(args) => args.run(registry),
        Command::Tune(args) => args.tune(registry),
        Command::Report { folder, by } => return report(&Folder::at(folder), *by),
        Command::Worker => return Ok(worker::main(registry).map(|()| ExitCode::SUCCESS)?),
        Command::Task { folder, array, index } => {
            slurm::task(folder, *array, *index, &*stop_flag()?).map(|()| Ending::Silence)
        }
    };
    match outcome {
        Ok(Ending::Report(folder)) => report(&folder, None),
        Ok(Ending::Listing(text)) => console::print(text),
        Ok(Ending::Silence) => Ok(ExitCode::SUCCESS),
        Err(Error::Interrupted) => {
            console::remark(format_args!("bisat: {}", Error::Interrupted));
            Ok(INTERRUPTED.into())
        }
        Err(error) => Err(error.into()),
    }
}

/// What is left to do when the runs are made.
enum Ending {
    Report(Folder),
    Listing(String),
    Silence,
}

impl RunArgs {
    fn run(&self, registry: &Registry) -> Result<Ending, Error> {
        let experiment = Experiment::read(&self.file)?;
        let (site, plan) = (self.site(&experiment)?, experiment.plan(registry, BUILD)?);
        let folder = self.folder()?;
        if self.dry_run {
            let pending = self.resume(&folder, &plan)?.pending;
            return Ok(Ending::Listing(self.listing(&plan, &pending)));
        }
        let _lock = self.take(&folder)?;
        let jobs = self.adopt(&folder, &plan)?;
        let total = plan.benchmarks.len() * plan.solvers.len();
        if jobs.len() < total {
            self.say(format!("resuming: {} of {total} runs are finished", total - jobs.len()));
        }
        self.execute(&plan, &jobs, &folder, &site, &*stop_flag()?)?;
        Ok(Ending::Report(folder))
    }

    fn tune(&self, registry: &Registry) -> Result<Ending, Error> {
        let experiment = Experiment::read(&self.file)?;
        let (site, tuner) = (self.site(&experiment)?, experiment.tuner(registry, BUILD)?);
        let folder = self.folder()?;
        if self.dry_run {
            let worst_case = self.worst_case(tuner.budget(), tuner.limits());
            return Ok(Ending::Listing(format!("{}\n{worst_case}", tuner.describe())));
        }
        let (_lock, stop) = (self.take(&folder)?, stop_flag()?);
        tuner.run(&folder, &mut |plan, purpose| {
            let jobs = self.adopt(&folder, plan)?;
            // A finished round must leave Slurm's queue alone, which may hold the tasks of a later one.
            if jobs.is_empty() {
                return Ok(());
            }
            self.say(purpose);
            self.execute(plan, &jobs, &folder, &site, &stop)
        })?;
        Ok(Ending::Report(folder))
    }

    fn say(&self, line: impl Display) {
        if !self.quiet {
            console::remark(line);
        }
    }

    fn site(&self, experiment: &Experiment) -> Result<slurm::Site, Error> {
        if self.executor != Executor::Slurm && !self.sbatch.is_empty() {
            return Err(Error::Executor("--sbatch needs --executor slurm".to_owned()));
        }
        let mut site = experiment.site()?;
        self.sbatch.iter().try_for_each(|option| site.pass(option)).map_err(Error::Executor)?;
        Ok(site)
    }

    fn folder(&self) -> Result<Folder, Error> {
        let default = Path::new("results").join(self.file.file_stem().unwrap_or_default());
        let folder = Folder::at(self.out.as_ref().unwrap_or(&default));
        folder.check_usable().map(|()| folder)
    }

    /// Keeps other runners out of the folder for as long as the returned file is open.
    fn take(&self, folder: &Folder) -> Result<File, Error> {
        let lock = folder.lock()?;
        if self.executor == Executor::Local {
            slurm::check_idle(folder)?;
            folder.remove_leftovers();
        }
        Ok(lock)
    }

    fn resume(&self, folder: &Folder, plan: &Plan) -> Result<Resumption, Error> {
        let resumption = store::resume(folder, plan);
        if !self.rerun_changed {
            resumption.refuse_changes(folder)?;
        }
        Ok(resumption)
    }

    /// Makes the plan that of the folder, and returns the jobs that have no record yet.
    fn adopt(&self, folder: &Folder, plan: &Plan) -> Result<Vec<Job>, Error> {
        let resumption = self.resume(folder, plan)?;
        folder.save_plan(plan)?;
        resumption.retire_outdated(folder)?;
        Ok(resumption.pending)
    }

    fn execute(
        &self,
        plan: &Plan,
        jobs: &[Job],
        folder: &Folder,
        site: &slurm::Site,
        stop: &AtomicBool,
    ) -> Result<(), Error> {
        let total = plan.benchmarks.len() * plan.solvers.len();
        let progress = Progress::new(total, jobs.len(), plan.limits.seconds, self.quiet);
        let width = self.jobs.map(usize::from);
        match self.executor {
            Executor::Local => local::run(jobs, folder, width, &progress, stop),
            Executor::Slurm => slurm::run(jobs, folder, site, width, &progress, stop),
        }
    }

    fn listing(&self, plan: &Plan, jobs: &[Job]) -> String {
        let line = |Job { benchmark, solver, .. }: &Job| {
            format!("{}\t{}\n", printable(&benchmark.name), printable(&solver.name))
        };
        let (benchmarks, solvers, left) = (plan.benchmarks.len(), plan.solvers.len(), jobs.len());
        format!(
            "{}{left} of {} runs to make (benchmarks: {benchmarks}, solvers: {solvers})\n{}",
            jobs.iter().map(line).collect::<String>(),
            benchmarks * solvers,
            self.worst_case(left, plan.limits),
        )
    }

    fn worst_case(&self, runs: usize, limits: Limits) -> String {
        let limit = limits.cpu_seconds.map_or(limits.seconds, |cpu| cpu.min(limits.seconds));
        let width = match (self.executor, self.jobs) {
            (Executor::Slurm, None) => runs.max(1),
            (_, asked) => local::width(asked.map(usize::from)),
        };
        format!(
            "at worst {} of processor time, or {} with {width} at once\n",
            duration(runs as f64 * limit),
            duration(runs.div_ceil(width) as f64 * limit),
        )
    }
}

/// Set by Ctrl-C and SIGTERM. SIGHUP keeps its default: a lost login ends the runner and leaves
/// Slurm's queue alone.
fn stop_flag() -> Result<Arc<AtomicBool>, Error> {
    let stop = Arc::default();
    for signal in [SIGINT, SIGTERM] {
        signal_hook::flag::register(signal, Arc::clone(&stop))
            .map_err(|cause| Error::Executor(format!("cannot handle signals: {cause}")))?;
    }
    Ok(stop)
}

fn report(folder: &Folder, clock: Option<Clock>) -> Outcome {
    let report = report::write(folder, clock)?;
    let printed = console::print(&report.summary);
    // A closed pipe must not hide that a solver is wrong.
    if report.has_wrong_answer { Ok(WRONG_ANSWER.into()) } else { printed }
}
