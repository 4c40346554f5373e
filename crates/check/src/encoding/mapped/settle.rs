//! Gives new nodes their final form before any solver sees them.
//!
//! A node is *fresh* until it is *settled*, that is, final. Settling goes bottom up: a leaf with a definition becomes
//! that, a cell whose inputs were replaced is built again, and what is left may be merged into a
//! node that was settled earlier. A settled node reads settled nodes only, and nothing but a
//! constant ever replaces it, so no replacement can close a cycle.

use hashbrown::HashMap;

use super::network::{Function, Network};
use crate::aiger::Literal;

#[derive(Clone, Copy, PartialEq)]
enum State {
    Fresh,
    /// On the path of the search.
    Open,
    Settled,
}

#[derive(Default)]
pub(super) struct Settler {
    states: Vec<State>,
    /// What some fresh leaves are to become, unless that depends on them.
    definitions: HashMap<usize, Literal>,
    /// The open nodes, each with the number of its inputs that are settled.
    path: Vec<(usize, usize)>,
    /// For cells that were left because of a cycle, the node of the path that they depend on. While
    /// that is open, there is no need to search them again.
    waiting: HashMap<usize, usize>,
    inputs: Vec<Literal>,
    /// How often a node has been opened.
    #[cfg(test)]
    pub visits: usize,
}

impl Settler {
    pub fn new() -> Self {
        Self { states: vec![State::Settled], ..Self::default() }
    }

    /// Whether a node is a leaf that can still be given a definition.
    pub fn is_free(&self, network: &Network, node: usize) -> bool {
        network.function(node) == Function::Leaf
            && self.state(node) == State::Fresh
            && !self.definitions.contains_key(&node)
    }

    /// Proposes that a free leaf become `definition`.
    pub fn define(&mut self, leaf: Literal, definition: Literal) {
        self.definitions.insert(leaf.node(), definition ^ leaf.is_negated());
    }

    /// The settled literal that `root` becomes. `merge` sees each node just before it is settled,
    /// and may name a settled literal that equals it.
    pub fn settle(
        &mut self,
        root: Literal,
        network: &mut Network,
        mut merge: impl FnMut(&Network, usize) -> Option<Literal>,
    ) -> Literal {
        loop {
            let wanted = match self.path.last() {
                Some(&(node, done)) => self.input(network, node, done),
                None => Some(root),
            };
            let Some(wanted) = wanted.map(|literal| network.resolve(literal)) else {
                self.finish(network, &mut merge);
                continue;
            };
            match (self.state(wanted.node()), self.path.last_mut()) {
                (State::Settled, None) => {
                    self.waiting = HashMap::new();
                    return wanted;
                }
                (State::Settled, Some((_, done))) => *done += 1,
                (State::Open, _) => self.break_cycle(wanted.node()),
                (State::Fresh, _) => match self.waiting.get(&wanted.node()) {
                    Some(&open) if self.state(open) == State::Open => self.break_cycle(open),
                    _ => self.open(network, wanted.node()),
                },
            }
        }
    }

    fn state(&self, node: usize) -> State {
        self.states.get(node).copied().unwrap_or(State::Fresh)
    }

    fn open(&mut self, network: &Network, node: usize) {
        self.states.resize(network.len(), State::Fresh);
        self.states[node] = State::Open;
        self.path.push((node, 0));
        #[cfg(test)]
        (self.visits += 1);
    }

    fn input(&self, network: &Network, node: usize, index: usize) -> Option<Literal> {
        match network.inputs(node) {
            [] if index == 0 => self.definitions.get(&node).copied(),
            inputs => inputs.get(index).copied(),
        }
    }

    /// Settles or replaces the last node on the path, whose inputs are all settled.
    fn finish(
        &mut self,
        network: &mut Network,
        merge: &mut impl FnMut(&Network, usize) -> Option<Literal>,
    ) {
        let (node, _) = self.path.pop().expect("a node is open");
        self.inputs.clear();
        self.inputs.extend(network.inputs(node).iter().map(|&input| network.resolve(input)));
        let rebuilt = match network.function(node) {
            // Resolved, or a chain of definitions would become a chain of replacements.
            Function::Leaf => self.definitions.remove(&node).map(|one| network.resolve(one)),
            _ if self.inputs == network.inputs(node) => None,
            function => {
                Some(network.copying(network.origin(node)).cell(function, &mut self.inputs))
            }
        };
        self.states[node] = State::Settled;
        if let Some(equal) = rebuilt.or_else(|| merge(network, node)) {
            network.replace(Literal::positive(node), equal);
        }
    }

    /// The path has led back to its node `open`. Goes back to the last definition on the path,
    /// which is part of that cycle, and drops it.
    fn break_cycle(&mut self, open: usize) {
        while let Some(&(node, _)) = self.path.last()
            && self.definitions.remove(&node).is_none()
        {
            self.states[node] = State::Fresh;
            self.waiting.insert(node, open);
            self.path.pop();
        }
    }
}
