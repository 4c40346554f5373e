//! Connecting a user's propagator, and choosing the variables that it observes.

use std::any::Any;

use super::Solver;
use crate::propagator::Connection;
use crate::{Error, Propagator};

impl Solver {
    /// Has the propagator take part in all later queries, in the place of any other. It starts at
    /// level 0, and observes nothing. The last answer is forgotten.
    ///
    /// It cannot be combined with counting, or with a proof other than IDRUP.
    pub fn connect_propagator(&mut self, propagator: impl Propagator) -> Result<(), Error> {
        if self.contexts.get_mut().running().engine.proof.is_of_one_formula() {
            return Err(Error::WithPropagator(PROOF_OF_ONE_FORMULA));
        }
        self.disconnect_propagator();
        self.change(|solver| {
            let contexts = solver.contexts.get_mut();
            contexts.close_contexts_that_blur_cores();
            let connection = Box::new(Connection::new(Box::new(propagator)));
            contexts.running_mut().search.observers.propagator = Some(connection);
            Ok(())
        })
    }

    /// Hands the propagator back, if there is one. Its clauses and reasons stay, and so does what was
    /// learnt from them. Forgettable ones, and what rests on them, may go at any time.
    pub fn disconnect_propagator(&mut self) -> Option<Box<dyn Propagator>> {
        let contexts = self.contexts.get_mut();
        let connection = contexts.running_mut().search.observers.propagator.take()?;
        self.has_unenforced_clauses |= connection.has_given_forgettable;
        for instance in contexts.instances() {
            instance.engine.variables.observe_none();
            instance.search.observers.stamp = 0;
        }
        Some(connection.propagator)
    }

    /// The connected propagator, if it has this type. Between queries its constraint may get
    /// stronger, but all that it has said must stay true.
    pub fn propagator<P: Propagator>(&mut self) -> Option<&mut P> {
        let propagator: &mut dyn Any = &mut *self.connection()?.propagator;
        propagator.downcast_mut()
    }

    /// Lets the propagator see and use the literal's variable from the next query on. The variable
    /// may be new, or have been simplified away.
    pub fn observe(&mut self, lit: i32) -> Result<(), Error> {
        let var = self.check_literals(&[lit])?;
        self.connection().ok_or(Error::NoPropagator)?;
        self.largest_variable = self.largest_variable.max(var);
        let inner = self.inner_literal(var)?;
        self.contexts.get_mut().announce(&[inner]);
        self.connection().ok_or(Error::NoPropagator)?.observed.insert(var, inner);
        Ok(())
    }

    /// Undoes any number of calls to [`observe`](Self::observe).
    pub fn ignore(&mut self, lit: i32) {
        if let Some(connection) = self.connection().filter(|it| it.observed.has(lit)) {
            connection.ignore(lit);
            self.has_unenforced_clauses |= connection.has_given_forgettable;
        }
    }

    /// The observed variables, in order.
    pub fn observed(&self) -> Vec<i32> {
        let contexts = self.contexts.borrow();
        let connection = contexts.running().search.observers.propagator.iter();
        connection.flat_map(|it| it.observed.variables()).collect()
    }

    pub(super) fn is_observed(&mut self, lit: i32) -> bool {
        self.connection().is_some_and(|it| it.observed.has(lit))
    }

    fn connection(&mut self) -> Option<&mut Connection> {
        self.contexts.get_mut().running_mut().search.observers.propagator.as_deref_mut()
    }

    /// For `what`, which would overlook a propagator.
    pub(super) fn refuse_propagator(&mut self, what: &'static str) -> Result<(), Error> {
        self.connection().map_or(Ok(()), |_| Err(Error::WithPropagator(what)))
    }

    /// After a query: reports the propagator's fault, and counts the variables that it has brought.
    #[inline]
    pub(super) fn check_propagator(&mut self) -> Result<(), Error> {
        let Some(connection) = self.connection() else { return Ok(()) };
        let (largest, fault) =
            (connection.observed.variables().next_back(), connection.requests.fault.clone());
        self.largest_variable = self.largest_variable.max(largest.unwrap_or(0));
        fault.map_or(Ok(()), |cause| Err(Error::Propagator(cause)))
    }
}

/// It has no way to take in a propagator's clauses.
pub(super) const PROOF_OF_ONE_FORMULA: &str = "a proof other than IDRUP";
