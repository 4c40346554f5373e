//! The safety problem that the encodings start from: the part of a model that the chosen properties
//! depend on, with one target literal for each of them. Justice properties have become targets too.

mod constants;
mod liveness;
mod simplify;
mod sticky;

pub(super) use sticky::Sticky;

use super::property::Property;
use crate::aiger::{Literal, Model};
use liveness::Lasso;

/// A node of a [`Circuit`]. An `index` is the place of an input or a latch in the model.
#[derive(Clone, Copy, Debug)]
pub(super) enum Node {
    False,
    Input { index: u32 },
    Latch { index: u32, next: Literal, reset: Option<bool> },
    And([Literal; 2]),
}

impl Node {
    /// The literals that it reads, in this frame or the last.
    pub fn reads(&self) -> &[Literal] {
        match self {
            Self::False | Self::Input { .. } => &[],
            Self::Latch { next, .. } => std::slice::from_ref(next),
            Self::And(operands) => operands,
        }
    }
}

/// Node 0 is [`Node::False`], and a gate comes after its operands.
#[derive(Debug, Default)]
pub(super) struct Circuit {
    pub nodes: Vec<Node>,
    pub constraints: Vec<Literal>,
    pub targets: Vec<Literal>,
}

impl Circuit {
    pub fn new(model: &Model, properties: &[Property]) -> Self {
        let mut nodes = Vec::with_capacity(model.nodes());
        nodes.push(Node::False);
        nodes.extend((0..model.inputs() as u32).map(|index| Node::Input { index }));
        nodes.extend(model.latches().iter().zip(0..).map(|(latch, index)| Node::Latch {
            index,
            next: latch.next,
            reset: latch.reset,
        }));
        nodes.extend(model.gates().iter().copied().map(Node::And));
        let mut circuit = Self { nodes, constraints: model.constraints().into(), targets: vec![] };
        let mut lasso = None;
        for &property in properties {
            let target = match property {
                Property::Bad(index) => model.bad()[index],
                Property::Justice(index) => lasso
                    .get_or_insert_with(|| Lasso::new(&mut circuit, model))
                    .target(&mut circuit, &model.justice()[index]),
            };
            circuit.targets.push(target);
        }
        circuit.cone_of_influence()
    }

    /// The constraints and the targets.
    pub fn roots(&self) -> impl Iterator<Item = Literal> {
        self.constraints.iter().chain(&self.targets).copied()
    }

    fn push(&mut self, node: Node) -> Literal {
        self.nodes.push(node);
        Literal::positive(self.nodes.len() - 1)
    }

    /// Drops the nodes that no root depends on.
    fn cone_of_influence(&self) -> Self {
        let mut needed = vec![false; self.nodes.len()];
        let mut stack: Vec<Literal> = self.roots().collect();
        while let Some(literal) = stack.pop() {
            if !std::mem::replace(&mut needed[literal.node()], true) {
                stack.extend(self.nodes[literal.node()].reads());
            }
        }
        self.rebuild(|copy, id, node, _| if needed[id] { copy.push(node) } else { Literal::FALSE })
    }

    /// Copies the circuit node by node. `image` gets the copy, the place of a node, the node (a
    /// gate already with its new operands) and the images so far, and says what the node becomes.
    fn rebuild(
        &self,
        mut image: impl FnMut(&mut Self, usize, Node, &[Literal]) -> Literal,
    ) -> Self {
        let mut copy = Self { nodes: Vec::with_capacity(self.nodes.len()), ..Self::default() };
        let mut images = Vec::with_capacity(self.nodes.len());
        images.push(copy.push(Node::False));
        for (id, &node) in self.nodes.iter().enumerate().skip(1) {
            let node = match node {
                Node::And(operands) => Node::And(operands.map(|operand| operand.through(&images))),
                leaf => leaf,
            };
            images.push(image(&mut copy, id, node, &images));
        }
        for node in &mut copy.nodes {
            if let Node::Latch { next, .. } = node {
                *next = next.through(&images);
            }
        }
        copy.constraints = self.constraints.iter().map(|root| root.through(&images)).collect();
        copy.targets = self.targets.iter().map(|root| root.through(&images)).collect();
        copy
    }
}
