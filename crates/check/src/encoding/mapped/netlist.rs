//! The mapped circuit: one frame's worth of cells between the inputs and the latches. Conjunctions
//! that feed only another conjunction are merged into it, so a wide AND or OR is a single cell.

use typed_arena::Arena;

use super::mapping::Mapping;
use super::network::{Function, Network};
use crate::aiger::Literal;
use crate::transition::{Node, TransitionSystem};

pub(super) struct Netlist {
    /// The leaves come first, in the order of [`Self::leaves`].
    pub cells: Network,
    /// The constant, the inputs and the latches, each with its number in the system. The literals
    /// that a latch reads name cells.
    pub leaves: Vec<(usize, Node)>,
    pub constraints: Vec<Literal>,
    pub targets: Vec<Literal>,
    /// The sticky latches.
    pub sticky: Vec<Literal>,
}

impl Netlist {
    /// Maps a circuit such that each of the `conjuncts` is the output of a cell.
    pub fn new(system: &TransitionSystem, sticky: &[Literal], conjuncts: &[Literal]) -> Self {
        let nodes = system.nodes().iter().copied().enumerate();
        let mut leaves: Vec<_> = nodes.filter(|(_, node)| !matches!(node, Node::And(_))).collect();
        let arena = Arena::new();
        let mapping = Mapping::new(system, conjuncts, &arena);

        let mut cells = Network::new();
        let mut images = vec![Literal::FALSE; system.nodes().len()];
        for id in (1..images.len()).filter(|&id| mapping.choice(id).is_none()) {
            images[id] = cells.leaf();
        }
        add_cells(&mapping, &mut cells, &mut images);
        leaves.iter_mut().for_each(|(_, leaf)| leaf.redirect_latch(&images));
        let [constraints, targets, sticky] = [system.constraints(), system.targets(), sticky]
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

/// If the cell of a gate is a conjunction or the negation of one: whether it is negated, and the
/// conjuncts.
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
