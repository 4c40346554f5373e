//! The sub-solver's decision order: the variable of the latest conflict comes first.

use crate::{Var, VarMap};

/// Moving a variable to the end leaves a stale entry, until there are too many of those.
#[derive(Default)]
pub struct Queue {
    entries: Vec<Var>,
    places: VarMap<usize>,
    /// No variable from this place on is open.
    cursor: usize,
}

impl Queue {
    pub fn clear(&mut self) {
        self.entries.clear();
        self.places.clear();
        self.cursor = 0;
    }

    /// Adds a variable, or moves it to the end.
    pub fn bump(&mut self, var: Var) {
        self.places.grow(var.index() + 1);
        self.places[var] = self.entries.len();
        self.entries.push(var);
        if self.entries.len() > 4 * self.places.as_slice().len() {
            let stale = std::mem::take(&mut self.entries).into_iter().enumerate();
            self.entries.extend(stale.filter(|&(at, var)| self.places[var] == at).map(|it| it.1));
            self.entries.iter().enumerate().for_each(|(at, &var)| self.places[var] = at);
        }
        self.cursor = self.entries.len();
    }

    pub fn unassign(&mut self, var: Var) {
        self.cursor = self.cursor.max(self.places[var] + 1);
    }

    pub fn next(&mut self, is_open: impl Fn(Var) -> bool) -> Option<Var> {
        let is_next =
            |&at: &usize| is_open(self.entries[at]) && self.places[self.entries[at]] == at;
        let found = (0..self.cursor).rev().find(is_next);
        self.cursor = found.map_or(0, |at| at + 1);
        found.map(|at| self.entries[at])
    }
}
