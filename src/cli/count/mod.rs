//! `bisat count`, and what it shares with `bisat enumerate`: the file and the closing lines.

pub mod enumerate;

use std::path::PathBuf;

use bisat_core::{Registry, Solver};

use super::console::{Failure, Outcome};
use super::session::{Job, Session, SolverArgs};
use crate::count::{BigUint, Query};
use crate::dimacs::{self, Reader, Shown};
use crate::input::Input;

const UNKNOWN: &str = "s UNKNOWN\n";

/// The arguments of `bisat count`.
#[derive(clap::Args)]
#[command(mut_arg("config", |config| config.default_value("count")))]
pub struct Args {
    #[command(flatten)]
    formula: FormulaArgs,
    /// The memory for the counts of components
    #[arg(long, value_name = "MB", default_value_t = Query::CACHE_BYTES >> 20)]
    #[arg(allow_negative_numbers = true)]
    cache_mb: usize,
    #[command(flatten)]
    solver: SolverArgs,
}

#[derive(clap::Args)]
struct FormulaArgs {
    /// DIMACS, compressed or not, projected by its `c p show` or `c ind` lines; - is standard input
    #[arg(default_value = "-")]
    file: PathBuf,
    /// Take a file that looks cut short
    #[arg(long)]
    force: bool,
}

pub fn run(args: &Args, registry: &Registry) -> Outcome {
    args.formula.run(&args.solver, registry, |solver, session, shown| {
        let bytes = args.cache_mb.saturating_mul(1 << 20);
        match Query::new().showing(&shown.variables).cache_bytes(bytes).count(solver)? {
            Some(count) => print_count(session, &count, shown),
            None => session.conclude(UNKNOWN, 0),
        }
    })
}

impl FormulaArgs {
    /// Reads the file into a new solver, and runs `command` on it.
    fn run(
        &self,
        solver: &SolverArgs,
        registry: &Registry,
        command: impl FnOnce(&mut Solver, &Session, &Shown) -> Outcome,
    ) -> Outcome {
        let job = Job { input: &self.file, outputs: &[], ending: (UNKNOWN, 0) };
        solver.run(registry, &job, |solver, session| {
            let shown = match self.read(solver, session) {
                Ok(shown) => shown,
                Err(Unread::File(dimacs::Error::Input(error))) if error.is_stop() => {
                    return session.conclude(UNKNOWN, 0);
                }
                Err(Unread::File(error @ dimacs::Error::CutShort(_))) => {
                    return Err(Failure::new(format_args!("{error} (--force takes it as it is)")));
                }
                Err(Unread::File(error)) => return Err(error.into()),
                Err(Unread::Solver(error)) => return Err(error.into()),
            };
            session.before_query(solver);
            command(solver, session, &shown)
        })
    }

    fn read(&self, solver: &mut Solver, session: &Session) -> Result<Shown, Unread> {
        let stop = session.interrupter().clone();
        let input = Input::open_until(&self.file, move || stop.is_set());
        let mut reader = Reader::new(input.map_err(dimacs::Error::from)?)?.force(self.force);
        let shown = reader.read_for_counting(|it| solver.add_clause(it).map_err(Unread::Solver))?;
        reader.take_warnings().iter().for_each(|warning| session.warn(warning));
        Ok(shown)
    }
}

/// Why a file was not read to its end.
enum Unread {
    File(dimacs::Error),
    Solver(bisat_core::Error),
}

impl From<dimacs::Error> for Unread {
    fn from(error: dimacs::Error) -> Self {
        Self::File(error)
    }
}

/// The lines of the Model Counting Competition.
fn print_count(session: &Session, count: &BigUint, shown: &Shown) -> Outcome {
    let (answer, status) =
        if *count == BigUint::ZERO { ("UNSATISFIABLE", 20) } else { ("SATISFIABLE", 10) };
    let kind = if shown.is_projection { "pmc" } else { "mc" };
    let digits = count.to_string();
    let estimate = log10(&digits);
    let lines = format!(
        "s {answer}\nc s type {kind}\nc s log10-estimate {estimate:.6}\nc s exact arb int {digits}\n"
    );
    session.conclude(&lines, status)
}

/// Of a number in decimal, which may be too large for a float.
fn log10(digits: &str) -> f64 {
    let (leading, rest) = digits.split_at(digits.len().min(17));
    leading.parse().map_or(f64::NAN, f64::log10) + rest.len() as f64
}
