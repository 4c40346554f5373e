//! Freezes as CaDiCaL has them, for C and RustSAT: they are counted, and a phase is not one.
//!
//! The solver itself has one flag for each variable, which a phase sets too.

use std::collections::{HashMap, HashSet};

use bisat_core::Solver;

/// Every method takes a literal of either sign.
#[derive(Default)]
pub struct Freezes {
    /// By variable, and never 0.
    counts: HashMap<u32, u64>,
    phased: HashSet<u32>,
}

impl Freezes {
    pub fn freeze(&mut self, solver: &mut Solver, lit: i32) {
        solver.freeze(lit);
        if solver.is_frozen(lit) {
            *self.counts.entry(lit.unsigned_abs()).or_default() += 1;
        }
    }

    /// Undoes one freeze, if there is any.
    pub fn melt(&mut self, solver: &mut Solver, lit: i32) {
        if let Some(count @ 2..) = self.counts.remove(&lit.unsigned_abs()) {
            self.counts.insert(lit.unsigned_abs(), count - 1);
        }
        self.thaw_if_free(solver, lit);
    }

    /// Also true after a freeze that went straight to the solver.
    pub fn is_frozen(&self, solver: &Solver, lit: i32) -> bool {
        let var = lit.unsigned_abs();
        self.counts.contains_key(&var) || !self.phased.contains(&var) && solver.is_frozen(lit)
    }

    pub fn set_phase(&mut self, solver: &mut Solver, lit: i32) {
        solver.set_phase(lit);
        self.phased.insert(lit.unsigned_abs());
    }

    pub fn unset_phase(&mut self, solver: &mut Solver, lit: i32) {
        solver.unset_phase(lit);
        if self.phased.remove(&lit.unsigned_abs()) {
            self.thaw_if_free(solver, lit);
        }
    }

    fn thaw_if_free(&self, solver: &mut Solver, lit: i32) {
        let var = lit.unsigned_abs();
        if !self.counts.contains_key(&var) && !self.phased.contains(&var) {
            solver.thaw(lit);
        }
    }
}
