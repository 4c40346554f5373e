//! The mapped circuit: one frame's worth of cells between the inputs and the latches. Conjunctions
//! that feed only another conjunction are merged into it, so a wide AND or OR is a single cell.

use typed_arena::Arena;

use super::mapping::Mapping;
use super::network::{Function, Network};
use crate::aiger::Literal;
use crate::bmc::circuit::{Circuit, Node};

pub(super) struct Netlist {
    /// The leaves come first, in the order of [`Self::leaves`].
    pub cells: Network,
    /// The constant, the inputs and the latches, whose next literals name cells.
    pub leaves: Vec<Node>,
    pub constraints: Vec<Literal>,
    pub targets: Vec<Literal>,
    /// The sticky latches.
    pub sticky: Vec<Literal>,
}

impl Netlist {
    /// Maps a circuit such that each of the `conjuncts` is the output of a cell.
    pub fn new(circuit: &Circuit, sticky: &[Literal], conjuncts: &[Literal]) -> Self {
        let leaves = circuit.nodes.iter().filter(|node| !matches!(node, Node::And(_)));
        let mut leaves: Vec<Node> = leaves.copied().collect();
        let arena = Arena::new();
        let mapping = Mapping::new(circuit, conjuncts, &arena);

        let mut cells = Network::new();
        let mut images = vec![Literal::FALSE; circuit.nodes.len()];
        for id in (1..images.len()).filter(|&id| mapping.choice(id).is_none()) {
            images[id] = cells.leaf();
        }
        add_cells(&mapping, &mut cells, &mut images);
        for leaf in &mut leaves {
            if let Node::Latch { next, .. } = leaf {
                *next = next.through(&images);
            }
        }
        let [constraints, targets, sticky] = [&circuit.constraints, &circuit.targets, sticky]
            .map(|literals| literals.iter().map(|literal| literal.through(&images)).collect());
        Self { cells, leaves, constraints, targets, sticky }
    }
}

fn add_cells(mapping: &Mapping, cells: &mut Network, images: &mut [Literal]) {
    let in_use = || (0..mapping.uses.len()).filter(|&id| mapping.uses[id] > 0);
    let mut merged = vec![false; images.len()];
    for (_, conjuncts) in in_use().filter_map(|id| as_conjunction(mapping, id)) {
        for conjunct in conjuncts.filter(|conjunct| mapping.uses[conjunct.node()] == 1) {
            merged[conjunct.node()] = as_conjunction(mapping, conjunct.node())
                .is_some_and(|(negated, _)| negated == conjunct.is_negated());
        }
    }
    let (mut inputs, mut stack) = (Vec::new(), Vec::new());
    for id in in_use().filter(|&id| !merged[id]) {
        inputs.clear();
        if let Some((negated, conjuncts)) = as_conjunction(mapping, id) {
            stack.extend(conjuncts);
            while let Some(conjunct) = stack.pop() {
                match as_conjunction(mapping, conjunct.node()) {
                    Some((_, below)) if merged[conjunct.node()] => stack.extend(below),
                    _ => inputs.push(conjunct.through(images)),
                }
            }
            images[id] = cells.cell(Function::And, &mut inputs) ^ negated;
        } else if let Some(cut) = mapping.choice(id) {
            inputs.extend(cut.leaves().iter().map(|&leaf| images[leaf as usize]));
            images[id] = cells.cell(Function::Table(cut.table), &mut inputs);
        }
    }
}

/// If the cell of a gate or its negation is a conjunction: whether it is the negation, and of what.
fn as_conjunction(mapping: &Mapping, id: usize) -> Option<(bool, impl Iterator<Item = Literal>)> {
    let cut = mapping.choice(id)?;
    [false, true].into_iter().find_map(|negated| {
        let minterm = (cut.table ^ negated).only_minterm(cut.leaves().len())?;
        let signed = move |(index, &leaf): (usize, &u32)| {
            Literal::positive(leaf as usize) ^ (minterm >> index & 1 == 0)
        };
        Some((negated, cut.leaves().iter().enumerate().map(signed)))
    })
}
