//! Conflict-driven search above the caller's decisions, on the variables that it names.
//!
//! Most calls meet no conflict, so the variables are first taken in the caller's order, with their
//! last values. Only a conflict makes a heap of them. A backjump stops at the caller's level, and
//! the learnt literal is then assigned out of order.

use super::Steering;
use crate::search::order::DecisionOrder;
use crate::search::restart::{Reluctant, RestartPolicy};
use crate::{Answer, Backtrackable, ClauseRef, Level, Rank, Var};

/// Conflicts in one unit of the sequence of restarts.
const RESTART_INTERVAL: u64 = 100;

impl Steering {
    /// Gives each of the `variables` that the clauses have a value, without a conflict.
    ///
    /// A satisfiable answer leaves those values on the trail, above the present level. After an
    /// unsatisfiable one, the present level is closed, as by a failed [`decide`](Self::decide).
    pub fn search(&mut self, variables: &[i32]) -> Answer {
        let floor = self.level();
        let mut in_order = Some(variables.iter());
        let mut restarts = Reluctant::new(RESTART_INTERVAL);
        self.spend(variables.len() / 8);
        loop {
            if let Some(conflict) = self.next_conflict() {
                if self.level_of_conflict(conflict) <= floor {
                    self.refute_level(conflict);
                    return Answer::Unsatisfiable;
                }
                if in_order.take().is_some() {
                    let linked =
                        variables.iter().filter_map(|&it| self.engine.variables.import(it));
                    self.order.restrict(linked.map(|lit| lit.var()));
                }
                restarts.on_conflict(0);
                let target = self.learn(conflict).max(floor);
                self.backjump(target);
                self.tidy();
            } else if self.engine.is_refuted() {
                return Answer::Unsatisfiable;
            } else if self.is_stopped() {
                return Answer::Unknown;
            } else if restarts.is_due() {
                restarts.on_restart();
                self.engine.statistics.restarts += 1;
                self.backjump(floor);
            } else if let Some(var) = self.next_variable(in_order.as_mut()) {
                self.engine.statistics.decisions += 1;
                self.engine.trail.decide(self.phases.saved(var));
            } else {
                return Answer::Satisfiable;
            }
        }
    }

    /// Like [`search`](Self::search), on all variables, so that it ends with a model of all clauses.
    pub fn solve(&mut self) -> Answer {
        if !self.propagate() {
            return Answer::Unsatisfiable;
        }
        let variables = &self.engine.variables;
        let names: Vec<i32> = variables.all().map(|var| variables.export(var.lit(true))).collect();
        self.search(&names)
    }

    #[inline]
    fn next_variable(&mut self, in_order: Option<&mut std::slice::Iter<i32>>) -> Option<Var> {
        let engine = &self.engine;
        match in_order {
            Some(names) => names
                .filter_map(|&name| Some(engine.variables.import(name)?.var()))
                .find(|&var| engine.is_open(var)),
            None => self.order.next(engine),
        }
    }

    #[inline]
    pub(super) fn next_conflict(&mut self) -> Option<ClauseRef> {
        self.inprocessor.repair(&mut self.engine);
        self.grow();
        if self.engine.is_refuted() { None } else { self.engine.propagate() }
    }

    fn level_of_conflict(&self, conflict: ClauseRef) -> Level {
        let lits = self.engine.clauses.arena.lits(conflict).iter();
        lits.map(|&lit| self.engine.trail.level_of(lit)).max().unwrap_or(Level::ROOT)
    }

    /// Learns from a conflict among the caller's decisions, and closes its level.
    pub(super) fn refute_level(&mut self, conflict: ClauseRef) {
        let level = self.level_of_conflict(conflict);
        if level == Level::ROOT {
            self.engine.refute();
            return self.backtrack(level);
        }
        self.learn(conflict);
        self.backtrack(level.below());
    }

    /// Returns the level on which the learnt clause is unit. The conflict is not of level 0.
    fn learn(&mut self, conflict: ClauseRef) -> Level {
        let level = self.level_of_conflict(conflict);
        let Self { engine, analyzer, order, observers, .. } = self;
        let lits = engine.clauses.arena.lits(conflict).iter();
        if lits.filter(|&&lit| engine.trail.level_of(lit) == level).count() == 1 {
            // The clause itself is unit one level down, where propagation will find it.
            return level.below();
        }
        engine.statistics.conflicts += 1;
        let glue = analyzer.analyze(engine, conflict, level, Level::ROOT);
        order.bump(&mut analyzer.seen);
        observers.learnt(engine, &analyzer.clause, glue);
        let learnt = engine.add_lemma(&analyzer.clause, Rank::TEMPORARY);
        engine.clauses.mark_learnt(learnt, glue);
        analyzer.clause.get(1).map_or(Level::ROOT, |&lit| engine.trail.level_of(lit))
    }

    /// Nothing has been simplified on the levels that this undoes.
    fn backjump(&mut self, level: Level) {
        let Self { engine, phases, order, .. } = self;
        engine.backtrack(level, |lit| {
            phases.save(lit);
            order.unassign(lit.var());
        });
    }
}
