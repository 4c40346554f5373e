//! The assignment. A variable outside the cone has both literals marked as if they were true, so
//! propagation passes over every clause that has it, at no cost to the others.

use super::store::Offset;
use crate::{Lit, LitMap, Var, VarMap};

pub const TRUE: i8 = 1;
pub const OPEN: i8 = 0;
pub const FALSE: i8 = -1;
pub const OUTSIDE: i8 = 2;

#[derive(Clone, Copy, Default)]
pub struct Assignment {
    pub level: u32,
    pub reason: Offset,
}

/// How much is known to be justified: of the trail, and of the clauses that no rest value satisfies.
#[derive(Clone, Copy, Default)]
pub struct Justified {
    pub lits: usize,
    pub clauses: usize,
}

#[derive(Default)]
pub struct Trail {
    pub values: LitMap<i8>,
    pub assignments: VarMap<Assignment>,
    pub lits: Vec<Lit>,
    pub propagated: usize,
    pub justified: Justified,
    /// For each level above 0, where it starts and what was justified without it.
    levels: Vec<(usize, Justified)>,
}

impl Trail {
    pub fn new(variables: usize) -> Self {
        let mut trail = Self::default();
        trail.values.grow(variables);
        trail.values.as_mut_slice().fill(OUTSIDE);
        trail.assignments.grow(variables);
        trail
    }

    #[inline]
    pub fn level(&self) -> usize {
        self.levels.len()
    }

    #[inline]
    pub fn value(&self, lit: Lit) -> Option<bool> {
        let value = self.values[lit];
        (value == TRUE || value == FALSE).then_some(value == TRUE)
    }

    #[inline]
    pub fn is_outside(&self, var: Var) -> bool {
        self.values[var.lit(true)] == OUTSIDE
    }

    /// Makes a variable that has no value [`OPEN`] or [`OUTSIDE`].
    #[inline]
    pub fn mark(&mut self, var: Var, mark: i8) {
        self.values.as_mut_slice()[2 * var.index()..][..2].fill(mark);
    }

    #[inline]
    pub fn open_level(&mut self) {
        self.levels.push((self.lits.len(), self.justified));
    }

    #[inline]
    pub fn assign(&mut self, lit: Lit, reason: Offset) {
        debug_assert_eq!(self.values[lit], OPEN);
        (self.values[lit], self.values[!lit]) = (TRUE, FALSE);
        self.assignments[lit.var()] = Assignment { level: self.levels.len() as u32, reason };
        self.lits.push(lit);
    }

    /// Undoes the levels above `level`, or with `None` level 0 too.
    #[inline]
    pub fn backtrack(&mut self, level: Option<usize>, mut unassigned: impl FnMut(Lit)) {
        let first = level.map_or(Some(Default::default()), |it| self.levels.get(it).copied());
        let Some((start, justified)) = first else { return };
        for lit in self.lits.drain(start..) {
            self.values.as_mut_slice()[lit.index() & !1..][..2].fill(OPEN);
            unassigned(lit);
        }
        self.levels.truncate(level.unwrap_or(0));
        (self.propagated, self.justified) = (self.propagated.min(start), justified);
    }
}
