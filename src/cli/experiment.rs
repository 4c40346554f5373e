//! `bisat experiment`: runs an experiment file, or reports on a result folder.

use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use bisat_core::Registry;
use signal_hook::consts::{SIGINT, SIGTERM, SIGXFSZ};

use super::console::{self, Failure, Outcome};
use crate::experiment::execute::{Progress, duration, local, slurm};
use crate::experiment::report::{self, printable};
use crate::experiment::store::{self, Folder, Job, Plan};
use crate::experiment::{Error, plan, worker};

const DISAGREEMENT: u8 = 3;
const INTERRUPTED: u8 = 130;

#[derive(clap::Subcommand)]
pub enum Command {
    /// Run what is left of an experiment file, then write its report
    Run(RunArgs),
    /// Print the summary of a result folder, finished or not, and write its report
    Report {
        /// The result folder
        #[arg(value_name = "DIR")]
        folder: PathBuf,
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
    match command {
        Command::Run(args) => return args.run(registry),
        Command::Report { folder } => return report(&Folder::at(folder)),
        Command::Worker => worker::main(registry)?,
        Command::Task { folder, array, index } => slurm::task(folder, *array, *index)?,
    }
    Ok(ExitCode::SUCCESS)
}

impl RunArgs {
    fn run(&self, registry: &Registry) -> Outcome {
        let (plan, mut site) = plan::read(&self.file, registry)?;
        if self.executor != Executor::Slurm && !self.sbatch.is_empty() {
            return Err(Failure::new("--sbatch needs --executor slurm"));
        }
        self.sbatch.iter().try_for_each(|option| site.pass(option)).map_err(Failure::new)?;
        let default_folder = Path::new("results").join(self.file.file_stem().unwrap_or_default());
        let folder = Folder::at(self.out.as_ref().unwrap_or(&default_folder));

        folder.check_usable()?;
        let _lock = if self.dry_run { None } else { Some(folder.lock()?) };
        let resumption = store::resume(&folder, &plan);
        if !self.rerun_changed {
            resumption.refuse_changes(&folder)?;
        }
        if self.dry_run {
            return console::print(self.listing(&plan, &resumption.pending));
        }
        if self.executor == Executor::Local {
            slurm::check_idle(&folder)?;
            folder.remove_leftovers();
        }
        folder.save_plan(&plan)?;
        resumption.retire_outdated(&folder)?;

        // SIGHUP keeps its default: a lost login ends the runner and leaves Slurm's queue alone.
        let stop = Arc::new(AtomicBool::new(false));
        for signal in [SIGINT, SIGTERM] {
            signal_hook::flag::register(signal, Arc::clone(&stop))?;
        }
        match self.execute(&plan, &resumption.pending, &folder, &site, &stop) {
            Ok(()) => report(&folder),
            Err(Error::Interrupted) => {
                console::remark(format_args!("bisat: {}", Error::Interrupted));
                Ok(INTERRUPTED.into())
            }
            Err(error) => Err(error.into()),
        }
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
        if jobs.len() < total {
            progress.say(&format!("resuming: {} of {total} runs are finished", total - jobs.len()));
        }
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
        let (benchmarks, solvers) = (plan.benchmarks.len(), plan.solvers.len());
        let (left, limit) = (jobs.len(), plan.limits.seconds);
        let width = match (self.executor, self.jobs) {
            (Executor::Slurm, None) => left.max(1),
            (_, asked) => local::width(asked.map(usize::from)),
        };
        format!(
            "{}{left} of {} runs to make (benchmarks: {benchmarks}, solvers: {solvers})\n\
             at worst {} of processor time, or {} with {width} at once\n",
            jobs.iter().map(line).collect::<String>(),
            benchmarks * solvers,
            duration(left as f64 * limit),
            duration(left.div_ceil(width) as f64 * limit),
        )
    }
}

fn report(folder: &Folder) -> Outcome {
    let report = report::write(folder)?;
    let printed = console::print(&report.summary);
    // A closed pipe must not hide that a solver is wrong.
    if report.has_disagreement { Ok(DISAGREEMENT.into()) } else { printed }
}
