//! The part of the search that techniques may read and steer.

use super::SearchState;
use super::order::DecisionOrder;
use super::phases::Phases;
use crate::{Lit, Var};

/// Lent to each round.
pub struct Heuristics<'a> {
    pub phases: &'a mut Phases,
    pub held: &'a [Lit],
    pub(super) order: &'a dyn DecisionOrder,
}

impl<'a> Heuristics<'a> {
    pub(super) fn of(search: &'a mut SearchState) -> Self {
        let SearchState { phases, modes, held, .. } = search;
        Self { phases, held: held.lits(), order: &modes.mode.order }
    }

    /// Lends them on, to one call of a technique.
    pub fn reborrow(&mut self) -> Heuristics<'_> {
        Heuristics { phases: self.phases, held: self.held, order: self.order }
    }

    /// A variable that is new in this round has none yet.
    pub fn activity(&self, var: Var) -> u64 {
        if var.index() < self.phases.count() { self.order.priority(var) } else { 0 }
    }
}
