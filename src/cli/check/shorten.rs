//! IC3 may find a trace that is far longer than it need be, and a person has to read it.

use bisat_core::{Config, Interrupter, Limits, Solver};

use crate::aiger::Model;
use crate::bmc::{Checker, Error, Options, Step, Witness};

/// For all bounds together. The verdict is known, so a shorter trace is worth a moment only.
const MAX_CONFLICTS: u64 = 10_000;

/// A shortest witness of the same property, if it is shorter and bounded checking finds it soon.
pub fn shorter_than(
    witness: &Witness,
    model: &Model,
    config: &Config,
    interrupter: &Interrupter,
) -> Result<Option<Witness>, Error> {
    let mut solver = Solver::new(config);
    solver.set_interrupter(interrupter.clone());
    let options = Options::default().properties([witness.property()]);
    let mut checker = Checker::new(model, solver, &options)?;
    while checker.bound() < witness.depth() && !interrupter.is_set() {
        let left = MAX_CONFLICTS.saturating_sub(checker.solver().statistics().conflicts);
        checker.solver_mut().set_limits(Limits::default().conflicts(left));
        match checker.step()? {
            Step::Failed(shorter) => return Ok(Some(shorter)),
            Step::Safe(_) => {}
            _ => break,
        }
    }
    Ok(None)
}
