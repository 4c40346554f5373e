//! The faults after which a solver answers no further query.

use super::Engine;
use super::clause::Arena;
use crate::Error;
use crate::literal::MAX_VARIABLES;

#[derive(Clone)]
pub enum Fault {
    /// The formula has outgrown this limit.
    Capacity(&'static str),
    /// A plugin's claim or an invariant does not hold.
    Unsound(String),
}

impl Engine {
    /// The limit that this many more variables and words would break.
    #[inline]
    pub fn overflow(&self, variables: usize, words: usize) -> Option<Fault> {
        // The margin is for what is learnt and resolved between two of these checks.
        if self.clauses.arena.words() + words > Arena::MAX_WORDS / 8 * 7 {
            Some(Fault::Capacity("7 GiB of clauses in the search"))
        } else if self.variables.count() + variables > MAX_VARIABLES {
            Some(Fault::Capacity("2^28 variables in the search"))
        } else {
            None
        }
    }

    /// Ends the query if the formula has grown too large already.
    #[inline]
    pub fn stop_if_full(&mut self) {
        if let Some(fault) = self.overflow(0, 0) {
            self.fail(fault);
        }
    }

    /// Ends the query. Only the first fault is reported, since the later ones may follow from it.
    #[cold]
    pub fn fail(&mut self, fault: Fault) {
        if !self.proof.has_failed() {
            self.fault.get_or_insert(fault);
        }
        self.limiter.stop();
    }

    /// The error that keeps the solver from answering, if there is one.
    #[inline]
    pub fn check_health(&mut self) -> Result<(), Error> {
        match &self.fault {
            None => self.proof.check(),
            Some(Fault::Capacity(limit)) => Err(Error::Capacity(limit)),
            Some(Fault::Unsound(claim)) => Err(Error::Audit(claim.clone())),
        }
    }
}
