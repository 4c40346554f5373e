//! The variables that take part in a query: the cones of its own literals, and for good those of the
//! given clauses. A definition gets its watches when its variable first takes part.

use super::ConeSolver;
use super::search::Search;
use super::trail::{OPEN, OUTSIDE};
use crate::{Lit, Var, VarMap};

#[derive(Default)]
pub struct Domain {
    /// The lasting ones come first.
    pub variables: Vec<Var>,
    lasting: usize,
    /// Those whose cones the others are.
    roots: Vec<Var>,
    is_root: VarMap<bool>,
    is_loaded: VarMap<bool>,
}

impl Domain {
    pub fn new(variables: usize) -> Self {
        let mut domain = Self::default();
        domain.is_root.grow(variables);
        domain.is_loaded.grow(variables);
        domain
    }
}

impl Search {
    /// Makes the domain cover these literals. It stays as it is if they are most of its roots, as
    /// when a cube loses one literal after another.
    pub(super) fn confine(&mut self, lits: impl Iterator<Item = Lit> + Clone) {
        let Domain { roots, is_root, .. } = &self.domain;
        if 3 * lits.clone().count() >= 2 * roots.len() && lits.clone().all(|it| is_root[it.var()]) {
            return;
        }
        self.leave_cone();
        for var in lits.clone().map(Lit::var) {
            if !std::mem::replace(&mut self.domain.is_root[var], true) {
                self.domain.roots.push(var);
            }
        }
        self.enter(lits);
    }

    /// Keeps the cones of these literals in the domain for good.
    pub(super) fn hold(&mut self, lits: &[Lit]) {
        self.leave_cone();
        self.enter(lits.iter().copied());
        self.domain.lasting = self.domain.variables.len();
    }

    /// The store has been cleared.
    pub(super) fn reload(&mut self) {
        self.leave_cone();
        self.domain.is_loaded.as_mut_slice().fill(false);
        (0..self.domain.lasting).for_each(|at| self.load(self.domain.variables[at]));
    }

    fn leave_cone(&mut self) {
        self.unassign_all();
        let Domain { variables, lasting, roots, is_root, .. } = &mut self.domain;
        variables.drain(*lasting..).for_each(|var| self.trail.mark(var, OUTSIDE));
        roots.drain(..).for_each(|var| is_root[var] = false);
    }

    fn enter(&mut self, lits: impl Iterator<Item = Lit>) {
        let Self { domain, trail, definitions, .. } = self;
        let start = domain.variables.len();
        let mut visit = |var: Var, variables: &mut Vec<Var>| {
            if trail.is_outside(var) {
                trail.mark(var, OPEN);
                variables.push(var);
            }
        };
        lits.for_each(|lit| visit(lit.var(), &mut domain.variables));
        let (mut next, mut unloaded) = (start, Vec::new());
        while let Some(&var) = domain.variables.get(next) {
            next += 1;
            definitions.inputs_of(var).iter().for_each(|&it| visit(it, &mut domain.variables));
            if !domain.is_loaded[var] {
                unloaded.push(var);
            }
        }
        self.statistics.ticks += (next - start) as u64;
        unloaded.into_iter().for_each(|var| self.load(var));
    }

    fn load(&mut self, var: Var) {
        self.domain.is_loaded[var] = true;
        for clause in self.definitions.clauses_of(var) {
            self.statistics.ticks += 4;
            match *clause {
                [unit] => self.given.add_unit(unit, ConeSolver::TOP),
                _ => _ = self.store.add(clause, ConeSolver::TOP, Some(var)),
            }
        }
    }
}
