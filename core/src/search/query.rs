//! One query: the CDCL loop, and its smaller steps.
//!
//! Each turn of the loop does the most urgent thing, and a decision is the least urgent. The first
//! decisions are *held*: the assumptions, then any cube that the strategy asks for, one for each
//! level. `learn`, `consult` (which asks the strategy) and `inprocess` are in the files beside this.

use super::order::DecisionOrder;
use super::patch::Patch;
use super::restart::RestartPolicy;
use super::schedule::Schedule;
use super::{Backtrackable, SearchState};
use crate::engine::Engine;
use crate::{Level, Lit};

pub enum Outcome {
    Satisfiable,
    /// With the failed assumptions.
    Unsatisfiable(Vec<Lit>),
    Unknown,
}

pub struct Query<'a, I> {
    pub(super) engine: &'a mut Engine,
    pub(super) search: &'a mut SearchState,
    pub(super) inprocessor: &'a mut I,
    pub(super) schedule: Schedule,
}

impl<'a, I: Backtrackable> Query<'a, I> {
    pub fn new(
        engine: &'a mut Engine,
        search: &'a mut SearchState,
        inprocessor: &'a mut I,
    ) -> Self {
        Self { engine, search, inprocessor, schedule: Schedule::default() }
    }

    pub fn without_strategy(self) -> Self {
        Self { schedule: Schedule::without_events(), ..self }
    }

    pub fn solve(mut self) -> Outcome {
        self.search.modes.start_query(&self.engine.statistics, self.search.phases.count());
        self.search.phases.start_query(self.engine.statistics.conflicts);
        let needs_all_values = self.search.phases.is_any_forced() || self.has_propagator();
        self.search.patcher.start_query(self.engine, needs_all_values);
        self.search.random.start_query(self.engine.statistics.conflicts);
        self.report('*');
        loop {
            self.inprocessor.repair(self.engine);
            self.grow_for_new_variables();
            if self.engine.is_refuted() {
                return Outcome::Unsatisfiable(Vec::new());
            } else if let Some(conflict) = self.engine.propagate() {
                self.learn(conflict);
            } else if self.should_give_up() {
                return Outcome::Unknown;
            } else if self.has_propagator() && self.hear_propagator() {
                continue;
            } else if let Some(plan) = self.schedule.take_plan() {
                self.inprocess(plan);
            } else if let Some(event) = self.schedule.take_event(self.engine, &self.search.held) {
                self.consult(event);
            } else if self.search.collector.is_due(self.engine) {
                self.collect();
            } else if self.search.modes.mode.restarts.is_due() {
                self.restart();
            } else if self.search.modes.is_due(&self.engine.statistics) {
                self.switch_mode();
            } else if self.is_rephasing_due() {
                self.rephase();
            } else if self.search.reducer.is_due(self.engine) {
                self.reduce();
            } else if let Some(outcome) = self.decide() {
                return outcome;
            }
        }
    }

    /// Undoes the levels above `level`, and the simplifications that depend on them.
    pub fn backtrack(&mut self, level: Level) {
        let SearchState { phases, modes, patcher, .. } = &mut *self.search;
        if level < self.engine.trail.level() {
            patcher.backtrack(self.engine.trail.start_of(Level::new(level.index() + 1)));
        }
        self.engine.backtrack(level, |lit| {
            phases.save(lit);
            modes.mode.order.unassign(lit.var());
        });
        if self.inprocessor.backtrack(self.engine) {
            patcher.notice_changed_clauses();
        }
    }

    /// The limit on conflicts waits for the assumptions, which propagation alone may refute.
    #[inline]
    fn should_give_up(&mut self) -> bool {
        let Engine { limiter, statistics, trail, .. } = &*self.engine;
        limiter.is_out_of_conflicts(statistics)
            && trail.level() >= self.search.held.assumption_level()
            || self.engine.is_stopped()
    }

    /// Repair, assumptions and definitions can bring variables that have no phase and no place in the order yet.
    #[inline]
    pub fn grow_for_new_variables(&mut self) {
        if self.search.phases.count() < self.engine.variables.count() {
            self.search.phases.grow(&self.engine.variables);
            self.search.modes.mode.order.grow(self.engine.variables.count());
        }
    }

