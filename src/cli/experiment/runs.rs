//! What `run` and `tune` share: their options, the result folder and the executor.

use std::fmt::Display;
use std::fs::File;
use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};
use std::sync::atomic::AtomicBool;

use bisat_core::Registry;

use super::{Ending, stop_flag};
use crate::cli::console;
use crate::experiment::Error;
use crate::experiment::execute::{Progress, duration, local, slurm};
use crate::experiment::plan::{Build, Experiment};
use crate::experiment::report::printable;
use crate::experiment::store::{self, Folder, Job, Limits, Plan, Resumption};

const BUILD: Build =
    Build { commit: option_env!("BISAT_COMMIT"), compiler: option_env!("BISAT_COMPILER") };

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

impl RunArgs {
    pub(super) fn run(&self, registry: &Registry) -> Result<Ending, Error> {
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

    pub(super) fn tune(&self, registry: &Registry) -> Result<Ending, Error> {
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
