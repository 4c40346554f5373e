//! The prover's assignment: true literals in the order they were set, in decision levels.

use crate::aiger::Literal;

/// The place of a clause in the store.
pub(super) type ClauseId = u32;

/// When and why a node got its value.
#[derive(Clone, Copy, Default)]
pub(super) struct Cause {
    pub level: u32,
    /// The clause that forced the value, or [`DECIDED`].
    pub reason: ClauseId,
}

pub(super) const DECIDED: ClauseId = ClauseId::MAX;

#[derive(Default)]
pub(super) struct Trail {
    /// By literal.
    values: Vec<Option<bool>>,
    causes: Vec<Cause>,
    /// The last value of each node.
    phases: Vec<bool>,
    literals: Vec<Literal>,
    /// Where each level above 0 starts.
    starts: Vec<usize>,
    propagated: usize,
}

impl Trail {
    pub fn grow(&mut self, nodes: usize) {
        self.values.resize(2 * nodes, None);
        self.causes.resize(nodes, Cause::default());
        self.phases.resize(nodes, false);
    }

    pub fn value(&self, literal: Literal) -> Option<bool> {
        self.values[literal.0 as usize]
    }

    pub fn cause(&self, literal: Literal) -> Cause {
        self.causes[literal.node()]
    }

    pub fn phase(&self, literal: Literal) -> bool {
        self.phases[literal.node()] ^ literal.is_negated()
    }

    pub fn literals(&self) -> &[Literal] {
        &self.literals
    }

    pub fn level(&self) -> u32 {
        self.starts.len() as u32
    }

    pub fn open_level(&mut self) {
        self.starts.push(self.literals.len());
    }

    pub fn assign(&mut self, literal: Literal, reason: ClauseId) {
        self.values[literal.0 as usize] = Some(true);
        self.values[(!literal).0 as usize] = Some(false);
        self.causes[literal.node()] = Cause { level: self.level(), reason };
        self.literals.push(literal);
    }

    pub fn next_to_propagate(&mut self) -> Option<Literal> {
        let literal = *self.literals.get(self.propagated)?;
        self.propagated += 1;
        Some(literal)
    }

    pub fn backtrack(&mut self, level: u32) {
        let Some(&start) = self.starts.get(level as usize) else { return };
        for literal in self.literals.drain(start..) {
            self.values[literal.0 as usize] = None;
            self.values[(!literal).0 as usize] = None;
            self.phases[literal.node()] = !literal.is_negated();
        }
        self.starts.truncate(level as usize);
        self.propagated = start;
    }
}
