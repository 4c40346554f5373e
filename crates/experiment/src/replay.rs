//! Checks a solver's counterexample on the circuit as it was read.

use crate::aiger::{Literal, Model, Simulator, Trace};

/// Whether the trace starts in an initial state, and keeps the constraints until one of `bad` holds.
pub fn reaches(model: &Model, trace: &Trace, bad: &[Literal]) -> bool {
    let mut simulator = Simulator::new(model, &trace.state);
    for (step, inputs) in trace.inputs.iter().enumerate() {
        simulator.step(inputs);
        let is_allowed = model.constraints().iter().all(|&literal| simulator.value(literal));
        if !is_allowed || step == 0 && !simulator.is_initial() {
            return false;
        }
        if bad.iter().any(|&literal| simulator.value(literal)) {
            return true;
        }
    }
    false
}
