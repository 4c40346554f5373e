//! What a user can read: the model, the failed assumptions and the counters.

use super::{Solver, is_literal};
use crate::{Answer, Statistics};

/// Why a query is unsatisfiable, in the user's terms.
pub(super) struct Core {
    /// Sorted.
    assumptions: Vec<i32>,
    has_constraint: bool,
}

impl Solver {
    /// The literal's value in the model, from a satisfiable answer until the next clause, push, pop
    /// or query.
    #[inline]
    pub fn value(&self, lit: i32) -> Option<bool> {
        if self.answer != Some(Answer::Satisfiable) || !is_literal(lit) {
            return None;
        }
        let found =
            self.names.find(lit).map_or(lit < 0, |lit| self.contexts.borrow().running().value(lit));
        Some(found != self.flips.as_ref().is_some_and(|flips| flips.has(lit)))
    }

    /// Whether this is one of the [`failed_assumptions`](Self::failed_assumptions).
    pub fn failed(&self, lit: i32) -> bool {
        self.failed_assumptions().binary_search(&lit).is_ok()
    }

    /// Assumptions that contradict the clauses and any [constraint](Self::constrain), from an
    /// unsatisfiable answer until the next clause, push, pop or query. They are sorted, and need not be
    /// a minimal set; the option `search.core_effort` brings them close to one.
    ///
    /// If long-lived assumptions have been treated as units, the first call in a solver's life solves
    /// the query again without that. [`expect_cores`](Self::expect_cores) avoids it.
    pub fn failed_assumptions(&self) -> &[i32] {
        self.core().map_or(&[], |core| &core.assumptions)
    }

    /// Whether the [`failed_assumptions`](Self::failed_assumptions) need the clause of
    /// [`constrain`](Self::constrain) to be contradictory.
    pub fn constraint_failed(&self) -> bool {
        self.last_constraint.selector.is_some()
            && self.core().is_some_and(|core| core.has_constraint)
    }

    /// The literal's value, if it is known to be the same in all models of the clauses outside scopes.
    #[inline]
    pub fn fixed(&self, lit: i32) -> Option<bool> {
        let lit = self.names.find(Some(lit).filter(|&lit| is_literal(lit))?)?;
        self.contexts.borrow().root().engine.fixed_value(lit)
    }

    /// The largest variable in any clause or assumption so far, or 0.
    pub fn max_variable(&self) -> i32 {
        self.largest_variable
    }

    /// The counters so far.
    pub fn statistics(&self) -> Statistics {
        let mut contexts = self.contexts.borrow_mut();
        let mut statistics = contexts.statistics();
        statistics.clauses = self.clauses;
        let own = self.selectors + contexts.root().engine.statistics.defined;
        statistics.variables = contexts.count_variables() as u64 - own;
        let notes = contexts.root().inprocessor.notes(&statistics);
        statistics.strategy = notes.into_iter().map(|(key, note)| (key.into(), note)).collect();
        statistics
    }

    #[inline]
    fn core(&self) -> Option<&Core> {
        (self.answer == Some(Answer::Unsatisfiable))
            .then(|| self.core.get_or_init(|| self.find_core()))
    }

    fn find_core(&self) -> Core {
        let lits = if self.is_poisoned.replace(true) {
            // The assumptions are always a core, and are all that can still be trusted.
            self.buffer.clone()
        } else {
            let lits = self.contexts.borrow_mut().read_core(&self.buffer).to_vec();
            self.is_poisoned.set(false);
            lits
        };
        let has_constraint = self.last_constraint.selector.is_some_and(|it| lits.contains(&it));
        let mut assumptions: Vec<i32> =
            lits.into_iter().filter_map(|lit| self.names.aliases.user_literal(lit)).collect();
        assumptions.sort_unstable();
        assumptions.dedup();
        Core { assumptions, has_constraint }
    }
}
