//! Chooses one cut for each gate so that the cells in use have few clauses (Eén, Mishchenko and
//! Sörensson, *Applying logic synthesis for speeding up SAT*).
//!
//! The first choice is by flow, which only guesses how often a cell will be shared. Each gate then
//! reconsiders by exact cost: that of the cells which would be in use for its sake alone.

use super::cuts::Cut;
use crate::aiger::Literal;

/// How many cells deep the exact cost looks. Without a limit a chain would take quadratic time.
const HORIZON: usize = 4;

pub(super) struct Mapping<'a> {
    /// The cut of each gate.
    pub choice: Vec<Option<&'a Cut>>,
    /// How many roots and cells in use read each node.
    pub uses: Vec<u32>,
}

impl<'a> Mapping<'a> {
    pub fn new(cuts: &[&'a [Cut]], roots: &[Literal]) -> Self {
        let choice = cuts.iter().map(|cuts| cuts.first()).collect();
        let mut mapping = Self { choice, uses: vec![0; cuts.len()] };
        mapping.count_uses(roots);
        for (node, cuts) in cuts.iter().enumerate().filter(|(_, cuts)| cuts.len() > 1) {
            mapping.reconsider(node, cuts);
        }
        mapping.count_uses(roots);
        mapping
    }

    fn count_uses(&mut self, roots: &[Literal]) {
        self.uses.fill(0);
        roots.iter().for_each(|root| self.uses[root.node()] += 1);
        for (node, cut) in self.choice.iter().enumerate().rev() {
            if let Some(cut) = cut.filter(|_| self.uses[node] > 0) {
                cut.leaves().iter().for_each(|&leaf| self.uses[leaf as usize] += 1);
            }
        }
    }

    fn reconsider(&mut self, node: usize, cuts: &'a [Cut]) {
        let Some(old) = self.choice[node].filter(|_| self.uses[node] > 0) else { return };
        self.release(old, HORIZON);
        let cost = |cut: &&Cut| {
            let cost = self.claim(cut, HORIZON);
            self.release(cut, HORIZON);
            cost
        };
        let new = cuts.iter().min_by_key(cost).unwrap_or(old);
        self.claim(new, HORIZON);
        self.choice[node] = Some(new);
    }

    /// Puts a cut to use, and returns the cost of the cells that were not in use before.
    fn claim(&mut self, cut: &Cut, depth: usize) -> u32 {
        let mut cost = cut.cost.into();
        for leaf in cut.leaves().iter().map(|&leaf| leaf as usize) {
            self.uses[leaf] = self.uses[leaf].wrapping_add(1);
            if let Some(below) = self.choice[leaf].filter(|_| self.uses[leaf] == 1 && depth > 0) {
                cost += self.claim(below, depth - 1);
            }
        }
        cost
    }

    /// Undoes [`Self::claim`]. Near the horizon the counts can drift, even below zero, which costs
    /// no more than a worse choice: they are counted anew at the end.
    fn release(&mut self, cut: &Cut, depth: usize) {
        for leaf in cut.leaves().iter().map(|&leaf| leaf as usize) {
            self.uses[leaf] = self.uses[leaf].wrapping_sub(1);
            if let Some(below) = self.choice[leaf].filter(|_| self.uses[leaf] == 0 && depth > 0) {
                self.release(below, depth - 1);
            }
        }
    }
}
