//! The safety problem that engines work on: can a trace that keeps the constraints make a *target*
//! true? Bad states and justice properties both become targets.
//!
//! A transformation takes a [`TransitionSystem`] and gives a simpler one with the same answers. It
//! records what it did in the system's [`Lifting`], which takes a trace or an invariant of the
//! result back to the model.
//!
//! ```
//! # use bisat_circuit as bisat;
//! use bisat::aiger::{self, Literal};
//! use bisat::transition::TransitionSystem;
//!
//! // Two latches store the same input. The bad state is that only the first is set.
//! let model = aiger::parse(b"aag 4 1 2 0 1 1\n2\n4 2\n6 2\n8\n8 4 7\n")?;
//! let system = TransitionSystem::new(&model, model.bad(), &[]).simplify();
//! assert_eq!(system.targets(), [Literal::FALSE]);
//!
//! // The empty invariant proves that system. For the model it says that the latches are equal.
//! let invariant = system.lifting().invariant(&[]).expect("there is no justice property");
//! assert_eq!(invariant, [[Literal(6), Literal(5)], [Literal(7), Literal(4)]]);
//! # Ok::<(), aiger::ParseError>(())
//! ```

mod constants;
mod focus;
mod lifting;
mod liveness;
mod node;
mod resets;
mod simplify;
mod sticky;

pub use lifting::{Assignment, Lifting};
pub use node::{Node, Reset};
pub use sticky::Sticky;

use crate::aiger::{Literal, Model};
use liveness::Lasso;

/// A circuit with constraints and targets. Node 0 is [`Node::False`], a gate comes after its
/// operands, and no reset depends on its own latch.
#[derive(Clone, Debug)]
pub struct TransitionSystem {
    nodes: Vec<Node>,
    constraints: Vec<Literal>,
    targets: Vec<Literal>,
    lifting: Lifting,
}

impl TransitionSystem {
    /// The whole model, in its own numbering. The targets are the `bad` literals, and then one for
    /// each `justice` property, given by the literals that must recur.
    ///
    /// # Panics
    ///
    /// If a literal is not one of the model.
    pub fn new(model: &Model, bad: &[Literal], justice: &[&[Literal]]) -> Self {
        let mut given = bad.iter().chain(justice.iter().copied().flatten());
        assert!(given.all(|literal| literal.node() < model.nodes()), "not a literal of the model");
        let mut nodes = Vec::with_capacity(model.nodes());
        nodes.push(Node::False);
        nodes.resize(1 + model.inputs(), Node::Input);
        nodes.extend(model.latches().iter().map(Node::from));
        nodes.extend(model.gates().iter().copied().map(Node::And));
        let (constraints, lifting) = (model.constraints().into(), Lifting::identity(model));
        let mut system = Self { nodes, constraints, targets: bad.into(), lifting };
        if !justice.is_empty() {
            system.lifting.forgo_invariants();
            let lasso = Lasso::new(&mut system, model);
            for recurring in justice {
                let target = lasso.target(&mut system, recurring);
                system.targets.push(target);
            }
        }
        system.lifting.start_from(system.nodes.len());
        system
    }

    /// The nodes, by the numbers that literals give them.
    pub fn nodes(&self) -> &[Node] {
        &self.nodes
    }

    /// How many of the nodes are latches.
    pub fn latches(&self) -> usize {
        self.nodes.iter().filter(|node| matches!(node, Node::Latch { .. })).count()
    }

    /// The literals that are true in every step of a trace.
    pub fn constraints(&self) -> &[Literal] {
        &self.constraints
    }

    /// The literals that should never be true. No transformation changes their order.
    pub fn targets(&self) -> &[Literal] {
        &self.targets
    }

    /// The constraints and the targets.
    pub fn roots(&self) -> impl Iterator<Item = Literal> {
        self.constraints.iter().chain(&self.targets).copied()
    }

    /// The way back to the model.
    pub fn lifting(&self) -> &Lifting {
        &self.lifting
    }

    /// Drops the nodes that no constraint and no target depends on.
    #[must_use]
    pub fn cone_of_influence(&self) -> Self {
        let needed = self.cone(self.roots());
        self.rebuild(|copy, id, node, _| if needed[id] { copy.push(node) } else { Literal::FALSE })
    }

    /// Lets every latch start at any value. This keeps all traces and adds more, so an invariant of
    /// the result holds in the model, but a trace may start in a state that the model cannot reach.
    #[must_use]
    pub fn without_resets(mut self) -> Self {
        for node in &mut self.nodes {
            if let Node::Latch { reset, .. } = node {
                *reset = Reset::Arbitrary;
            }
        }
        self
    }

    /// For each node, whether one of the `roots` depends on it, in any step.
    pub fn cone(&self, roots: impl IntoIterator<Item = Literal>) -> Vec<bool> {
        let mut needed = vec![false; self.nodes.len()];
        let mut stack: Vec<Literal> = roots.into_iter().collect();
        while let Some(literal) = stack.pop() {
            if !std::mem::replace(&mut needed[literal.node()], true) {
                self.nodes[literal.node()].reads().for_each(|read| stack.push(read));
            }
        }
        needed
    }

    fn push(&mut self, node: Node) -> Literal {
        self.nodes.push(node);
        Literal::positive(self.nodes.len() - 1)
    }

    /// Copies the system node by node. `image` returns the literal of the copy that a node becomes.
    /// It gets the copy so far, the number of the node, the node (a gate already has its new
    /// operands) and the images of all earlier nodes.
    fn rebuild(
        &self,
        mut image: impl FnMut(&mut Self, usize, Node, &[Literal]) -> Literal,
    ) -> Self {
        let (nodes, lifting) = (Vec::with_capacity(self.nodes.len()), self.lifting.for_copy());
        let mut copy = Self { nodes, constraints: Vec::new(), targets: Vec::new(), lifting };
        let mut images = Vec::with_capacity(self.nodes.len());
        images.push(copy.push(Node::False));
        for (id, &node) in self.nodes.iter().enumerate().skip(1) {
            let new = copy.nodes.len();
            let node = match node {
                Node::And(operands) => Node::And(operands.map(|operand| operand.through(&images))),
                leaf => leaf,
            };
            images.push(image(&mut copy, id, node, &images));
            if images[id].node() == new {
                copy.lifting.record_copy(new, &self.lifting, id);
            }
        }
        copy.nodes.iter_mut().for_each(|node| node.redirect_latch(&images));
        copy.constraints = self.constraints.iter().map(|root| root.through(&images)).collect();
        copy.targets = self.targets.iter().map(|root| root.through(&images)).collect();
        copy
    }
}
