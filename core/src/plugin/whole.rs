//! The whole formula at once, as a technique reads it.

use super::Round;
use crate::{ClauseRef, Var};

/// The whole formula, for techniques that cannot work from what was touched.
impl Round<'_> {
    /// The ticks that one walk over the formula takes.
    pub fn formula_ticks(&self) -> u64 {
        self.engine.collection_cost()
    }

    /// All open variables, in order.
    pub fn open_variables(&mut self) -> Vec<Var> {
        self.spend(self.variable_count() / 16);
        self.engine.variables.all().filter(|&var| self.is_open(var)).collect()
    }

    /// All active irredundant clauses, oldest first.
    pub fn irredundant(&mut self) -> Vec<ClauseRef> {
        let arena = &self.engine.clauses.arena;
        self.engine.statistics.ticks += arena.words() as u64 / 16;
        let is_wanted = |&clause: &ClauseRef| {
            arena.header(clause).is_active() && !arena.header(clause).is_temporary()
        };
        arena.iter().filter(is_wanted).collect()
    }
}
