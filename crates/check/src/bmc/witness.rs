//! Counterexamples. The only way to make one is to replay a trace on the model as it was read, so
//! no fault in a solver or an encoding can produce a false one.

use std::fmt;

use super::property::Property;
use crate::aiger::{Literal, Model, Simulator};

/// An initial state and the inputs of each step, as an encoder reads them off a solver's model.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Trace {
    pub state: Vec<bool>,
    pub inputs: Vec<Vec<bool>>,
}

impl Trace {
    /// The trace in which everything that is free is false.
    pub fn blank(model: &Model, steps: usize) -> Self {
        Self {
            state: model.latches().iter().map(|latch| latch.reset == Some(true)).collect(),
            inputs: vec![vec![false; model.inputs()]; steps],
        }
    }

    /// Records the first value of a latch. Those that liveness adds to the model are ignored.
    pub fn set_latch(&mut self, index: u32, value: bool) {
        if let Some(slot) = self.state.get_mut(index as usize) {
            *slot = value;
        }
    }
}

/// A trace that breaks a property. It prints in AIGER's witness format.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Witness {
    property: Property,
    trace: Trace,
    loop_start: Option<usize>,
}

impl Witness {
    /// Accepts a trace if it starts in an initial state, keeps the constraints, and breaks the
    /// property in its last step.
    pub(super) fn replay(model: &Model, property: Property, trace: Trace) -> Option<Self> {
        let mut resets = model.latches().iter().zip(&trace.state);
        if resets.any(|(latch, &value)| latch.reset == Some(!value)) {
            return None;
        }
        let mut simulator = Simulator::new(model, &trace.state);
        for inputs in &trace.inputs {
            simulator.step(inputs);
            if !model.constraints().iter().all(|&constraint| simulator.value(constraint)) {
                return None;
            }
        }
        let loop_start = match property {
            Property::Bad(index) => simulator.value(model.bad()[index]).then_some(None)?,
            Property::Justice(index) => {
                let recurring = [&model.justice()[index], model.fairness()].concat();
                Some(fair_loop(model, &trace, simulator.next_state(), recurring)?)
            }
        };
        Some(Self { property, trace, loop_start })
    }

    /// The property that it breaks.
    pub fn property(&self) -> Property {
        self.property
    }

    /// The number of its last step, from 0.
    pub fn depth(&self) -> usize {
        self.trace.inputs.len() - 1
    }

    /// The value of each latch in step 0.
    pub fn initial_state(&self) -> &[bool] {
        &self.trace.state
    }

    /// For each step, the value of each input.
    pub fn inputs(&self) -> &[Vec<bool>] {
        &self.trace.inputs
    }

    /// For a justice property, the step that comes again after the last one.
    pub fn loop_start(&self) -> Option<usize> {
        self.loop_start
    }
}

/// The first step that is in the state `end`, if all of `missing` are seen from there on.
fn fair_loop(
    model: &Model,
    trace: &Trace,
    end: &[bool],
    mut missing: Vec<Literal>,
) -> Option<usize> {
    let mut simulator = Simulator::new(model, &trace.state);
    let mut start = None;
    for (step, inputs) in trace.inputs.iter().enumerate() {
        start = start.or((simulator.next_state() == end).then_some(step));
        simulator.step(inputs);
        if start.is_some() {
            missing.retain(|&literal| !simulator.value(literal));
        }
    }
    start.filter(|_| missing.is_empty())
}

impl fmt::Display for Witness {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        writeln!(out, "1\n{}", self.property)?;
        for values in [&self.trace.state].into_iter().chain(&self.trace.inputs) {
            let line: String = values.iter().map(|&value| if value { '1' } else { '0' }).collect();
            writeln!(out, "{line}")?;
        }
        writeln!(out, ".")
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn replays(text: &str, property: Property, state: bool, inputs: &[bool]) -> bool {
        let model = crate::aiger::parse(text.as_bytes()).unwrap();
        let inputs = inputs.iter().map(|&input| vec![input]).collect();
        Witness::replay(&model, property, Trace { state: vec![state], inputs }).is_some()
    }

    #[test]
    fn a_bad_state_needs_the_reset_the_constraints_and_the_last_step() {
        let (delay, bad) = ("aag 2 1 1 0 0 1\n2\n4 2\n4\n", Property::Bad(0));
        assert!(replays(delay, bad, false, &[true, false]));
        assert!(!replays(delay, bad, false, &[false, true]));
        assert!(!replays(delay, bad, true, &[false]));
        assert!(!replays("aag 2 1 1 0 0 1 1\n2\n4 2\n4\n2\n", bad, false, &[true, false]));
    }

    #[test]
    fn a_lasso_must_close_and_be_just_inside_its_loop() {
        let (delay, justice) = ("aag 2 1 1 0 0 0 0 1\n2\n4 2\n1\n5\n", Property::Justice(0));
        assert!(replays(delay, justice, false, &[true, false]));
        assert!(!replays(delay, justice, false, &[true]));
        assert!(!replays(delay, justice, false, &[true, true]));
    }
}
