//! What a strategy can see of the search.

use crate::engine::Engine;
use crate::{Level, Lit, Statistics};

/// What a strategy can see of the search. Its literals are good until the next event.
pub struct View<'a> {
    pub(crate) engine: &'a Engine,
    pub(crate) assumption_level: Level,
    pub(crate) size: u64,
    pub(crate) glue: Glue,
    pub(crate) most_active: &'a dyn Fn(usize) -> Vec<Lit>,
}

/// The number of decision levels that learnt clauses have spanned. All are 0 before any conflict.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Glue {
    /// That of the last one.
    pub last: u32,
    /// The moving average over some 30 conflicts.
    pub recent: f64,
    /// The moving average over some 10,000 conflicts.
    pub long_term: f64,
}

impl View<'_> {
    /// The counters so far.
    pub fn statistics(&self) -> &Statistics {
        &self.engine.statistics
    }

    /// The current decision level.
    pub fn level(&self) -> Level {
        self.engine.trail.level()
    }

    /// The level of the last assumption of this query.
    pub fn assumption_level(&self) -> Level {
        self.assumption_level
    }

    /// The ticks that one walk over the formula takes. In a count, that is over one component.
    pub fn formula_ticks(&self) -> u64 {
        self.size
    }

    /// Up to `count` decisions that the search would make first after the assumptions.
    pub fn most_active(&self, count: usize) -> Vec<Lit> {
        (self.most_active)(count)
    }

    /// The true literals, in the order of their assignment. One may have a lower level than those
    /// before it, and those of level 0 leave at a garbage collection.
    pub fn trail(&self) -> &[Lit] {
        self.engine.trail.lits()
    }

    /// The decision of a level. There is none for level 0, for a level above the current one, or
    /// for an assumption that was true already.
    pub fn decision(&self, level: Level) -> Option<Lit> {
        (Level::ROOT < level && level <= self.level()).then(|| self.engine.trail.decision(level))?
    }

    /// The value under the trail.
    pub fn value(&self, lit: Lit) -> Option<bool> {
        self.engine.trail.value(lit)
    }

    /// The level at which the literal got a value, if it has one.
    pub fn level_of(&self, lit: Lit) -> Option<Level> {
        self.value(lit).map(|_| self.engine.trail.level_of(lit))
    }

    /// The glue of the clauses learnt lately.
    pub fn glue(&self) -> Glue {
        self.glue
    }

    /// The user's name for a literal, which unlike a [`Lit`] never changes.
    pub fn external(&self, lit: Lit) -> i32 {
        self.engine.variables.export(lit)
    }

    /// The literal that has this name, if its variable is part of the search.
    pub fn internal(&self, lit: i32) -> Option<Lit> {
        self.engine.variables.import(lit)
    }
}
