//! What a technique can see of the search, and how it sets the phases of the next decisions.

use super::Round;
use crate::{Lit, Var};

/// The search. Nothing here is a claim, and nothing can make an answer wrong.
impl Round<'_> {
    /// How hard the running query has been so far: its search ticks, in walks over the formula.
    pub fn query_walks(&self) -> f64 {
        self.space.query_walks
    }

    /// The assumptions of the query, and then any cube that the strategy holds. Those above the
    /// level of the round need not be assigned.
    pub fn held(&self) -> &[Lit] {
        self.heuristics.held
    }

    /// Of two open variables, the search would decide the one with the higher activity first.
    /// Only that order has a meaning.
    pub fn activity(&self, var: Var) -> u64 {
        self.heuristics.activity(var)
    }

    /// The *phase* of a variable: the literal that it last had on the trail, or was
    /// [set](Self::set_phase) to.
    pub fn phase(&self, var: Var) -> Lit {
        self.heuristics.phases.saved(var)
    }

    /// Its literal in the longest recent trail without a conflict, or else its phase.
    pub fn best_phase(&self, var: Var) -> Lit {
        self.heuristics.phases.best(var)
    }

    /// Has the next decision on this variable make `lit` true, in either mode of the search. A
    /// phase that the user has forced still comes first.
    pub fn set_phase(&mut self, lit: Lit) {
        self.heuristics.phases.set(lit);
    }

    /// For phases that are a model: ends the round once this call returns, and has the search
    /// follow them until its next conflict, without rephasing or random decisions. Counts as a gain.
    pub fn follow_phases(&mut self) {
        self.heuristics.phases.follow_at(self.engine.statistics.conflicts);
        self.gain();
    }
}
