//! Counterexamples. The only way to make one is to replay a trace on the model as it was read, so
//! no fault in a solver or an encoding can produce a false one.

use std::fmt;
use std::io::{self, Write};
use std::sync::Arc;

use bisat_circuit::design::{Design, Finding};

use crate::aiger::{Literal, Model, Simulator, Trace};
use crate::property::Property;
use crate::waveform::{self, Drawing};

/// A trace that has been simulated, and found to start in an initial state and keep the constraints.
/// It is a witness for each property that it breaks.
pub(crate) struct Replay<'a> {
    model: &'a Model,
    trace: Arc<Trace>,
    /// In the last step.
    simulator: Simulator<'a>,
    fair_loop: Option<Loop>,
}

/// The steps from the first one whose state comes again after the last one.
struct Loop {
    start: usize,
    /// For each justice property, whether each of its literals is true in some step of the loop.
    is_just: Vec<bool>,
}

impl<'a> Replay<'a> {
    pub fn new(model: &'a Model, trace: Trace) -> Option<Self> {
        let mut simulator = Simulator::new(model, &trace.state);
        for (step, inputs) in trace.inputs.iter().enumerate() {
            simulator.step(inputs);
            let is_allowed = model.constraints().iter().all(|&one| simulator.value(one));
            if !is_allowed || step == 0 && !simulator.is_initial() {
                return None;
            }
        }
        let fair_loop = Loop::find(model, &trace, simulator.next_state());
        Some(Self { model, trace: Arc::new(trace), simulator, fair_loop })
    }

    /// There is one if the trace breaks the property in its last step.
    pub fn witness(&self, property: Property) -> Option<Witness> {
        let loop_start = match property {
            Property::Bad(index) => {
                self.simulator.value(self.model.bad()[index]).then_some(None)?
            }
            Property::Justice(index) => {
                Some(self.fair_loop.as_ref().filter(|found| found.is_just[index])?.start)
            }
        };
        Some(Witness { property, trace: Arc::clone(&self.trace), loop_start })
    }
}

impl Loop {
    /// The longest loop of a trace that leads to the state `end`, if that loop is fair and there is
    /// a justice property to need it.
    fn find(model: &Model, trace: &Trace, end: &[bool]) -> Option<Self> {
        model.justice().first()?;
        let (mut unseen_fair, mut unseen_just) =
            (model.fairness().to_vec(), model.justice().to_vec());
        let mut simulator = Simulator::new(model, &trace.state);
        let mut start = None;
        for (step, inputs) in trace.inputs.iter().enumerate() {
            start = start.or((simulator.next_state() == end).then_some(step));
            simulator.step(inputs);
            if start.is_some() {
                for unseen in unseen_just.iter_mut().chain([&mut unseen_fair]) {
                    unseen.retain(|&literal: &Literal| !simulator.value(literal));
                }
            }
        }
        let start = start.filter(|_| unseen_fair.is_empty())?;
        Some(Self { start, is_just: unseen_just.iter().map(Vec::is_empty).collect() })
    }
}

/// A trace that breaks a property. It prints in AIGER's witness format.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Witness {
    property: Property,
    trace: Arc<Trace>,
    loop_start: Option<usize>,
}

impl Witness {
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

    /// The first state and the inputs together.
    pub fn trace(&self) -> &Trace {
        &self.trace
    }

    /// For a justice property, the step that comes again after the last one.
    pub fn loop_start(&self) -> Option<usize> {
        self.loop_start
    }

    /// The witness in the format of the design that it is for.
    ///
    /// # Panics
    ///
    /// If it has more or fewer inputs or latches than the design.
    pub fn answer(&self, design: &Design) -> String {
        design.answer(&self.property.to_string(), Finding::Failed(&self.trace))
    }

    /// Writes the wires of a design along the witness, as a Value Change Dump.
    ///
    /// # Panics
    ///
    /// If it has more or fewer inputs or latches than the design.
    pub fn draw(&self, design: &Design, out: impl Write) -> io::Result<()> {
        let drawing = Drawing { model: design.model(), wires: &design.wires(), top: "model" };
        drawing.write(&self.trace, &self.title(), self.loop_start, out)
    }

    fn title(&self) -> String {
        format!("{} fails at step {}", self.property, self.depth())
    }
}

/// Writes the inputs, latches, outputs, constraints and properties of `model` along a witness, as a
/// Value Change Dump.
///
/// # Panics
///
/// If the witness has more or fewer inputs or latches than the model.
pub fn write_vcd(model: &Model, witness: &Witness, out: impl Write) -> io::Result<()> {
    waveform::write(model, &witness.trace, &witness.title(), witness.loop_start, out)
}

impl fmt::Display for Witness {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        writeln!(out, "1\n{}\n{}.", self.property, self.trace)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn replays(text: &str, property: Property, state: bool, inputs: &[bool]) -> bool {
        let model = crate::aiger::parse(text.as_bytes()).unwrap();
        let inputs = inputs.iter().map(|&input| vec![input]).collect();
        let replay = Replay::new(&model, Trace { state: vec![state], inputs });
        replay.and_then(|replay| replay.witness(property)).is_some()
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
    fn a_reset_function_binds_the_first_step_only() {
        let (reset_to_input, bad) = ("aag 2 1 1 0 0 1\n2\n4 4 2\n4\n", Property::Bad(0));
        assert!(replays(reset_to_input, bad, true, &[true, false]));
        assert!(!replays(reset_to_input, bad, true, &[false, true]));
    }

    #[test]
    fn a_lasso_must_close_and_be_just_inside_its_loop() {
        let (delay, justice) = ("aag 2 1 1 0 0 0 0 1\n2\n4 2\n1\n5\n", Property::Justice(0));
        assert!(replays(delay, justice, false, &[true, false]));
        assert!(!replays(delay, justice, false, &[true]));
        assert!(!replays(delay, justice, false, &[true, true]));
    }
}
