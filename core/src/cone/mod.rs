//! Very many short queries about one circuit, each confined to the cone of its assumptions.
//!
//! An ordinary query assigns every variable before it can answer "satisfiable". Where variables are
//! [defined](Definitions) by earlier ones, that is needless twice over. What the query does not
//! depend on can be computed afterwards, so it is [left out](domain) of propagation (Su, Yang, Ci,
//! Li, Bu and Huang, *Deeply optimizing the SAT solver for the IC3 algorithm*, CAV 2025). And inside
//! the cone, a decision is needed only while some value lacks a [justification](justify), as in test
//! generation. A query that turns out hard goes to a [whole solver](whole), with its plugins.

mod analyze;
mod definitions;
mod domain;
mod explain;
mod given;
mod justify;
mod order;
mod propagate;
mod search;
mod store;
#[cfg(test)]
mod tests;
mod trail;
mod whole;

use std::sync::Arc;

pub use definitions::Definitions;
pub use given::ClauseId;

use self::definitions::{export, import};
use self::explain::Explainer;
use self::search::Search;
use self::whole::Whole;
use crate::{Answer, Config, Error, Interrupter, Limits, Lit, Statistics};

/// A solver for short queries about a fixed set of [`Definitions`]. A query costs about as much as
/// the part of the circuit that it needs.
///
/// Further clauses come in *layers*. A query at some layer sees the clauses of that layer and of all
/// higher ones, as the frames of IC3 do. A model is partial: it stays one whatever values the other
/// free variables get, except that those with a [rest value](Self::set_rest) must keep that.
///
/// A literal that names no variable of the definitions makes a method panic.
///
/// ```
/// use bisat_core::{Answer, ConeSolver, Config, Definitions};
///
/// let mut definitions = Definitions::default();
/// let [left, right, other, either] = [(); 4].map(|()| definitions.add_variable());
/// definitions.add_clause(&[either, -left]);
/// definitions.add_clause(&[either, -right]);
/// definitions.add_clause(&[-either, left, right]);
///
/// let mut solver = ConeSolver::new(definitions.into(), &Config::default());
/// solver.add_clause(&[-left], 1);
/// solver.add_clause(&[-right], 0);
/// assert_eq!(solver.solve(0, &[either], None)?, Answer::Unsatisfiable);
/// assert!(solver.failed(either));
/// assert_eq!(solver.solve(1, &[either], None)?, Answer::Satisfiable);
/// assert_eq!(solver.explain(&[either], |_| 1.0), [right]);
/// assert_eq!(solver.value(other), None);
/// # Ok::<(), bisat_core::Error>(())
/// ```
pub struct ConeSolver {
    search: Search,
    whole: Whole,
    explainer: Explainer,
    patience: u64,
    answer: Answer,
    assumptions: Vec<Lit>,
    constraint: Vec<Lit>,
}

impl ConeSolver {
    /// The highest layer, whose clauses every query sees.
    pub const TOP: u32 = u32::MAX / 2;

    /// Hard queries go to a [`Solver`](crate::Solver) with this configuration. If that asks for an
    /// audit, all queries do.
    pub fn new(definitions: Arc<Definitions>, config: &Config) -> Self {
        Self {
            search: Search::new(definitions),
            whole: Whole::new(config),
            explainer: Explainer::default(),
            patience: if config.audit() { 0 } else { config.search().cone_conflicts },
            answer: Answer::Unknown,
            assumptions: Vec::new(),
            constraint: Vec::new(),
        }
    }

    /// Gives a free variable the value that makes this literal true, in every model that leaves it
    /// open. Later clauses that contain the literal then cost nothing while it is open.
    ///
    /// # Panics
    ///
    /// If the variable is not free, or has the other rest value.
    pub fn set_rest(&mut self, lit: i32) {
        self.change().set_rest(import(lit));
    }

    /// Adds a clause for the queries at this layer and below.
    pub fn add_clause(&mut self, clause: &[i32], layer: u32) -> ClauseId {
        self.change().give(clause.iter().map(|&lit| import(lit)).collect(), layer.min(Self::TOP))
    }

