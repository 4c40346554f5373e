//! Backtrack: the paper's Algorithm 2, with its changes C1 and C4 for eliminated variables.

use super::Ownership;
use super::stash::Group;
use crate::engine::Engine;
use crate::engine::clause::State;
use crate::engine::slots::Slot;
use crate::{ClauseRef, Rank};

impl Ownership {
    /// Undoes what depends on levels that the trail no longer has. Repair must follow.
    #[inline]
    pub fn backtrack(&mut self, engine: &mut Engine) {
        if self.stash.level() > engine.trail.level() {
            self.undo_levels(engine);
        }
    }

    fn undo_levels(&mut self, engine: &mut Engine) {
        let level = engine.trail.level();
        let mut undefined = Vec::new();
        while let Some(group) = self.stash.pop_above(level) {
            let Group { stashed, deputies, with_saved_deputies, conditional, witnesses } = group;
            engine.statistics.ticks +=
                (stashed.len() + deputies.len() + with_saved_deputies.len()) as u64;
            stashed.into_iter().for_each(|clause| self.restore(engine, clause));
            deputies.into_iter().for_each(|clause| dismiss(engine, clause));
            for var in with_saved_deputies {
                if let Slot::Eliminated(record) = engine.variables.slots.get(var) {
                    self.saved
                        .drop_clauses(engine, record, |_, saved| !saved.rank().survives(level));
                }
            }
            undefined.extend(conditional);
            self.undo_witnesses(engine, witnesses);
        }
        self.incoming.drop_dead_deputies(engine);
        undefined.into_iter().for_each(|var| self.reintroduce(engine, var));
        self.audit(engine);
    }

    fn restore(&mut self, engine: &mut Engine, clause: ClauseRef) {
        let (header, lits) =
            (engine.clauses.arena.header(clause), engine.clauses.arena.lits(clause));
        if header.state() != State::Stashed {
            return;
        }
        engine.statistics.restored += 1;
        if !engine.variables.any_dead(lits) {
            engine.reactivate_clause(clause);
            if !self.witnesses.is_empty() {
                let lits = engine.variables.export_all(engine.clauses.arena.lits(clause));
                self.protect(engine, lits.collect::<Vec<_>>());
            }
        } else if header.rank().survives(engine.trail.level()) {
            self.incoming.push(engine.variables.export_all(lits), header.rank());
            engine.remove_clause(clause, State::Moved);
        } else {
            engine.remove_clause(clause, State::Deleted);
        }
    }
}

/// A deputy whose level is gone stands for nothing. Only a learnt one is worth keeping.
fn dismiss(engine: &mut Engine, clause: ClauseRef) {
    let header = engine.clauses.arena.header(clause);
    if !header.is_active() || header.is_temporary() || header.rank().survives(engine.trail.level())
    {
        return;
    }
    if header.is_learnt() && engine.clauses.was_born_temporary(clause) {
        engine.variables.touch_all(engine.clauses.arena.lits(clause));
        engine.clauses.set_rank(clause, Rank::TEMPORARY);
    } else {
        engine.remove_clause(clause, State::Deleted);
    }
}
