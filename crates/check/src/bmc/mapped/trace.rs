//! Reads a trace off a solver's model. An input may have been defined by logic that the solver never
//! saw, so its value is computed from the free leaves, which are false unless the model sets them.

use super::load::Loader;
use super::network::{Function, Network};
use super::unroll::Unroller;
use crate::aiger::Literal;
use crate::bmc::backend::Backend;
use crate::bmc::circuit::Node;
use crate::bmc::witness::Trace;

pub(super) fn read(
    unroller: &Unroller,
    network: &Network,
    loader: &Loader,
    solver: &dyn Backend,
    trace: &mut Trace,
) {
    let mut values = vec![None; network.len()];
    let given = |node| loader.get(Literal::positive(node)).map(|literal| solver.value(literal));
    let mut value = |leaf, frame| {
        let copy = unroller.get(Literal::positive(leaf), frame);
        copy.is_some_and(|copy| evaluate(network.resolve(copy), network, &mut values, given))
    };
    for (leaf, &node) in unroller.netlist.leaves.iter().enumerate() {
        match node {
            Node::Latch { index, reset: None, .. } => trace.set_latch(index, value(leaf, 0)),
            Node::Input { index } => {
                for (frame, inputs) in trace.inputs.iter_mut().enumerate() {
                    inputs[index as usize] = value(leaf, frame);
                }
            }
            _ => {}
        }
    }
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