    /// Moves a clause up to this layer, if it is below.
    pub fn raise(&mut self, clause: ClauseId, layer: u32) {
        self.change().raise(clause, layer.min(Self::TOP));
    }

    /// Frees a clause that follows from the other clauses of its layer and above. What has been
    /// learnt from it stays.
    pub fn forget(&mut self, clause: ClauseId) {
        self.change().forget(clause);
    }

    /// Looks for a model of the definitions, the clauses from `layer` up, the assumptions, and a
    /// `constraint`: one more clause, for this query only. Earlier assumptions are likelier to be
    /// named as [`failed`](Self::failed).
    pub fn solve(
        &mut self,
        layer: u32,
        assumptions: &[i32],
        constraint: Option<&[i32]>,
    ) -> Result<Answer, Error> {
        for (lits, given) in [
            (&mut self.assumptions, assumptions),
            (&mut self.constraint, constraint.unwrap_or_default()),
        ] {
            lits.clear();
            lits.extend(given.iter().map(|&lit| import(lit)));
        }
        let (layer, own_constraint) = (layer.min(Self::TOP), constraint.map(|_| &*self.constraint));
        self.answer = Answer::Unknown;
        self.answer =
            match self.search.solve(layer, &self.assumptions, own_constraint, self.patience) {
                Some(answer) => answer,
                None => self.whole.solve(&mut self.search, layer, assumptions, constraint)?,
            };
        Ok(self.answer)
    }

    /// The literal's value in the model, if it needs one. It can be read from a satisfiable answer
    /// until the next query or change of the clauses.
    #[inline]
    pub fn value(&self, lit: i32) -> Option<bool> {
        self.search.trail.value(import(lit)).filter(|_| self.answer == Answer::Satisfiable)
    }

    /// The literals that have the [`value`](Self::value) true.
    pub fn model(&self) -> impl Iterator<Item = i32> {
        let lits =
            if self.answer == Answer::Satisfiable { &self.search.trail.lits[..] } else { &[] };
        lits.iter().map(|&lit| export(lit)).filter(|&lit| lit != 0)
    }

    /// Whether this is among some assumptions that suffice for an unsatisfiable answer. It can be
    /// read until the next query or change of the clauses.
    #[inline]
    pub fn failed(&self, lit: i32) -> bool {
        self.answer == Answer::Unsatisfiable && self.search.analyzer.has_failed(import(lit))
    }

    /// Literals of free variables, true in the model, that make all of `lits` true by the definitions
    /// alone. Where there is a choice, it goes for a low sum of their variables' `cost`.
    ///
    /// # Panics
    ///
    /// Unless there is a model, and all of `lits` have the [`value`](Self::value) true, or are open and true at rest.
    pub fn explain(&mut self, lits: &[i32], cost: impl Fn(i32) -> f32) -> Vec<i32> {
        let is_true =
            |&lit: &i32| self.value(lit).unwrap_or(self.search.given.is_rest[import(lit)]);
        assert!(
            self.answer == Answer::Satisfiable && lits.iter().all(is_true),
            "not true in a model"
        );
        let lits = lits.iter().map(|&lit| import(lit));
        let causes = self.explainer.explain(&mut self.search, lits, |var| cost(var.index() as i32));
        causes.into_iter().map(export).collect()
    }

    /// Sets the limits of all later queries. The whole solver gets them anew for its part of one.
    pub fn set_limits(&mut self, limits: Limits) {
        self.search.limiter.limits = limits;
    }

    /// Listens to this handle.
    pub fn set_interrupter(&mut self, interrupter: Interrupter) {
        self.search.limiter.interrupter = interrupter;
    }

    /// The counters so far, with those of the whole solver.
    pub fn statistics(&self) -> Statistics {
        let mut statistics = self.search.statistics.clone();
        statistics.add(&self.whole.statistics);
        statistics
    }

    fn change(&mut self) -> &mut Search {
        self.answer = Answer::Unknown;
        &mut self.search
    }
}
