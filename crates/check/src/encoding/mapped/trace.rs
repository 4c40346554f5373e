//! Reads a trace off a solver's model. A constraint may have replaced an input by logic that the
//! solver never saw. Its value is then computed from the leaves of that logic, which are false unless
//! the solver has a value for them.

use super::copy::Copier;
use super::load::Loader;
use super::network::{Function, Network};
use crate::aiger::Literal;
use crate::backend::Backend;
use crate::transition::{Assignment, Node, Reset};

/// The values of the inputs and the uninitialized latches that have been copied. No other one has a
/// say in the query.
pub(super) fn read(
    copier: &Copier,
    network: &Network,
    loader: &Loader,
    solver: &dyn Backend,
) -> Vec<Assignment> {
    let (mut values, mut assignments) = (vec![None; network.len()], Vec::new());
    let given = |node| loader.get(Literal::positive(node)).map(|literal| solver.value(literal));
    for (leaf, &(node, kind)) in copier.netlist.leaves.iter().enumerate() {
        let steps = match kind {
            Node::Input => copier.frames(),
            Node::Latch { reset: Reset::Arbitrary, .. } => 1,
            _ => 0,
        };
        for step in 0..steps {
            if let Some(copy) = copier.get(Literal::positive(leaf), step) {
                let value = evaluate(network.resolve(copy), network, &mut values, given);
                assignments.push(Assignment { node, step, value });
            }
        }
    }
    assignments
}

fn evaluate(
    root: Literal,
    network: &Network,
    values: &mut [Option<bool>],
    given: impl Fn(usize) -> Option<bool>,
) -> bool {
    let mut stack = vec![root.node()];
    while let Some(&node) = stack.last() {
        let inputs = network.inputs(node).iter().map(|&input| network.resolve(input));
        values[node] = values[node].or_else(|| given(node));
        if values[node].is_none() {
            stack.extend(inputs.clone().map(Literal::node).filter(|&one| values[one].is_none()));
            if stack.last() != Some(&node) {
                continue;
            }
            let mut bits = inputs.map(|input| values[input.node()] == Some(!input.is_negated()));
            values[node] = Some(match network.function(node) {
                Function::Leaf => false,
                Function::And => bits.all(|bit| bit),
                Function::Table(table) => {
                    table.at(bits.rfold(0, |sum, bit| 2 * sum + usize::from(bit)))
                }
            });
        }
        stack.pop();
    }
    values[root.node()] == Some(!root.is_negated())
}
