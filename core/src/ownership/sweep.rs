//! Frees the clauses of popped scopes that the collector cannot reach: the incoming and the saved.

use super::saved::SavedClause;
use super::{Kind, Ownership};
use crate::engine::Engine;
use crate::engine::slots::Slot;

impl Ownership {
    /// The memory of the clauses outside the arena.
    pub fn words(&self) -> usize {
        self.incoming.words() + self.saved.words()
    }

    /// Sweeps once the popped scopes could be half of what a sweep reads, so that a pop costs no
    /// more than its clauses on average.
    pub fn note_pop(&mut self, engine: &mut Engine, words: usize) {
        self.popped_words += words;
        if 2 * self.popped_words > self.words() {
            self.popped_words = 0;
            self.incoming.sweep(engine);
            self.sweep_saved(engine);
            self.protect_units(engine);
        }
    }

    /// A variable that loses all its saved clauses is free again, and needs no record.
    fn sweep_saved(&mut self, engine: &mut Engine) {
        let is_satisfied = |engine: &Engine, saved: SavedClause| {
            saved.others.iter().any(|&lit| engine.fixed_value(lit) == Some(true))
        };
        for record in 0..self.saved.record_count() as u32 {
            if self.saved.kind(record) == Kind::Witnessed {
                let clause = self.saved.clauses(record).next().expect("it has one");
                if is_satisfied(engine, clause) {
                    engine.log_deletion(&clause.lits().collect::<Vec<_>>());
                    self.saved.vacate(record);
                }
                continue;
            }
            self.saved.drop_clauses(engine, record, is_satisfied);
            if self.saved.kind(record) != Kind::Vacant
                && self.saved.clauses(record).next().is_none()
            {
                engine.variables.slots.set(self.saved.var(record), Slot::Idle);
                self.saved.vacate(record);
            }
        }
        self.tidy_saved(engine);
    }
}
