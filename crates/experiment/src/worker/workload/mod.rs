//! Feeds a benchmark to a solver. Every solver gets the same clauses and the same queries, so the
//! encoder is denied any feedback from it. A query of a circuit is a step of the model checker:
//! a bound found safe, or a counterexample, which the checker has replayed.

mod batches;
mod contexts;
mod count;

use std::path::Path;

use clap::ValueEnum;

use super::evidence::{Evidence, Sampler};
use super::reporter::Reporter;
use super::session::{GAVE_UP, Session};
use crate::bmc::{self, Backend, BackendError, Checker, Encoding, Options, Step};
use crate::dimacs::{Command, Reader};
use crate::input::Input;
use crate::store::{Benchmark, Posing, Status, Workload};
use crate::{Config, Solver, design};

/// How much of a formula is checked before the runs. Reading all could take as long as they do.
const INSPECTED_ITEMS: usize = 10_000;

#[derive(Debug, thiserror::Error)]
#[error("its model does not hold when the circuit is simulated")]
struct BadModel;

pub enum Kind {
    Circuit,
    Formula,
}

/// Tells what a file holds, having read a circuit in full and a formula's beginning.
pub fn inspect(path: &Path) -> Result<Kind, String> {
    let inspect = || -> Result<Kind, BackendError> {
        if design::is_model(Input::open(path)?)? {
            let (model, options) =
                (design::open(path)?.into_model(), Options::default().encoding(Encoding::Plain));
            let checker = Checker::new(&model, Solver::new(&Config::default()), &options);
            checker.map_err(|cause| format!("{}: {cause}", path.display()))?;
            return Ok(Kind::Circuit);
        }
        let mut reader = Reader::open(path)?;
        for _ in 0..INSPECTED_ITEMS {
            if reader.next_command()?.is_none() {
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
pub fn run(benchmark: &Benchmark, session: &mut Session, reporter: &Reporter) {
    let path = &benchmark.path;
    let outcome = match &benchmark.workload {
        Workload::Circuit { bound, encoding, posing: Posing::Bmc, .. } => {
            circuit(path, *bound as usize, encoding, session)
        }
        &Workload::Circuit { bound, posing, .. } if posing.has_batches() => {
            batches::run(path, bound, posing == Posing::Models, session)
        }
        &Workload::Circuit { bound, posing, units, .. } => {
            contexts::run(path, bound, posing, units, session)
        }
        Workload::Count => count::run(path, session),
        &Workload::Formula { stop_at_sat, trust_models } => {
            formula(path, stop_at_sat, (!trust_models).then_some(reporter), session)
        }
        Workload::Check { .. } => Err("the workload `check` cannot use a library".into()),
    };
    match outcome {
        Ok(()) => reporter.complete(),
        Err(cause) => {
            let is_wrong = cause.is::<BadModel>()
                || matches!(cause.downcast_ref(), Some(bmc::Error::Spurious { .. }));
            let status = if is_wrong { Status::Wrong } else { Status::Error };
            reporter.conclude(status, cause.to_string());
        }
    }
}

fn circuit(
    path: &Path,
    bound: usize,
    encoding: &str,
    session: &mut Session,
) -> Result<(), BackendError> {
    let model = design::open(path)?.into_model();
    let options = Options::default().encoding(check_encoding(encoding)?).feedback(false);
    let mut checker = Checker::new(&model, session, &options)?;
    while checker.bound() <= bound && checker.open().len() > 0 {
        match checker.step()? {
            Step::Safe(_) => checker.solver_mut().report(false)?,
            Step::Failed(_) => checker.solver_mut().report(true)?,
            _ => return Err(GAVE_UP.into()),
        }
    }
    Ok(())
}

/// Models go to `judge`, if there is one.
fn formula(
    path: &Path,
    stop_at_sat: bool,
    judge: Option<&Reporter>,
    mut session: &mut Session,
) -> Result<(), BackendError> {
    let mut reader = Reader::open(path)?;
    let (mut query, mut variables, mut sampler) = (0, 0, Sampler::default());
    while let Some(command) = reader.next_command()? {
        let (Command::Clause(literals) | Command::Query(literals)) = command else {
            let change = if command == Command::Push { Solver::push } else { Solver::pop };
            session.change_scope(change).map_err(|cause| reader.diagnostic(cause.to_string()))?;
            continue;
        };
        variables = literals.iter().fold(variables, |most, literal| literal.abs().max(most));
        if let Command::Clause(clause) = command {
            session.add_clause(clause)?;
            continue;
        }
        let is_sat = session.is_satisfiable(literals)?;
        session.report(is_sat)?;
        if let Some(judge) = judge.filter(|_| is_sat && sampler.takes(variables as usize)) {
            let value = |variable| if session.value(variable) { '1' } else { '0' };
            let values = (1..=variables).map(value);
            judge.send_untimed(|| Evidence::Model { query, values: values.collect() });
        }
        if is_sat && stop_at_sat {
            break;
        }
        query += 1;
    }
    Ok(())
}
