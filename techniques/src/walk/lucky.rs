//! The lucky assignments, as in CaDiCaL and Kissat: give every variable the same value, first to
//! last or last to first, and propagate. Encoders often leave a formula that this solves.

use bisat_core::{Round, Var};

/// Sets the phases to a model, if one of the four passes finds one. Leaves the probes as they were.
pub fn find(round: &mut Round, variables: &[Var]) -> bool {
    let depth = round.probe_depth();
    [(false, false), (false, true), (true, false), (true, true)].into_iter().any(|(back, value)| {
        let assign = |&var: &Var| assign(round, var, value);
        let is_model =
            if back { variables.iter().rev().all(assign) } else { variables.iter().all(assign) };
        if is_model {
            for &var in variables {
                round.set_phase(var.lit(round.value(var.lit(true)) == Some(true)));
            }
        }
        round.unprobe(depth);
        is_model
    })
}

/// Falls back on the other value, and fails if that too gives a conflict.
fn assign(round: &mut Round, var: Var, value: bool) -> bool {
    if !round.is_open(var) || round.probe(var.lit(value)) {
        return true;
    }
    round.unprobe(round.probe_depth() - 1);
    round.probe(var.lit(!value))
}
