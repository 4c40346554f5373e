//! Unit propagation under assumptions, without a search.

use super::Solver;
use crate::Error;

/// What [`Solver::propagate`] has found.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Propagation<'a> {
    /// The assumptions contradict the clauses. The lists then end where that was found.
    pub conflict: bool,
    /// The assumptions and all literals that were found to be implied, each once, in the order in
    /// which they were assigned.
    pub literals: &'a [i32],
    /// The end of `literals`, without those that were found before the first assumption. This is
    /// what PySAT's `propagate` returns.
    pub by_assumptions: &'a [i32],
}

impl Solver {
    /// Propagates the assumptions through the clauses, those of open scopes too.
    ///
    /// Every literal that it returns is implied. It is sure to find all that unit propagation finds
    /// on the clauses as they were given, whatever is simplified later, if the first call comes
    /// before the first query; one without assumptions will do. Otherwise it has the earlier clauses
    /// as they stand then, eliminated variables included, and may miss what followed through a clause
    /// that was dropped as redundant. It also uses the units that the search has found.
    ///
    /// The first call makes a copy of the clauses, which the solver keeps up to date from then on.
    /// No call changes the search or the last answer, heeds a limit, asks a propagator or sees a
    /// [constraint](Self::constrain).
    ///
    /// ```
    /// use bisat_core::{Config, Solver};
    ///
    /// let mut solver = Solver::new(&Config::default());
    /// solver.add_clause(&[4])?;
    /// solver.add_clause(&[-1, 2])?;
    /// solver.add_clause(&[-2, -4, 3])?;
    /// let found = solver.propagate(&[1])?;
    /// assert_eq!(found.literals, [4, 1, 2, 3]);
    /// assert_eq!(found.by_assumptions, [1, 2, 3]);
    /// assert!(solver.propagate(&[1, -3])?.conflict);
    /// # Ok::<(), bisat_core::Error>(())
    /// ```
    pub fn propagate(&mut self, assumptions: &[i32]) -> Result<Propagation<'_>, Error> {
        self.check_literals(assumptions)?;
        let assumptions: Vec<i32> =
            assumptions.iter().map(|&lit| self.inner_literal(lit)).collect::<Result<_, _>>()?;
        self.update_mirror()?;
        let selectors: Vec<i32> = self.scopes.iter().filter_map(|scope| scope.selector).collect();
        Ok(self.contexts.get_mut().mirror_mut().propagate(&selectors, &assumptions))
    }

    pub(super) fn update_mirror(&mut self) -> Result<(), Error> {
        self.guarded(|solver| {
            let contexts = solver.contexts.get_mut();
            contexts.running_mut().engine.check_health()?;
            contexts.update_mirror();
            contexts.mirror_mut().engine.check_health()
        })
    }
}
