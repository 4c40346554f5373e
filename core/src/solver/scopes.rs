//! Scopes and one-query clauses.
//!
//! Each is a *selector*: a variable of the solver's own, which is assumed while the scope is open,
//! and whose negation is added to the scope's clauses (Eén and Sörensson, BMC 2003). A pop makes that
//! negation a unit clause. A clause needs only the selector of the innermost scope, since that one
//! is popped first.

use super::Solver;
use crate::Error;

#[derive(Default)]
pub(super) struct Scope {
    /// A scope without clauses needs none.
    pub selector: Option<i32>,
    clauses: usize,
    literals: usize,
}

impl Solver {
    /// Opens a scope. The clauses that are added from now on hold until the matching [`pop`](Self::pop).
    ///
    /// ```
    /// use bisat_core::{Answer, Config, Solver};
    ///
    /// let mut solver = Solver::new(&Config::default());
    /// solver.add_clause(&[1, 2])?;
    /// solver.push()?;
    /// solver.add_clause(&[-1])?;
    /// assert_eq!(solver.solve(&[-2])?, Answer::Unsatisfiable);
    /// assert_eq!(solver.failed_assumptions(), [-2]);
    /// solver.pop()?;
    /// assert_eq!(solver.solve(&[-2])?, Answer::Satisfiable);
    /// # Ok::<(), bisat_core::Error>(())
    /// ```
    pub fn push(&mut self) -> Result<(), Error> {
        self.refuse_proof_of_one_formula()?;
        self.change(|solver| {
            solver.scopes.push(Scope::default());
            Ok(())
        })
    }

    /// Closes the innermost scope, and takes its clauses away. Fails with [`Error::NoScope`] if none
    /// is open.
    pub fn pop(&mut self) -> Result<(), Error> {
        let scope = self.scopes.pop().ok_or(Error::NoScope)?;
        self.change(|solver| {
            solver.close(scope);
            Ok(())
        })
    }

    /// The number of open scopes.
    pub fn scopes(&self) -> usize {
        self.scopes.len()
    }

    /// Sets a clause that holds for the next query only, like its assumptions. As in CaDiCaL, a query
    /// has at most one, and a second call replaces the first.
    ///
    /// ```
    /// use bisat_core::{Answer, Config, Solver};
    ///
    /// let mut solver = Solver::new(&Config::default());
    /// solver.constrain(&[1, 2])?;
    /// assert_eq!(solver.solve(&[-1, -2])?, Answer::Unsatisfiable);
    /// assert!(solver.constraint_failed());
    /// assert_eq!(solver.solve(&[-1, -2])?, Answer::Satisfiable);
    /// # Ok::<(), bisat_core::Error>(())
    /// ```
    pub fn constrain(&mut self, clause: &[i32]) -> Result<(), Error> {
        self.refuse_proof_of_one_formula()?;
        self.check_literals(clause)?;
        self.constraint = Some(clause.to_vec());
        Ok(())
    }

    fn refuse_proof_of_one_formula(&mut self) -> Result<(), Error> {
        if self.contexts.get_mut().running().engine.proof.is_of_one_formula() {
            return Err(Error::ScopeInDrat);
        }
        Ok(())
    }

    /// Adds a clause, in the user's numbers, to a scope or else for good.
    pub(super) fn add_to(
        &mut self,
        scope: Option<&mut Scope>,
        clause: &[i32],
    ) -> Result<(), Error> {
        let mut lits = std::mem::take(&mut self.buffer);
        lits.clear();
        self.translate(clause, &mut lits)?;
        if let Some(scope) = scope {
            let selector = scope.selector.map_or_else(|| self.new_selector(), Ok)?;
            lits.push(-selector);
            scope.selector = Some(selector);
            scope.clauses += 1;
            scope.literals += lits.len();
        }
        self.contexts.get_mut().add_clause(&lits);
        self.buffer = lits;
        Ok(())
    }

    pub(super) fn close(&mut self, scope: Scope) {
        if let Some(selector) = scope.selector {
            self.contexts.get_mut().close_scope(selector, scope.clauses, scope.literals);
        }
    }

    fn new_selector(&mut self) -> Result<i32, Error> {
        let contexts = self.contexts.get_mut();
        let proof = &mut contexts.running_mut().engine.proof;
        proof.make_room_for_selectors(self.largest_variable, &self.names.aliases);
        let selector = self.names.claim(|| contexts.claim_next())?;
        contexts.instances().for_each(|instance| instance.open_scope(selector));
        self.selectors += 1;
        Ok(selector)
    }
}
