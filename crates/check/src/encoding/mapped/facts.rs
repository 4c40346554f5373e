//! Takes apart what is known to be true, before it is encoded.
//!
//! A true conjunction is its conjuncts, and a true leaf is a constant. A fact of the form
//! `leaf = f(others)` defines the leaf: this is how a transition relation that was written as a
//! constraint turns back into a circuit, through which constants and equal nodes can flow.

use super::network::{Function, Network};
use super::settle::Settler;
use super::truth::Truth;
use crate::aiger::Literal;

/// Splits `facts` until no leaf and no conjunction is left among them. Those are replaced by true,
/// and returned.
pub(super) fn split(facts: &mut Vec<Literal>, network: &mut Network) -> Vec<Literal> {
    let (mut stack, mut replaced) = (std::mem::take(facts), Vec::new());
    while let Some(fact) = stack.pop().map(|fact| network.resolve(fact)) {
        let splits = match network.function(fact.node()) {
            Function::Leaf => fact.constant().is_none(),
            Function::And => !fact.is_negated(),
            Function::Table(_) => false,
        };
        if splits {
            stack.extend(network.inputs(fact.node()).iter().rev());
            network.replace(fact, Literal::TRUE);
            replaced.push(fact);
        } else if fact != Literal::TRUE {
            facts.push(fact);
        }
    }
    replaced
}

/// Proposes a definition for each fact that has the form of one. The fact is rewritten to an
/// equation between two nodes, which vanishes if the definition is taken up.
pub(super) fn define(facts: &mut [Literal], network: &mut Network, settler: &mut Settler) {
    // A fact that has a choice of leaves waits, so as not to take the only leaf of another.
    let mut waiting: Vec<&mut Literal> = facts.iter_mut().collect();
    for max_choice in [1, Truth::VARIABLES] {
        waiting.retain_mut(|fact| {
            let Function::Table(table) = network.function(fact.node()) else { return false };
            let table = table ^ fact.is_negated();
            let inputs = network.inputs(fact.node());
            let mut inputs: Vec<Literal> = inputs.iter().map(|&one| network.resolve(one)).collect();
            let choice: Vec<usize> = (0..inputs.len())
                .filter(|&index| table.flip(index) == !table)
                .filter(|&index| settler.is_free(network, inputs[index].node()))
                .collect();
            let Some(&index) = choice.last().filter(|_| choice.len() <= max_choice) else {
                return !choice.is_empty();
            };
            let leaf = inputs[index];
            network.copying(network.origin(fact.node()));
            let definition =
                network.cell(Function::Table(table.cofactor(index, true)), &mut inputs);
            settler.define(leaf, definition);
            let (one, two) = (Truth::variable(0), Truth::variable(1));
            let equal = Function::Table(one & two | !one & !two);
            **fact = network.cell(equal, &mut vec![leaf, definition]);
            false
        });
    }
}
