//! The part of the search that techniques may read and steer.

use super::SearchState;
use super::order::DecisionOrder;
use super::phases::Phases;
use crate::{Lit, Var};

/// Lent to each round.
pub struct Heuristics<'a> {
    pub phases: &'a mut Phases,
    pub held: &'a [Lit],
    /// A round ends once a technique has set the phases to a model. A count has no use for that.
    pub wants_model: bool,
    pub(super) order: &'a dyn DecisionOrder,
}

impl<'a> Heuristics<'a> {
    pub(super) fn of(search: &'a mut SearchState) -> Self {
        let SearchState { phases, modes, held, .. } = search;
        Self { phases, held: held.lits(), wants_model: true, order: &modes.mode.order }
    }

    /// Lends them on, to one call of a technique.
    pub fn reborrow(&mut self) -> Heuristics<'_> {
        Heuristics { phases: self.phases, ..*self }
    }

    /// A variable that is new in this round has none yet.
    pub fn activity(&self, var: Var) -> u64 {
        if var.index() < self.phases.count() { self.order.priority(var) } else { 0 }
    }
}
