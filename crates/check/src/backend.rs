//! What the model checker needs from a SAT solver. It is little more than IPASIR, so that another
//! solver can be given the very same clauses, and a wrapper can time or record them.

use bisat_core::{Answer, Solver};

/// Whatever a [`Backend`] fails with.
pub type BackendError = Box<dyn std::error::Error + Send + Sync>;

/// An incremental SAT solver that starts out empty. Literals are those of DIMACS.
pub trait Backend {
    /// Adds a clause for good.
    fn add_clause(&mut self, clause: &[i32]) -> Result<(), BackendError>;

    /// Whether the clauses are satisfiable under the assumptions, or `None` if the solver gave up.
    fn solve(&mut self, assumptions: &[i32]) -> Result<Option<bool>, BackendError>;

    /// Whether a literal is true in the model just found. Its variable may be in no clause.
    fn value(&self, literal: i32) -> bool;

    /// The value that the clauses force on a literal, if the solver happens to know it.
    fn fixed(&self, _literal: i32) -> Option<bool> {
        None
    }

    /// A repeatable measure of all the work done so far, in units of about one cache line visited.
    /// The encoder matches a share of it with work on making the queries easier.
    fn ticks(&self) -> u64 {
        0
    }

    /// A hint that clauses yet to come will use this variable.
    fn freeze(&mut self, _literal: i32) {}

    /// Takes back the hint of [`freeze`](Self::freeze).
    fn thaw(&mut self, _literal: i32) {}
}

impl Backend for Solver {
    fn add_clause(&mut self, clause: &[i32]) -> Result<(), BackendError> {
        Ok(self.add_clause(clause)?)
    }

    fn solve(&mut self, assumptions: &[i32]) -> Result<Option<bool>, BackendError> {
        let answer = self.solve(assumptions)?;
        Ok((answer != Answer::Unknown).then_some(answer == Answer::Satisfiable))
    }

    fn value(&self, literal: i32) -> bool {
        self.value(literal) == Some(true)
    }

    fn fixed(&self, literal: i32) -> Option<bool> {
        self.fixed(literal)
    }

    fn ticks(&self) -> u64 {
        self.statistics().ticks
    }

    fn freeze(&mut self, literal: i32) {
        self.freeze(literal);
    }

    fn thaw(&mut self, literal: i32) {
        self.thaw(literal);
    }
}
