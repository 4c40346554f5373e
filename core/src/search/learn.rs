//! What follows a conflict: a learnt clause and a backjump.
//!
//! A backjump stops at the assumptions, even if the clause is unit further down. Its literal is
//! then assigned out of order, and the stash of the assumption levels stays where it is.

use super::order::DecisionOrder;
use super::restart::RestartPolicy;
use super::{Backtrackable, Query, SearchState};
use crate::{ClauseRef, Level, Rank};

impl<I: Backtrackable> Query<'_, I> {
    pub(super) fn learn(&mut self, conflict: ClauseRef) {
        self.schedule.note_step();
        let engine = &mut *self.engine;
        let levels =
            engine.clauses.arena.lits(conflict).iter().map(|&lit| engine.trail.level_of(lit));
        debug_assert!(
            engine.clauses.arena.lits(conflict).iter().all(|&l| engine.trail.is_false(l))
        );
        let level = levels.clone().max().unwrap_or(Level::ROOT);
        if level == Level::ROOT {
            return engine.refute();
        }
        if levels.filter(|&other| other == level).count() == 1 {
            // The clause is unit one level down, where propagation will find it.
            return self.backtrack(level.below());
        }

        if self.has_propagator() && !self.explain_conflict(conflict, level) {
            return;
        }

        let engine = &mut *self.engine;
        engine.statistics.conflicts += 1;
        let SearchState { analyzer, modes, phases, held, observers, options, .. } =
            &mut *self.search;
        if modes.mode.is_stable && level > held.floor() {
            let free = engine.trail.start_of(Level::new(held.floor().index() + 1));
            phases.offer(&engine.trail.lits()[free..engine.trail.start_of(level)]);
        }
        let glue = analyzer.analyze(engine, conflict, level, held.assumption_level());
        if held.repeated > Level::ROOT {
            // What lasting assumptions imply is never decided, and would only clog the order.
            analyzer.seen.retain(|&var| engine.trail.assignment(var).level > held.repeated);
        }
        modes.mode.order.bump(&mut analyzer.seen);
        modes.mode.restarts.on_conflict(glue);
        modes.mode.glue.add(glue.into());
        debug_assert!(analyzer.clause[1..].iter().all(|&lit| engine.trail.level_of(lit) < level));
        observers.learnt(engine, &analyzer.clause, glue);

        engine.hint_reasons(&analyzer.clause, Some(conflict));
        let learnt = engine.add_lemma(&analyzer.clause, Rank::TEMPORARY);
        engine.clauses.mark_learnt(learnt, glue);

        let unit_at = analyzer.clause.get(1).map_or(Level::ROOT, |&lit| engine.trail.level_of(lit));
        let target = unit_at.max(held.floor());
        let is_far = level.index() > target.index() + options.chronological_levels as usize;
        self.backtrack(if is_far { level.below() } else { target.min(level.below()) });
    }
}
