//! One step of the mapped circuit as clauses, for engines that copy and query it by themselves.

use std::sync::Arc;

use bisat_core::Definitions;

use super::cover::Covers;
use super::netlist::Netlist;
use crate::aiger::Literal;
use crate::transition::{Node, TransitionSystem};

/// Variable 1 is false. The inputs and latches come next, and then the cells.
pub(crate) struct Cells {
    pub definitions: Arc<Definitions>,
    /// The constant, the inputs and the latches, by variable from 1.
    leaves: Vec<(usize, Node)>,
    pub constraints: Vec<i32>,
    pub targets: Vec<i32>,
}

impl Cells {
    pub fn new(system: &TransitionSystem) -> Self {
        let Netlist { cells, leaves, constraints, targets, .. } = Netlist::new(system, &[], &[]);
        let mut definitions = Definitions::default();
        let constant = definitions.add_variable();
        definitions.add_clause(&[-constant]);
        let (mut covers, mut clause, mut numbers) = (Covers::default(), Vec::new(), Vec::new());
        for node in 1..cells.len() {
            definitions.add_variable();
            let (function, output) = (cells.function(node), Literal::positive(node));
            covers.clauses(function, output, cells.inputs(node), &mut clause, |clause| {
                numbers.clear();
                numbers.extend(clause.iter().copied().map(number));
                definitions.add_clause(&numbers);
            });
        }
        let [constraints, targets] =
            [constraints, targets].map(|roots| roots.into_iter().map(number).collect());
        Self { definitions: Arc::new(definitions), leaves, constraints, targets }
    }

    /// The variables up to this one are the constant, the inputs and the latches.
    pub fn last_leaf(&self) -> i32 {
        self.leaves.len() as i32
    }

    /// The variables of the latches.
    pub fn latches(&self) -> impl Iterator<Item = i32> {
        (1..=self.last_leaf()).filter(|&leaf| self.next(leaf).is_some())
    }

    /// The system's literal for one of an input or a latch.
    pub fn literal(&self, leaf: i32) -> Literal {
        Literal::positive(self.leaves[leaf.unsigned_abs() as usize - 1].0) ^ (leaf < 0)
    }

    /// For a literal of a latch, the one that gives its value in the next step.
    #[inline]
    pub fn next(&self, literal: i32) -> Option<i32> {
        match self.leaves.get(literal.unsigned_abs() as usize - 1)? {
            (_, Node::Latch { next, .. }) => Some(number(*next ^ (literal < 0))),
            _ => None,
        }
    }

    /// For a literal of a latch with a constant reset, its value in the first step.
    #[inline]
    pub fn reset(&self, literal: i32) -> Option<bool> {
        match self.leaves.get(literal.unsigned_abs() as usize - 1)? {
            (_, Node::Latch { reset, .. }) => Some(reset.constant()? == (literal > 0)),
            _ => None,
        }
    }
}

#[inline]
fn number(literal: Literal) -> i32 {
    let variable = literal.node() as i32 + 1;
    if literal.is_negated() { -variable } else { variable }
}
