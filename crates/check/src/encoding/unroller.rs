//! Unrolls a system gate by gate, with Tseitin's three clauses for each.

use super::{InitialState, Variables};
use crate::aiger::{Literal, Model, Trace};
use crate::backend::BackendError;
use crate::error::Error;
use crate::transition::{Assignment, Node, Reset, TransitionSystem};

/// Gives every node of a system a literal in every frame. Variable 1 is true. The inputs and gates
/// of each frame, and the latches of frame 0 that need one, get variables in the order of the nodes.
///
/// The clauses go to a closure, which may guard them or give them to several solvers.
///
/// ```
/// # mod bisat { pub use {bisat_check::*, bisat_circuit::aiger, bisat_presets::*}; }
/// use bisat::Answer;
/// use bisat::bmc::Property;
/// use bisat::encoding::{InitialState, Unroller};
///
/// // A latch that starts at 0 and keeps its value. The bad state is that it is set.
/// let model = bisat::aiger::parse(b"aag 1 0 1 0 0 1\n2 2\n2\n")?;
/// let mut unroller = Unroller::new(Property::system(&model, &[])?, InitialState::Free);
/// let mut solver = bisat::Solver::new(&bisat::preset("default")?);
/// unroller.add_frame(|clause| Ok(solver.add_clause(clause)?))?;
///
/// let bad = unroller.target(0);
/// assert_eq!(solver.solve(&[bad])?, Answer::Satisfiable);
/// let from_reset = [unroller.reset_literals(), &[bad]].concat();
/// assert_eq!(solver.solve(&from_reset)?, Answer::Unsatisfiable);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct Unroller {
    system: TransitionSystem,
    initial: InitialState,
    variables: Variables,
    /// The literal of each node in the newest frame.
    frame: Vec<i32>,
    first_state: Vec<i32>,
    reset_literals: Vec<i32>,
    /// For each frame, the variable of each input.
    inputs: Vec<Vec<i32>>,
}

const TRUE: i32 = 1;

impl Unroller {
    /// It has no frame yet. Take the [cone of influence](TransitionSystem::cone_of_influence) first
    /// to leave out the gates that no target depends on.
    pub fn new(system: TransitionSystem, initial: InitialState) -> Self {
        let (frame, first_state, reset_literals, inputs) = Default::default();
        let variables = Variables { last: TRUE };
        Self { system, initial, variables, frame, first_state, reset_literals, inputs }
    }

    /// Gives `add` the clauses of one more frame, with a unit clause for each constraint.
    ///
    /// # Errors
    ///
    /// If `add` fails or the variables run out. Do not go on after that.
    pub fn add_frame(
        &mut self,
        mut add: impl FnMut(&[i32]) -> Result<(), BackendError>,
    ) -> Result<(), Error> {
        let is_first = self.inputs.is_empty();
        if is_first {
            add(&[TRUE])?;
        }
        let previous = std::mem::take(&mut self.frame);
        let mut inputs = Vec::new();
        for &node in self.system.nodes() {
            let literal = match node {
                Node::False => -TRUE,
                Node::Input => {
                    let variable = self.variables.fresh()?;
                    inputs.push(variable);
                    variable
                }
                Node::Latch { reset, .. } if is_first => match (self.initial, reset) {
                    (InitialState::Reset, Reset::Constant(value)) => signed(TRUE, value),
                    _ => self.variables.fresh()?,
                },
                Node::Latch { next, .. } => import(&previous, next),
                Node::And(operands) => {
                    let gate = self.variables.fresh()?;
                    let [left, right] = operands.map(|operand| import(&self.frame, operand));
                    add(&[-gate, left])?;
                    add(&[-gate, right])?;
                    add(&[gate, -left, -right])?;
                    gate
                }
            };
            self.frame.push(literal);
        }
        self.inputs.push(inputs);
        if is_first {
            self.add_resets(&mut add)?;
        }
        Ok(self.system.constraints().iter().try_for_each(|&one| add(&[self.literal(one)]))?)
    }

