//! What a propagator can ask of the search from within a callback.

use super::observed::Observed;
use crate::Level;
use crate::engine::Engine;
use crate::numbering::LOWEST_SELECTOR;

/// What the search has to act on once the callback has returned.
#[derive(Default)]
pub struct Requests {
    /// In the propagator's levels.
    pub backtrack: Option<usize>,
    /// The first thing that went wrong. No callback runs after it.
    pub fault: Option<String>,
}

/// The running search, as a [`Propagator`](crate::Propagator) sees it.
pub struct Control<'a> {
    pub(super) engine: &'a Engine,
    pub(super) observed: &'a mut Observed,
    pub(super) requests: &'a mut Requests,
}

impl Control<'_> {
    /// Whether the literal's variable is observed, and has its value by a decision or an assumption.
    pub fn is_decision(&self, lit: i32) -> bool {
        let trail = &self.engine.trail;
        self.observed.import(self.engine, lit).is_some_and(|lit| {
            trail.is_assigned(lit.var())
                && trail.level_of(lit) > Level::ROOT
                && trail.decision(trail.level_of(lit)).is_some_and(|it| it.var() == lit.var())
        })
    }

    /// Observes the literal's variable, which may be new, but must be below 2^30. What this callback
    /// returns may have it, unless that is a reason. If it has a value already, the search backtracks
    /// to tell of it in order.
    pub fn observe(&mut self, lit: i32) {
        if (1..LOWEST_SELECTOR).contains(&lit.unsigned_abs()) {
            self.observed.insert(lit.abs(), lit.abs());
        } else if self.observed.import(self.engine, lit).is_none() {
            self.fail(format!(
                "it observed {lit} during a query, where variables are from 1 to 2^30 - 1"
            ));
        }
    }

    /// Has the search go back to `level`, if it is above that. A propagation, a decision or an
    /// accepted model that this callback returns is then dropped.
    pub fn backtrack(&mut self, level: usize) {
        self.requests.backtrack = Some(self.requests.backtrack.map_or(level, |it| it.min(level)));
    }

    /// Ends the query with [`Error::Propagator`](crate::Error::Propagator). What this callback returns
    /// is dropped.
    pub fn fail(&mut self, cause: impl Into<String>) {
        self.requests.fault.get_or_insert(cause.into());
    }
}
