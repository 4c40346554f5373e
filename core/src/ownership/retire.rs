//! Retiring a clause: both cases of the paper's Algorithm 1, and its rule for satisfied clauses.

use super::Ownership;
use crate::engine::Engine;
use crate::engine::clause::State;
use crate::{ClauseRef, Level, Rank};

impl Ownership {
    /// Takes `clause` out of the search, as `witnesses` imply it from `level` on.
    pub fn retire(
        &mut self,
        engine: &mut Engine,
        clause: ClauseRef,
        witnesses: &[ClauseRef],
        level: Level,
    ) {
        let header = engine.clauses.arena.header(clause);
        debug_assert!(header.is_active() && level <= engine.trail.level());
        debug_assert!(!witnesses.contains(&clause));
        let needed_rank = header.rank().max(Rank::deputy(level));
        for &witness in witnesses {
            self.promote(engine, witness, needed_rank);
        }
        if let &[heir] = witnesses
            && header.is_learnt()
        {
            engine.clauses.inherit(heir, header);
        }
        if header.rank().level().is_some_and(|rank| rank < level) {
            engine.remove_clause(clause, State::Stashed);
            engine.statistics.stashed += 1;
            self.stash.at(level).stashed.push(clause);
        } else {
            engine.remove_clause(clause, State::Deleted);
        }
    }

    /// Lowers the rank of an active clause to at most `rank`, so that it stays longer.
    pub fn promote(&mut self, engine: &mut Engine, clause: ClauseRef, rank: Rank) {
        let header = engine.clauses.arena.header(clause);
        if header.is_active() && rank < header.rank() {
            engine.clauses.set_rank(clause, rank);
            engine.statistics.promoted += 1;
            self.enrol(clause, rank);
        }
    }

    /// Notes a deputy, to be dismissed when its level goes.
    pub(super) fn enrol(&mut self, clause: ClauseRef, rank: Rank) {
        if let Some(level) = rank.deputy_level() {
            self.stash.at(level).deputies.push(clause);
        }
    }
}