    /// Ends the query if an assumption is false, there is a model or no decision is left.
    #[inline]
    fn decide(&mut self) -> Option<Outcome> {
        let level = self.engine.trail.level();
        debug_assert!(self.engine.is_propagated());
        self.schedule.note_step();
        match self.search.held.after(level) {
            Some(lit) if !self.engine.trail.is_false(lit) => self.engine.trail.decide(lit),
            Some(_) if level >= self.search.held.assumption_level() => self.drop_refuted_cube(),
            Some(assumption) => {
                // Only assumptions have been decided so far. These have made it false.
                let negated_causes = self.engine.resolve_down_to(&[assumption], Level::ROOT);
                let failed = negated_causes.into_iter().map(|lit| !lit).chain([assumption]);
                return Some(Outcome::Unsatisfiable(failed.collect()));
            }
            None if self.has_propagator() => return self.decide_with_propagator(),
            None => {
                let Some(lit) = self.choose() else { return Some(Outcome::Satisfiable) };
                return self.decide_freely(lit);
            }
        }
        None
    }

    #[inline]
    pub(super) fn decide_freely(&mut self, lit: Lit) -> Option<Outcome> {
        if self.engine.limiter.is_out_of_decisions(&self.engine.statistics) {
            return Some(Outcome::Unknown);
        }
        self.engine.statistics.decisions += 1;
        self.engine.trail.decide(lit);
        None
    }

    /// A free decision, or `None` once there is a model. The patcher goes first: it tries to mend the
    /// last model, which can succeed before every variable is assigned.
    #[inline]
    pub(super) fn choose(&mut self) -> Option<Lit> {
        let SearchState { patcher, model, modes, phases, random, observers, .. } =
            &mut *self.search;
        match patcher.next(self.engine, model) {
            Patch::Complete => None,
            Patch::Decide(lit) => Some(lit),
            Patch::Unavailable => {
                let drawn = random.decision(self.engine, observers.glue.value);
                let drawn = drawn.map(|lit| phases.unless_forced(lit));
                drawn.filter(|_| !phases.are_followed(self.engine.statistics.conflicts)).or_else(
                    || {
                        let var = modes.mode.order.next(self.engine);
                        if var.is_none() {
                            model.copy_trail(self.engine);
                            patcher.notice_model(self.engine);
                        }
                        var.map(|var| phases.pick(var, modes.mode.is_stable))
                    },
                )
            }
        }
    }

    /// Keeps the decisions that would be made again (van der Tak, Ramos and Heule, JSAT 2011).
    fn restart(&mut self) {
        let mode = &mut self.search.modes.mode;
        mode.restarts.on_restart();
        self.engine.statistics.restarts += 1;
        let Some(next) = mode.order.next(self.engine) else { return };
        let (trail, least) = (&self.engine.trail, mode.order.priority(next));
        let is_kept = |&level: &usize| {
            trail
                .decision(Level::new(level))
                .is_some_and(|lit| mode.order.priority(lit.var()) > least)
        };
        let floor = self.search.held.floor().index();
        let reused = (floor + 1..=trail.level().index()).take_while(is_kept).count();
        self.backtrack(Level::new(floor + reused));
    }

    fn switch_mode(&mut self) {
        self.backtrack(self.search.held.floor());
        self.search.modes.switch(&self.engine.statistics, self.engine.variables.count());
        self.report(if self.search.modes.mode.is_stable { '[' } else { '{' });
    }

    #[inline]
    fn is_rephasing_due(&self) -> bool {
        self.search.modes.mode.is_stable
            && self.search.phases.is_rephasing_due(self.engine.statistics.conflicts)
    }

    fn rephase(&mut self) {
        self.backtrack(self.search.held.floor());
        self.search.phases.rephase(self.engine.statistics.conflicts);
        self.report('~');
    }

    fn reduce(&mut self) {
        self.search.reducer.reduce(self.engine);
        // Collecting first spares the sweep of nearly every watch list.
        if self.search.collector.is_due(self.engine) {
            self.collect();
        }
        self.report('-');
    }

    pub(super) fn collect(&mut self) {
        self.engine.stop_if_full();
        self.inprocessor.make_way();
        let collection = self.engine.collect();
        self.inprocessor.relocate(&collection);
        self.search.patcher.notice_collection();
        if !collection.variables.drops_none() {
            self.search.modes.renumber(&collection.variables);
            self.search.phases.renumber(&collection.variables);
            self.search.held.renumber(&collection.variables);
        }
        self.search.collector.note_collection(self.engine);
    }

    /// Shows the user a line of progress. [`Progress::event`](crate::Progress::event) has the symbols.
    pub(super) fn report(&mut self, event: char) {
        self.search.observers.report(self.engine, event);
    }
}
