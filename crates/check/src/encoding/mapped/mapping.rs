//! Covers a circuit with cells that have few clauses (Eén, Mishchenko and Sörensson, *Applying logic
//! synthesis for speeding up SAT*). A cell costs one variable and the clauses of its function.
//!
//! The cuts of a gate are unions of cuts of its operands, and only the best few are kept
//! (Mishchenko, Cho, Chatterjee and Brayton, *Combinational and sequential mapping with priority
//! cuts*). They are ranked by *flow*: their cost, and their share of the cost of their leaves.

use typed_arena::Arena;

use super::cover::Covers;
use super::cut::Cut;
use crate::aiger::Literal;
use crate::transition::{Node, TransitionSystem};

/// How many cuts a gate keeps.
const MAX_CUTS: usize = 4;
/// A gate with more readers is always a cell of its own. Copying it into all of them rarely pays.
const MAX_READERS: u32 = 3;
/// What a variable costs, in clauses.
const VARIABLE_COST: usize = 1;

pub(super) struct Mapping<'a> {
    /// The cuts of each node, the best first. Only gates have any.
    cuts: Vec<&'a [Cut]>,
    /// How many roots, latches and cells in use read each node.
    pub uses: Vec<u32>,
}

impl<'a> Mapping<'a> {
    /// Each of the `boundaries` is read only as an input of cells, and is inside none.
    pub fn new(system: &TransitionSystem, boundaries: &[Literal], arena: &'a Arena<Cut>) -> Self {
        let mut uses = vec![0; system.nodes().len()];
        let latches = system.nodes().iter().filter(|node| matches!(node, Node::Latch { .. }));
        for literal in system.roots().chain(latches.flat_map(|latch| latch.reads())) {
            uses[literal.node()] += 1;
        }
        let cuts = enumerate(system, boundaries, arena);
        for (node, cuts) in cuts.iter().enumerate().rev() {
            if let Some(cut) = cuts.first().filter(|_| uses[node] > 0) {
                cut.leaves().iter().for_each(|&leaf| uses[leaf as usize] += 1);
            }
        }
        Self { cuts, uses }
    }

    /// The cut that a gate is a cell of, if it is in use.
    pub fn choice(&self, node: usize) -> Option<&'a Cut> {
        self.cuts[node].first()
    }
}

fn enumerate<'a>(
    system: &TransitionSystem,
    boundaries: &[Literal],
    arena: &'a Arena<Cut>,
) -> Vec<&'a [Cut]> {
    let mut readers = vec![0; system.nodes().len()];
    for literal in system.nodes().iter().flat_map(|node| node.reads()).chain(system.roots()) {
        readers[literal.node()] += 1;
    }
    let mut is_closed: Vec<bool> = readers.iter().map(|&count| count > MAX_READERS).collect();
    boundaries.iter().for_each(|literal| is_closed[literal.node()] = true);
    let mut cuts: Vec<&[Cut]> = Vec::with_capacity(system.nodes().len());
    let mut ranking = Ranking { shares: vec![0.0; system.nodes().len()], ..Ranking::default() };
    for (id, &node) in system.nodes().iter().enumerate() {
        if let Node::And(operands) = node {
            let below = |node: usize| if is_closed[node] { &[] } else { cuts[node] };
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

#[derive(Default)]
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
        let below: f32 = cut.leaves().iter().map(|&leaf| self.shares[leaf as usize]).sum();
        let flow = |clauses: usize| below + (clauses + VARIABLE_COST) as f32;
        // Few functions have fewer clauses than the conjunction of their leaves.
        let least = flow(cut.leaves().len() + 1);
        if self.best.get(MAX_CUTS - 1).is_some_and(|&(worst, _)| least >= worst)
            || self.best.iter().any(|(_, kept)| kept.is_within(&cut))
        {
            return;
        }
        cut.table = (one.table_over(&cut) ^ left.is_negated())
            & (two.table_over(&cut) ^ right.is_negated());
        let flow = flow(self.covers.of(cut.table).len());
        self.best.insert(self.best.partition_point(|&(other, _)| other <= flow), (flow, cut));
        self.best.truncate(MAX_CUTS);
    }
}
