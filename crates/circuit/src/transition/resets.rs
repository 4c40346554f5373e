//! Turns reset functions into constraints, so that the initial states are one cube.

use super::{Node, Reset, TransitionSystem};
use crate::aiger::Literal;

impl TransitionSystem {
    /// Lets each latch with a reset function start at any value, and adds the constraint that it
    /// equals its function while a new latch says "this is the first step". The traces stay the same,
    /// and so do the numbers of the nodes and the positions of the constraints.
    ///
    /// Use it before other transformations: the result is the [original](super::Lifting::origin).
    #[must_use]
    pub fn with_resets_as_constraints(mut self) -> Self {
        let mut first_step = None;
        for id in 0..self.nodes.len() {
            let Node::Latch { next, reset: Reset::Function(function) } = self.nodes[id] else {
                continue;
            };
            self.nodes[id] = Node::Latch { next, reset: Reset::Arbitrary };
            let is_first = *first_step.get_or_insert_with(|| {
                self.push(Node::Latch { next: Literal::FALSE, reset: Reset::Constant(true) })
            });
            for value in [false, true] {
                let differs =
                    self.push(Node::And([Literal::positive(id) ^ value, function ^ !value]));
                let is_wrong = self.push(Node::And([is_first, differs]));
                self.constraints.push(!is_wrong);
            }
        }
        if first_step.is_some() {
            self.lifting.forgo_invariants();
            self.lifting.start_from(self.nodes.len());
        }
        self
    }
}