    /// A variable that no frame will use, such as a selector.
    ///
    /// # Errors
    ///
    /// If the variables run out.
    pub fn fresh_variable(&mut self) -> Result<i32, Error> {
        self.variables.fresh()
    }

    /// The system that it unrolls.
    pub fn system(&self) -> &TransitionSystem {
        &self.system
    }

    /// How many frames there are.
    pub fn frames(&self) -> usize {
        self.inputs.len()
    }

    /// What a literal of the system is in the newest frame.
    ///
    /// # Panics
    ///
    /// If there is no frame yet.
    pub fn literal(&self, literal: Literal) -> i32 {
        import(&self.frame, literal)
    }

    /// The [`literal`](Self::literal) of the target at this position.
    pub fn target(&self, position: usize) -> i32 {
        self.literal(self.system.targets()[position])
    }

    /// The variable of each input of the system in a frame.
    pub fn inputs(&self, frame: usize) -> &[i32] {
        &self.inputs[frame]
    }

    /// The literal of each latch of the system in frame 0.
    pub fn first_state(&self) -> &[i32] {
        &self.first_state
    }

    /// Under [`InitialState::Free`], once there is a frame: one literal for each latch with a reset.
    /// To assume them all is to start in an initial state.
    pub fn reset_literals(&self) -> &[i32] {
        &self.reset_literals
    }

    /// The trace of the system's `model` in which the literals have these values.
    pub fn trace(&self, model: &Model, value: impl Fn(i32) -> bool) -> Trace {
        let nodes = |is_wanted: fn(&Node) -> bool| -> Vec<usize> {
            let nodes = self.system.nodes().iter().enumerate();
            nodes.filter(|(_, node)| is_wanted(node)).map(|(id, _)| id).collect()
        };
        let latches = nodes(|node| matches!(node, Node::Latch { .. }));
        let inputs = nodes(|node| matches!(node, Node::Input));
        let rows = self.inputs.iter().enumerate().map(|(step, row)| (step, &inputs, row));
        let rows = rows.chain([(0, &latches, &self.first_state)]);
        let value = &value;
        let values = rows.flat_map(|(step, nodes, literals)| {
            let pairs = nodes.iter().zip(literals);
            pairs.map(move |(&node, &literal)| Assignment { node, step, value: value(literal) })
        });
        self.system.lifting().trace(model, self.frames(), values)
    }

    /// A reset function may read any node of frame 0, so this comes after them all.
    fn add_resets(
        &mut self,
        add: &mut impl FnMut(&[i32]) -> Result<(), BackendError>,
    ) -> Result<(), Error> {
        for (&node, &latch) in self.system.nodes().iter().zip(&self.frame) {
            let Node::Latch { reset, .. } = node else { continue };
            self.first_state.push(latch);
            match (self.initial, reset) {
                (_, Reset::Arbitrary) | (InitialState::Reset, Reset::Constant(_)) => {}
                (InitialState::Free, Reset::Constant(value)) => {
                    self.reset_literals.push(signed(latch, value));
                }
                (InitialState::Reset, Reset::Function(function)) => {
                    let function = import(&self.frame, function);
                    add(&[-latch, function])?;
                    add(&[latch, -function])?;
                }
                (InitialState::Free, Reset::Function(function)) => {
                    let (function, is_reset) =
                        (import(&self.frame, function), self.variables.fresh()?);
                    add(&[-is_reset, -latch, function])?;
                    add(&[-is_reset, latch, -function])?;
                    self.reset_literals.push(is_reset);
                }
            }
        }
        Ok(())
    }
}

fn import(frame: &[i32], literal: Literal) -> i32 {
    signed(frame[literal.node()], !literal.is_negated())
}

fn signed(literal: i32, is_positive: bool) -> i32 {
    if is_positive { literal } else { -literal }
}
