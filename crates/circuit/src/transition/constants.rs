//! Ternary simulation: values are true, false or unknown (`None`), and inputs are unknown.

use super::{Node, TransitionSystem};
use crate::aiger::Literal;

pub(super) type Values = Vec<Option<bool>>;

pub(super) fn value(values: &Values, literal: Literal) -> Option<bool> {
    values[literal.node()].map(|value| value ^ literal.is_negated())
}

fn and(values: &Values, operands: [Literal; 2]) -> Option<bool> {
    match operands.map(|operand| value(values, operand)) {
        [Some(false), _] | [_, Some(false)] => Some(false),
        [Some(true), Some(true)] => Some(true),
        _ => None,
    }
}

impl TransitionSystem {
    /// The values in one step. `latch` gives the value of a latch, from its next literal and its
    /// reset if that is a constant.
    pub(super) fn simulate(&self, latch: impl Fn(Literal, Option<bool>) -> Option<bool>) -> Values {
        let mut values = Vec::with_capacity(self.nodes.len());
        for &node in &self.nodes {
            values.push(match node {
                Node::False => Some(false),
                Node::Input => None,
                Node::Latch { next, reset } => latch(next, reset.constant()),
                Node::And(operands) => and(&values, operands),
            });
        }
        values
    }

    /// The nodes that keep their value of step 0 for ever. A latch that may change becomes
    /// unknown, and that spreads through its readers, so each node changes once at most.
    pub(super) fn constants(&self) -> Values {
        let mut values = self.simulate(|_, reset| reset);
        // The readers of each node as a linked list of (reader, next link); link 0 ends it.
        let mut first_link = vec![0; self.nodes.len()];
        let mut links = vec![(0, 0)];
        let mut suspects = Vec::new();
        for (id, node) in self.nodes.iter().enumerate().filter(|&(id, _)| values[id].is_some()) {
            for read in node.reads() {
                links.push((id as u32, first_link[read.node()]));
                first_link[read.node()] = links.len() as u32 - 1;
            }
            if let Node::Latch { .. } = node {
                suspects.push(id);
            }
        }
        while let Some(id) = suspects.pop() {
            let now = match self.nodes[id] {
                Node::Latch { next, .. } => value(&values, next),
                Node::And(operands) => and(&values, operands),
                Node::False | Node::Input => continue,
            };
            if values[id].is_some() && values[id] != now {
                values[id] = None;
                let mut link = first_link[id];
                while link != 0 {
                    let (reader, next) = links[link as usize];
                    suspects.push(reader as usize);
                    link = next;
                }
            }
        }
        values
    }
}
