//! The steps of the search that involve a user's propagator.
//!
//! A literal that it propagates gets the current level and no reason. To everything else it looks
//! like a decision, which is always sound. Its reason is asked for only when conflict analysis is
//! about to resolve on it. Up to the assumption level it is asked for at once, so no such literal is
//! ever part of a core, or outlives its query.

use std::collections::BinaryHeap;

use super::{Backtrackable, Outcome, Query};
use crate::engine::{Engine, Reason};
use crate::propagator::Connection;
use crate::{ClauseRef, Level};

/// What has come of the requests that a propagator made in its callbacks.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Effect {
    None,
    NewVariables,
    /// What the callback has returned no longer applies: the search has backtracked, or must end.
    Outdated,
}

impl<I: Backtrackable> Query<'_, I> {
    #[inline]
    pub(super) fn has_propagator(&self) -> bool {
        self.search.observers.propagator.is_some()
    }

    fn connection(&mut self) -> (&mut Connection, &mut Engine) {
        let connection = self.search.observers.propagator.as_mut();
        (connection.expect("a propagator is connected"), self.engine)
    }

    /// At the start of a query: makes up for what has happened in other contexts and between queries.
    pub fn greet_propagator(&mut self) {
        let observers = &mut self.search.observers;
        let Some(connection) = &mut observers.propagator else { return };
        if observers.stamp != connection.stamp {
            self.engine.variables.observe_none();
            connection.observed.unlink_all();
            connection.notifier.turn_to(self.engine, !observers.premises.is_empty());
            // The propagator takes these as final, and a context may not have found them yet.
            for &unit in &connection.notifier.fixed {
                if self.engine.fixed_value(unit) != Some(true) {
                    self.inprocessor.add_clause(self.engine, &[unit]);
                }
            }
        }
        connection.stamp += 1;
        observers.stamp = connection.stamp;
        self.follow_requests();
    }

    /// Brings the propagator up to date, and takes a literal or a clause from it. Returns false if
    /// it has nothing to say.
    #[inline(never)]
    pub(super) fn hear_propagator(&mut self) -> bool {
        let (connection, engine) = self.connection();
        connection.notify(engine);
        self.follow_requests() > Effect::None || self.take_propagation() || self.take_clause()
    }

    fn take_propagation(&mut self) -> bool {
        let (connection, engine) = self.connection();
        let name = connection.call(engine, |it, control| it.propagate(control)).flatten();
        let effect = self.follow_requests();
        let Some(name) = name.filter(|_| effect < Effect::Outdated) else {
            return effect > Effect::None;
        };
        let may_wait = self.engine.trail.level() > self.search.held.assumption_level();
        let (connection, engine) = self.connection();
        if let Some(lit) = connection.import(engine, name, "propagated") {
            match engine.trail.value(lit) {
                Some(true) => {}
                None if may_wait => engine.trail.assign_unexplained(lit),
                // The next propagation finds that clause unit or false.
                _ => drop(connection.add_reason(engine, lit)),
            }
        }
        true
    }

    fn take_clause(&mut self) -> bool {
        let (connection, engine) = self.connection();
        let clause = connection.call(engine, |it, control| it.next_clause(control)).flatten();
        let effect = self.follow_requests();
        let (connection, engine) = self.connection();
        clause.inspect(|clause| connection.add_clause(engine, clause)).is_some()
            || effect > Effect::None
    }

    /// A free decision, which the propagator may make, or else a model for it to check.
    #[inline(never)]
    pub(super) fn decide_with_propagator(&mut self) -> Option<Outcome> {
        let (connection, engine) = self.connection();
        let name = connection.call(engine, |it, control| it.decide(control)).flatten();
        let effect = self.follow_requests();
        if effect == Effect::Outdated {
            return None;
        }
        if let Some(name) = name {
            let (connection, engine) = self.connection();
            let lit = connection.import(engine, name, "decided")?;
            if engine.is_open(lit.var()) {
                return self.decide_freely(lit);
            }
        }
        if effect == Effect::NewVariables {
            return None;
        }
        match self.choose() {
            Some(lit) => self.decide_freely(lit),
            None => self.is_model_accepted().then_some(Outcome::Satisfiable),
        }
    }

    fn is_model_accepted(&mut self) -> bool {
        let (connection, engine) = self.connection();
        let is_accepted = connection.check_model(engine);
        if self.follow_requests() > Effect::None {
            return false;
        }
        if !is_accepted && !self.take_clause() {
            self.connection().0.fail("it rejected a model, and gave no clause".into());
        }
        is_accepted
    }

    /// Gets the reasons that the analysis of a conflict will read, by the same walk to the first UIP.
    /// If the propagator fails, it leaves the conflict behind and returns false.
    #[inline(never)]
    pub(super) fn explain_conflict(&mut self, conflict: ClauseRef, level: Level) -> bool {
        let (connection, engine) = self.connection();
        let (mut reason, mut latest) = (Reason::Clause(conflict), u32::MAX);
        let mut open = BinaryHeap::new();
        loop {
            let causes = engine.reason_lits(&reason).iter();
            let causes = causes.map(|lit| engine.trail.assignment(lit.var()));
            let causes = causes.filter(|it| it.level == level && it.position < latest);
            open.extend(causes.map(|it| it.position));
            latest = *open.peek().expect("one is open");
            while open.peek() == Some(&latest) {
                open.pop();
            }
            if open.is_empty() {
                return true;
            }
            let lit = engine.trail.lits()[latest as usize];
            if engine.trail.assignment(lit.var()).reason() == Reason::None {
                let Some(clause) = connection.add_reason(engine, lit) else { break };
                engine.trail.explain(lit, clause);
            }
            reason = engine.trail.assignment(lit.var()).reason();
        }
        self.backtrack(self.search.held.assumption_level());
        false
    }

    fn follow_requests(&mut self) -> Effect {
        let (connection, engine) = self.connection();
        if connection.requests.fault.is_some() {
            engine.limiter.stop();
            return Effect::Outdated;
        }
        self.force_backtrack().max(self.link_observed_variables())
    }

    fn force_backtrack(&mut self) -> Effect {
        let (connection, engine) = self.connection();
        let Some(level) = connection.requests.backtrack.take() else { return Effect::None };
        match connection.notifier.search_level(level) {
            Some(level) if level >= engine.trail.level().index() => return Effect::None,
            Some(level) => self.backtrack(Level::new(level)),
            None => {
                connection.notifier.rewind(engine);
                self.backtrack(Level::ROOT);
            }
        }
        Effect::Outdated
    }

    /// Brings them back from wherever simplification has put them, as for an assumption.
    fn link_observed_variables(&mut self) -> Effect {
        let unlinked = std::mem::take(&mut self.connection().0.observed.unlinked);
        if unlinked.is_empty() {
            return Effect::None;
        }
        let mut is_any_passed = false;
        for var in unlinked {
            let var = self.inprocessor.assume(self.engine, var).var();
            let Engine { variables, trail, .. } = &mut *self.engine;
            variables.observe(var);
            is_any_passed |= trail.is_assigned(var)
                && (trail.assignment(var).position as usize) < trail.told.position;
        }
        self.engine.stop_if_full();
        self.grow_for_new_variables();
        if !is_any_passed {
            return Effect::NewVariables;
        }
        // The propagator forgets its reasons when it is told to start again.
        self.backtrack(self.search.held.assumption_level());
        let (connection, engine) = self.connection();
        connection.notifier.rewind(engine);
        Effect::Outdated
    }
}
