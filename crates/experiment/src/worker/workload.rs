//! Feeds a benchmark to a solver. Every solver gets the same clauses and the same queries, so the
//! encoder is denied any feedback from it. A query of a circuit is a step of the model checker:
//! a bound found safe, or a counterexample, which the checker has replayed.

use std::cell::Cell;
use std::path::Path;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::time::{Duration, Instant};

use clap::ValueEnum;

use super::reporter::Reporter;

use crate::bmc::{Backend, BackendError, Checker, Encoding, Options, Step};
use crate::dimacs::{Item, Reader};
use crate::input::Input;
use crate::store::{Answer, Benchmark, Status, Workload};
use crate::{Config, Solver, aiger};

/// How much of a formula is checked before the runs. Reading all could take as long as they do.
const INSPECTED_ITEMS: usize = 10_000;
const GAVE_UP: &str = "the solver gave up";

pub enum Kind {
    Circuit,
    Formula,
}

/// Tells what a file holds, having read a circuit in full and a formula's beginning.
pub fn inspect(path: &Path) -> Result<Kind, String> {
    let inspect = || -> Result<Kind, BackendError> {
        let mut text = Input::open(path)?.into_text()?;
        if text.starts_with(b"aig")? || text.starts_with(b"aag")? {
            let (model, options) =
                (aiger::open(path)?, Options::default().encoding(Encoding::Plain));
            let checker = Checker::new(&model, Solver::new(&Config::default()), &options);
            checker.map_err(|cause| format!("{}: {cause}", path.display()))?;
            return Ok(Kind::Circuit);
        }
        let mut reader = Reader::open(path)?;
        for _ in 0..INSPECTED_ITEMS {
            if reader.next_item()?.is_none() {
                break;
            }
        }
        Ok(Kind::Formula)
    };
    inspect().map_err(|cause| cause.to_string())
}

pub fn check_encoding(name: &str) -> Result<Encoding, String> {
    Encoding::from_str(name, false).map_err(|_| {
        let choices = Encoding::value_variants().iter().filter_map(Encoding::to_possible_value);
        let choices: Vec<_> = choices.map(|choice| choice.get_name().to_owned()).collect();
        format!("unknown encoding {name:?}; the choices are {}", choices.join(", "))
    })
}

/// Reports every answer, and then the verdict unless a limit has given one.
pub fn run(benchmark: &Benchmark, solver: &mut dyn Backend, reporter: &Reporter) {
    let solving = Cell::default();
    let solver = Timed { solver, solving: &solving, stop: reporter.stop() };
    let report = |is_sat| {
        reporter.answered(if is_sat { Answer::Sat } else { Answer::Unsat }, solving.take());
    };
    let outcome = match &benchmark.workload {
        Workload::Circuit { bound, encoding } => {
            circuit(&benchmark.path, *bound as usize, encoding, solver, report)
        }
        Workload::Formula { stop_at_sat } => formula(&benchmark.path, *stop_at_sat, solver, report),
    };
    match outcome {
        Ok(()) if reporter.is_over_memory() => reporter.conclude(Status::Memout, String::new()),
        Ok(()) => reporter.conclude(Status::Done, String::new()),
        Err(cause) => reporter.conclude(Status::Error, cause.to_string()),
    }
}

fn circuit(
    path: &Path,
    bound: usize,
    encoding: &str,
    solver: Timed,
    report: impl Fn(bool),
) -> Result<(), BackendError> {
    let model = aiger::open(path)?;
    let options = Options::default().encoding(check_encoding(encoding)?).feedback(false);
    let stop = solver.stop;
    let mut checker = Checker::new(&model, solver, &options)?;
    while checker.bound() <= bound && checker.open().len() > 0 && !stop.load(Relaxed) {
        match checker.step()? {
            Step::Safe(_) => report(false),
            Step::Failed(_) => report(true),
            _ => return Err(GAVE_UP.into()),
        }
    }
    Ok(())
}

fn formula(
    path: &Path,
    stop_at_sat: bool,
    mut solver: Timed,
    report: impl Fn(bool),
) -> Result<(), BackendError> {
    let mut reader = Reader::open(path)?;
    while let Some(item) = reader.next_item()? {
        match item {
            Item::Clause(clause) => solver.add_clause(clause)?,
            Item::Query(assumptions) => {
                let is_sat = solver.solve(assumptions)?.ok_or(GAVE_UP)?;
                report(is_sat);
                if is_sat && stop_at_sat {
                    break;
                }
            }
        }
    }
    Ok(())
}

/// Sums the time that a solver spends solving, and feeds it no more once the run is over.
struct Timed<'a> {
    solver: &'a mut dyn Backend,
    solving: &'a Cell<Duration>,
    stop: &'a AtomicBool,
}

impl Timed<'_> {
    fn check_running(&self) -> Result<(), BackendError> {
        if self.stop.load(Relaxed) { Err("the run is over".into()) } else { Ok(()) }
    }
}

impl Backend for Timed<'_> {
    fn add_clause(&mut self, clause: &[i32]) -> Result<(), BackendError> {
        self.check_running()?;
        self.solver.add_clause(clause)
    }

    fn solve(&mut self, assumptions: &[i32]) -> Result<Option<bool>, BackendError> {
        self.check_running()?;
        let start = Instant::now();
        let answer = self.solver.solve(assumptions);
        self.solving.set(self.solving.get() + start.elapsed());
        answer
    }

    fn value(&self, literal: i32) -> bool {
        self.solver.value(literal)
    }

    fn freeze(&mut self, literal: i32) {
        self.solver.freeze(literal);
    }

    fn thaw(&mut self, literal: i32) {
        self.solver.thaw(literal);
    }
}
