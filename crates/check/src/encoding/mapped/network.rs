//! A hashed graph of cells. It holds the mapped circuit, and again its unrolling.
//!
//! A cell is brought to a normal form before it is looked up: constant, repeated and irrelevant
//! inputs are gone, the rest are sorted, and a table has its signs pulled out. So cells that become
//! alike, in one frame or in different ones, are one node. A node can be *replaced* by a literal
//! that is known to equal it; its readers find out when they [resolve](Network::resolve) it.

use hashbrown::HashTable;

use super::truth::Truth;
use crate::aiger::Literal;

/// What a node computes from its inputs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Function {
    /// Nothing: the node is free, or it is node 0, the constant.
    Leaf,
    /// The conjunction of any number of inputs.
    And,
    Table(Truth),
}

struct Node {
    /// False, which no normal table is, for a leaf or a conjunction.
    table: Truth,
    start: u32,
    count: u32,
    origin: u32,
    replacement: Literal,
}

pub(super) struct Network {
    nodes: Vec<Node>,
    inputs: Vec<Literal>,
    /// Each cell with its hash, so that growing the table reads no node.
    cells: HashTable<(Literal, u32)>,
    /// The origin of the nodes that are made next.
    origin: u32,
}

impl Network {
    pub fn new() -> Self {
        let mut network =
            Self { nodes: Vec::new(), inputs: Vec::new(), cells: HashTable::new(), origin: 0 };
        network.leaf();
        network
    }

    pub fn len(&self) -> usize {
        self.nodes.len()
    }

    pub fn function(&self, node: usize) -> Function {
        match self.nodes[node] {
            Node { count: 0, .. } => Function::Leaf,
            Node { table: Truth::FALSE, .. } => Function::And,
            Node { table, .. } => Function::Table(table),
        }
    }

    /// The inputs that a node was made with. They may have been replaced since.
    pub fn inputs(&self, node: usize) -> &[Literal] {
        let Node { start, count, .. } = self.nodes[node];
        &self.inputs[start as usize..][..count as usize]
    }

    /// In an unrolling, the cell of the netlist that a node is a copy of.
    pub fn origin(&self, node: usize) -> usize {
        self.nodes[node].origin as usize
    }

    /// Sets the origin of the nodes that are made from now on.
    pub fn copying(&mut self, origin: usize) -> &mut Self {
        self.origin = origin as u32;
        self
    }

    pub fn resolve(&self, mut literal: Literal) -> Literal {
        loop {
            let replacement = self.nodes[literal.node()].replacement ^ literal.is_negated();
            if replacement == literal {
                return literal;
            }
            literal = replacement;
        }
    }

    /// How many replacements [`Self::resolve`] has to follow.
    #[cfg(test)]
    pub fn distance(&self, node: usize) -> usize {
        let next =
            |&node: &usize| Some(self.nodes[node].replacement.node()).filter(|&to| to != node);
        std::iter::successors(Some(node), next).count() - 1
    }

    /// Lets `new` stand for `old` from now on. It must not depend on `old`.
    pub fn replace(&mut self, old: Literal, new: Literal) {
        debug_assert!(old.constant().is_none() && self.resolve(new).node() != old.node());
        self.nodes[old.node()].replacement = new ^ old.is_negated();
    }

    pub fn leaf(&mut self) -> Literal {
        self.push(Truth::FALSE, &[])
    }

    /// The resolved literal for a function of resolved inputs, which are left in disorder.
    pub fn cell(&mut self, function: Function, inputs: &mut Vec<Literal>) -> Literal {
        match function {
            Function::Leaf => self.leaf(),
            Function::And => self.and(inputs),
            Function::Table(table) => self.table(table, inputs),
        }
    }

    fn and(&mut self, inputs: &mut Vec<Literal>) -> Literal {
        inputs.retain(|&input| input != Literal::TRUE);
        inputs.sort_unstable();
        inputs.dedup();
        match inputs[..] {
            [] => Literal::TRUE,
            [only] | [only @ Literal::FALSE, ..] => only,
            _ if inputs.windows(2).any(|pair| pair[0] == !pair[1]) => Literal::FALSE,
            _ => self.find_or_add(Truth::FALSE, inputs),
        }
    }

    fn table(&mut self, table: Truth, inputs: &mut Vec<Literal>) -> Literal {
        let table = compact(absorb(table, inputs), inputs);
        for negated in [false, true] {
            if let Some(minterm) = (table ^ negated).only_minterm(inputs.len()) {
                for (index, input) in inputs.iter_mut().enumerate() {
                    *input = *input ^ (minterm >> index & 1 == 0);
                }
                return self.and(inputs) ^ negated;
            }
        }
        self.find_or_add(table ^ table.at(0), inputs) ^ table.at(0)
    }

    fn find_or_add(&mut self, table: Truth, inputs: &[Literal]) -> Literal {
        const MIXER: u64 = 0x9e37_79b9_7f4a_7c15;
        let mix =
            |hash: u64, word: u32| (hash.rotate_left(29) ^ u64::from(word)).wrapping_mul(MIXER);
        let hash =
            (inputs.iter().fold(mix(table.0, 0), |hash, input| mix(hash, input.0)) >> 32) as u32;
        let widen = |hash: u32| u64::from(hash) << 32 | u64::from(hash);
        let is_same = |&(cell, other): &(Literal, u32)| {
            other == hash
                && self.nodes[cell.node()].table == table
                && self.inputs(cell.node()) == inputs
        };
        if let Some(&(cell, _)) = self.cells.find(widen(hash), is_same) {
            return self.resolve(cell);
        }
        let cell = self.push(table, inputs);
        self.cells.insert_unique(widen(hash), (cell, hash), |&(_, hash)| widen(hash));
        cell
    }

    fn push(&mut self, table: Truth, inputs: &[Literal]) -> Literal {
        let literal = Literal::positive(self.nodes.len());
        let start = self.inputs.len().try_into().expect("a network has at most 2^32 edges");
        let (count, origin) = (inputs.len() as u32, self.origin);
        self.nodes.push(Node { table, start, count, origin, replacement: literal });
        self.inputs.extend_from_slice(inputs);
        literal
    }
}

/// Moves constants, signs and repetitions from the inputs into the table.
fn absorb(mut table: Truth, inputs: &mut [Literal]) -> Truth {
    for index in 0..inputs.len() {
        if inputs[index].is_negated() {
            (table, inputs[index]) = (table.flip(index), !inputs[index]);
        }
        if inputs[index] == Literal::FALSE {
            table = table.cofactor(index, false);
        } else if let Some(first) = inputs[..index].iter().position(|&one| one == inputs[index]) {
            table = table.identify(first, index);
        }
    }
    table
}

/// Drops the inputs that do not matter, and sorts the others by insertion.
fn compact(mut table: Truth, inputs: &mut Vec<Literal>) -> Truth {
    let mut kept = 0;
    for index in 0..inputs.len() {
        if table.depends_on(index) {
            (table, inputs[kept]) = (table.swap(kept, index), inputs[index]);
            let mut place = kept;
            while place > 0 && inputs[place - 1] > inputs[place] {
                inputs.swap(place - 1, place);
                table = table.swap(place - 1, place);
                place -= 1;
            }
            kept += 1;
        }
    }
    inputs.truncate(kept);
    table
}
