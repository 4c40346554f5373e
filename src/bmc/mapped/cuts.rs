//! Finds the candidate cells of each gate. A *cut* is a set of a few nodes that determine the gate;
//! as a cell it costs one variable and the clauses of its function.
//!
//! The cuts of a gate are unions of cuts of its operands, and only the best few are kept
//! (Mishchenko, Cho, Chatterjee and Brayton, *Combinational and sequential mapping with priority
//! cuts*). They are ranked by *flow*: their cost, and their share of the cost of their leaves.

use typed_arena::Arena;

use super::cover::Covers;
use super::truth::Truth;
use crate::aiger::Literal;
use crate::bmc::circuit::{Circuit, Node};

/// How many cuts a gate keeps.
const MAX_CUTS: usize = 4;
/// A gate with more readers is always a cell of its own. Copying it into all of them rarely pays.
const MAX_READERS: u32 = 3;
/// What a variable costs, in clauses.
const VARIABLE_COST: u8 = 1;

#[derive(Clone, Copy)]
pub(super) struct Cut {
    /// The gate as a function of the leaves.
    pub table: Truth,
    leaves: [u32; Truth::VARIABLES],
    count: u8,
    pub cost: u8,
    /// One bit for each leaf, by its number modulo 32.
    signature: u32,
}

impl Cut {
    fn unit(node: usize) -> Self {
        let (leaves, signature) = ([node as u32; Truth::VARIABLES], 1 << (node % 32));
        Self { table: Truth::variable(0), leaves, count: 1, cost: 0, signature }
    }

    /// In ascending order.
    pub fn leaves(&self) -> &[u32] {
        &self.leaves[..self.count.into()]
    }

    pub fn flow(&self, shares: &[f32]) -> f32 {
        self.leaves().iter().fold(self.cost.into(), |sum, &leaf| sum + shares[leaf as usize])
    }

    /// A cut with the leaves of both, if they are few enough, but no function yet.
    fn union(&self, other: &Self) -> Option<Self> {
        let signature = self.signature | other.signature;
        if signature.count_ones() as usize > Truth::VARIABLES {
            return None;
        }
        let mut union = Self { signature, count: 0, cost: 0, ..*self };
        let (mut left, mut right) = (0, 0);
        loop {
            let [one, two] = [self.leaves().get(left), other.leaves().get(right)]
                .map(|leaf| leaf.copied().unwrap_or(u32::MAX));
            if one.min(two) == u32::MAX {
                return Some(union);
            }
            *union.leaves.get_mut(usize::from(union.count))? = one.min(two);
            union.count += 1;
            left += usize::from(one <= two);
            right += usize::from(two <= one);
        }
    }

    fn is_within(&self, other: &Self) -> bool {
        self.signature & !other.signature == 0
            && self.leaves().iter().all(|leaf| other.leaves().contains(leaf))
    }

    /// The function over the leaves of a cut that has all of these.
    fn table_over(&self, wider: &Self) -> Truth {
        let (mut table, mut place) = (self.table, wider.leaves().len());
        for (index, &leaf) in self.leaves().iter().enumerate().rev() {
            place -= 1;
            while wider.leaves[place] != leaf {
                place -= 1;
            }
            table = table.swap(index, place);
        }
        table
    }
}

/// The cuts of each node, the best first; only gates have any. `readers` counts the readers of each
/// node, and no cut reaches through a node that is a `boundary`.
pub(super) fn enumerate<'a>(
    circuit: &Circuit,
    readers: &[u32],
    boundary: &[bool],
    arena: &'a Arena<Cut>,
) -> Vec<&'a [Cut]> {
    let mut cuts: Vec<&[Cut]> = Vec::with_capacity(circuit.nodes.len());
    let mut ranking = Ranking {
        shares: vec![0.0; circuit.nodes.len()],
        covers: Covers::default(),
        best: Vec::new(),
    };
    for (id, &node) in circuit.nodes.iter().enumerate() {
        if let Node::And(operands) = node {
            let below = |node: usize| {
                if boundary[node] || readers[node] > MAX_READERS { &[] } else { cuts[node] }
            };
            let [left, right] = operands.map(Literal::node);
            for one in [&Cut::unit(left)].into_iter().chain(below(left)) {
                for two in [&Cut::unit(right)].into_iter().chain(below(right)) {
                    ranking.offer([one, two], operands);
                }
            }
            ranking.shares[id] = ranking.best[0].0 / readers[id].max(1) as f32;
        }
        cuts.push(arena.alloc_extend(ranking.best.drain(..).map(|(_, cut)| cut)));
    }
    cuts
}

struct Ranking {
    /// The flow of the best cut of each node, divided among its readers.
    shares: Vec<f32>,
    covers: Covers,
    /// The cuts of the current gate, by ascending flow.
    best: Vec<(f32, Cut)>,
}

impl Ranking {
    fn offer(&mut self, [one, two]: [&Cut; 2], [left, right]: [Literal; 2]) {
        let Some(mut cut) = one.union(two) else { return };
        let below = cut.flow(&self.shares);
        let least_cost = f32::from(cut.count + 1 + VARIABLE_COST);
        if self.best.get(MAX_CUTS - 1).is_some_and(|&(worst, _)| below + least_cost >= worst)
            || self.best.iter().any(|(_, kept)| kept.is_within(&cut))
        {
            return;
        }
        cut.table = (one.table_over(&cut) ^ left.is_negated())
            & (two.table_over(&cut) ^ right.is_negated());
        cut.cost = self.covers.of(cut.table).len() as u8 + VARIABLE_COST;
        let flow = below + f32::from(cut.cost);
        self.best.insert(self.best.partition_point(|&(other, _)| other <= flow), (flow, cut));
        self.best.truncate(MAX_CUTS);
    }
}
