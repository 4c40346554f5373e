//! The trail as a propagator is told of it. Each notice must fit what came before.

use std::collections::HashSet;

use bisat_core::Control;

#[derive(Default)]
pub struct Stack {
    pub lits: Vec<i32>,
    is_true: HashSet<i32>,
    /// Where each level above 0 starts.
    starts: Vec<usize>,
}

impl Stack {
    pub fn level(&self) -> usize {
        self.starts.len()
    }

    pub fn value(&self, lit: i32) -> Option<bool> {
        [true, false].into_iter().find(|&it| self.is_true.contains(&if it { lit } else { -lit }))
    }

    /// The literals of level 0.
    pub fn fixed(&self) -> &[i32] {
        &self.lits[..self.starts.first().copied().unwrap_or(self.lits.len())]
    }

    pub fn assign(&mut self, control: &Control, lit: i32) {
        assert_eq!(self.value(lit), None, "{lit} was told while it had a value");
        let is_first = self.starts.last() == Some(&self.lits.len());
        assert!(is_first || !control.is_decision(lit), "the decision {lit} opens no level");
        self.is_true.insert(lit);
        self.lits.push(lit);
    }

    pub fn open_level(&mut self) {
        self.starts.push(self.lits.len());
    }

    pub fn backtrack(&mut self, level: usize) {
        assert!(level < self.level(), "a backtrack from level {} to {level}", self.level());
        self.lits.drain(self.starts[level]..).for_each(|lit| assert!(self.is_true.remove(&lit)));
        self.starts.truncate(level);
    }

    /// For a variable that is no longer observed.
    pub fn forget(&mut self, var: i32) {
        if let Some(position) = self.lits.iter().position(|lit| lit.abs() == var) {
            self.is_true.remove(&self.lits.remove(position));
            self.starts.iter_mut().for_each(|start| *start -= usize::from(*start > position));
        }
    }
}
