//! The part of a circuit that feeds a few variables, in a sub-solver.
//!
//! A variable is *expanded* when the clauses that have it as their latest variable are loaded. The
//! others are free, so a refutation here holds for the whole formula, but a model need not.

use bisat_core::{ClauseOwner, ClauseRef, Lit, Rank, Round, SubSolver};

use super::simulation::Order;

/// A variable with more clauses than this stays free.
const MAX_OCCURRENCES: usize = 200;

#[derive(Default)]
pub struct Window {
    pub solver: SubSolver,
    pub order: Order,
    expanded: usize,
    clauses: Vec<ClauseRef>,
}

impl Window {
    pub fn open(&mut self, roots: &[Lit]) {
        self.solver.clear();
        self.expanded = 0;
        roots.iter().for_each(|&lit| self.solver.set_phase(lit));
    }

    /// Expands variables, nearest first, until there are `size`. Tells whether any was left to expand.
    pub fn widen(&mut self, round: &mut Round, size: usize) -> bool {
        let before = self.expanded;
        while self.expanded < size
            && let Some(&var) = self.solver.variables().get(self.expanded)
        {
            self.expanded += 1;
            let own = self.order.of(round, var.lit(true));
            for lit in [var.lit(true), var.lit(false)] {
                if round.occurrence_bound(lit) > MAX_OCCURRENCES {
                    continue;
                }
                round.occurrences(lit, &mut self.clauses);
                for &clause in &self.clauses {
                    if round.rank(clause) != Rank::TEMPORARY
                        && round.open_literals(clause).all(|it| self.order.of(round, it) <= own)
                    {
                        self.solver.add(round, clause);
                    }
                }
            }
        }
        self.expanded > before
    }
}
