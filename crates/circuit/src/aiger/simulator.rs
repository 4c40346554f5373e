//! Runs a model step by step, gate by gate. It shares nothing with the encodings, which is what
//! makes it fit to check their counterexamples.

use std::fmt;

use super::literal::Literal;
use super::model::Model;

/// A run of a model, given by what the model does not compute.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Trace {
    /// The value of each latch in step 0.
    pub state: Vec<bool>,
    /// For each step, the value of each input.
    pub inputs: Vec<Vec<bool>>,
}

/// As in an AIGER witness: a line for the latches, then one for the inputs of each step.
impl fmt::Display for Trace {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        for values in [&self.state].into_iter().chain(&self.inputs) {
            let line: String = values.iter().map(|&value| if value { '1' } else { '0' }).collect();
            writeln!(out, "{line}")?;
        }
        Ok(())
    }
}

/// The values of all nodes of a model in one step of a trace.
///
/// ```
/// # use bisat_circuit as bisat;
/// use bisat::aiger::{self, Simulator};
///
/// let model = aiger::parse(b"aag 2 1 1 1 0\n2\n4 2\n4\n")?; // a delay by one step
/// let mut simulator = Simulator::new(&model, &[false]);
/// simulator.step(&[true]);
/// assert!(!simulator.value(model.outputs()[0]));
/// assert_eq!(simulator.next_state(), [true]);
/// # Ok::<(), aiger::ParseError>(())
/// ```
#[derive(Clone, Debug)]
pub struct Simulator<'a> {
    model: &'a Model,
    values: Vec<bool>,
    next_state: Vec<bool>,
}

impl<'a> Simulator<'a> {
    /// Prepares a trace whose first step has this value for each latch.
    /// [`Model::initial_state`] gives values that agree with the resets.
    ///
    /// # Panics
    ///
    /// If there is not one value for each latch.
    pub fn new(model: &'a Model, state: &[bool]) -> Self {
        assert_eq!(state.len(), model.latches.len(), "one value for each latch");
        Self { model, values: vec![false; model.nodes()], next_state: state.to_vec() }
    }

    /// Computes the next step from this value for each input.
    ///
    /// # Panics
    ///
    /// If there is not one value for each input.
    pub fn step(&mut self, inputs: &[bool]) {
        let (first_latch, first_gate) = (1 + self.model.inputs, self.model.first_gate());
        self.values[1..first_latch].copy_from_slice(inputs);
        self.values[first_latch..first_gate].copy_from_slice(&self.next_state);
        for (index, &[left, right]) in self.model.gates.iter().enumerate() {
            self.values[first_gate + index] = self.value(left) & self.value(right);
        }
        self.next_state = self.model.latches.iter().map(|latch| self.value(latch.next)).collect();
    }

    /// The value of a literal of the model in the step computed last.
    pub fn value(&self, literal: Literal) -> bool {
        self.values[literal.node()] ^ literal.is_negated()
    }

    /// Whether each latch has the value of its reset in the step computed last, so that a trace may
    /// start with this step.
    pub fn is_initial(&self) -> bool {
        self.model.latches.iter().enumerate().all(|(index, latch)| {
            let reset = latch.reset.map(Literal::from).or(latch.reset_function);
            let own = self.model.latch_literal(index);
            reset.is_none_or(|reset| self.value(reset) == self.value(own))
        })
    }

    /// The values that the latches will have in the next step.
    pub fn next_state(&self) -> &[bool] {
        &self.next_state
    }
}
