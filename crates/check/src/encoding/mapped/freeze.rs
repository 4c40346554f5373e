//! Tells the solver which variables later bounds will use, so that it does not eliminate them only
//! to bring them back. Bounds repeat each other: a copy of a cell is expected to be in use for as
//! many bounds as its earlier copies were.

use std::collections::VecDeque;

use crate::backend::Backend;

/// No variable stays frozen for more bounds.
const MAX_LIFETIME: usize = 16;

#[derive(Default)]
pub(super) struct Freezer {
    /// For each cell, the most bounds between the loading of a copy and a use of it.
    lifetimes: Vec<usize>,
    /// The last variable before each bound.
    starts: Vec<i32>,
    last: i32,
    /// The variables to thaw at each coming bound.
    thaws: VecDeque<Vec<i32>>,
}

impl Freezer {
    pub fn new(cells: usize) -> Self {
        Self { lifetimes: vec![0; cells], ..Self::default() }
    }

    /// Thaws the variables that no later bound is expected to use. This bound may still use them,
    /// since it adds its clauses before its query, and the solver eliminates only during a query.
    pub fn start_bound(&mut self, solver: &mut dyn Backend) {
        self.starts.push(self.last);
        self.thaws.pop_front().into_iter().flatten().for_each(|variable| solver.thaw(variable));
    }

    /// Takes note of a new variable for a copy of `cell`.
    pub fn loaded(&mut self, cell: usize, variable: i32, solver: &mut dyn Backend) {
        self.last = variable;
        if let Some(wait) = self.lifetimes[cell].checked_sub(1) {
            solver.freeze(variable);
            self.thaws.resize(self.thaws.len().max(wait + 1), Vec::new());
            self.thaws[wait].push(variable);
        }
    }

    /// Takes note that new clauses use the variable of a copy of `cell`.
    pub fn used(&mut self, cell: usize, variable: i32) {
        let age =
            self.starts.iter().rev().take_while(|&&start| variable <= start).take(MAX_LIFETIME);
        self.lifetimes[cell] = self.lifetimes[cell].max(age.count());
    }
}
