//! `bisat experiment`: runs an experiment file or its race, or reports on a result folder.

mod runs;

use std::path::PathBuf;
use std::process::ExitCode;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use bisat_core::Registry;
use signal_hook::consts::{SIGINT, SIGTERM, SIGXFSZ};

use super::console::{self, Outcome};
use crate::experiment::execute::slurm;
use crate::experiment::store::{Clock, Folder};
use crate::experiment::{Error, report, worker};
use runs::RunArgs;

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
