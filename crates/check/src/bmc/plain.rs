//! The `plain` encoding, which is the workload of the paper: every gate of the cone of influence
//! gets a variable and three clauses in every frame, and every query an activation literal.
//! Nothing is simplified, so all that there is to gain is left to the solver.

use super::backend::Backend;
use super::circuit::{Circuit, Node};
use super::encoder::{Encoder, Variables};
use super::error::Error;
use super::witness::Trace;
use crate::aiger::Literal;

pub(super) struct Plain {
    circuit: Circuit,
    variables: Variables,
    /// The solver's literal for each node in the current frame.
    frame: Vec<i32>,
    /// The index and the literal of each latch in frame 0.
    state: Vec<(u32, i32)>,
    /// The index and the variable of each input, for each frame.
    inputs: Vec<Vec<(u32, i32)>>,
    activation: i32,
}

impl Plain {
    pub fn new(circuit: Circuit) -> Self {
        let (frame, state, inputs) = Default::default();
        Self { circuit, variables: Variables::default(), frame, state, inputs, activation: 0 }
    }

    /// Makes up the frame before frame 0, of which only the constant is ever read.
    fn start(&mut self, solver: &mut dyn Backend) -> Result<(), Error> {
        let truth = self.variables.fresh()?;
        self.frame.push(-truth);
        Ok(solver.add_clause(&[truth])?)
    }
}

impl Encoder for Plain {
    fn add_frame(&mut self, solver: &mut dyn Backend) -> Result<(), Error> {
        let is_first = self.inputs.is_empty();
        if is_first {
            self.start(solver)?;
        }
        let previous = std::mem::take(&mut self.frame);
        let mut inputs = Vec::new();
        for &node in &self.circuit.nodes {
            let literal = match node {
                Node::False => previous[0],
                Node::Input { index } => {
                    let variable = self.variables.fresh()?;
                    inputs.push((index, variable));
                    variable
                }
                Node::Latch { index, reset, .. } if is_first => {
                    let literal = match reset {
                        Some(value) => import(&previous, value.into()),
                        None => self.variables.fresh()?,
                    };
                    self.state.push((index, literal));
                    literal
                }
                Node::Latch { next, .. } => import(&previous, next),
                Node::And(operands) => {
                    let gate = self.variables.fresh()?;
                    let [left, right] = operands.map(|operand| import(&self.frame, operand));
                    solver.add_clause(&[-gate, left])?;
                    solver.add_clause(&[-gate, right])?;
                    solver.add_clause(&[gate, -left, -right])?;
                    gate
                }
            };
            self.frame.push(literal);
        }
        self.inputs.push(inputs);
        for &constraint in &self.circuit.constraints {
            solver.add_clause(&[import(&self.frame, constraint)])?;
        }
        Ok(())
    }

    fn query(&mut self, target: usize, solver: &mut dyn Backend) -> Result<Option<i32>, Error> {
        self.activation = self.variables.fresh()?;
        solver
            .add_clause(&[-self.activation, import(&self.frame, self.circuit.targets[target])])?;
        Ok(Some(self.activation))
    }

    fn refute(&mut self, solver: &mut dyn Backend) -> Result<(), Error> {
        Ok(solver.add_clause(&[-self.activation])?)
    }

    fn read_trace(&self, solver: &dyn Backend, trace: &mut Trace) {
        for &(index, literal) in &self.state {
            trace.set_latch(index, solver.value(literal));
        }
        for (values, inputs) in trace.inputs.iter_mut().zip(&self.inputs) {
            for &(index, variable) in inputs {
                values[index as usize] = solver.value(variable);
            }
        }
    }
}

fn import(frame: &[i32], literal: Literal) -> i32 {
    if literal.is_negated() { -frame[literal.node()] } else { frame[literal.node()] }
}
