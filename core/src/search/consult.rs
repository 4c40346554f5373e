//! Tells the strategy of events, and follows its advice.

use std::cmp::Reverse;

use super::order::DecisionOrder;
use super::restart::RestartPolicy;
use super::{Backtrackable, Heuristics, Query, SearchState};
use crate::engine::Engine;
use crate::{Advice, Event, Lit, Plan, Var, View};

impl<I: Backtrackable> Query<'_, I> {
    pub(super) fn consult(&mut self, event: Event) {
        // So that the limits are polled, whatever the strategy does.
        self.engine.statistics.ticks += 1;
        self.engine.statistics.inprocessing_ticks += 1;
        let (engine, search) = (&*self.engine, &*self.search);
        let view = View {
            engine,
            assumption_level: search.held.assumption_level(),
            size: engine.collection_cost(),
            glue: search.observers.glues(),
            most_active: &|count| most_active(engine, search, count),
        };
        let advice;
        (advice, self.schedule.checkpoint) = self.inprocessor.advise(event, &view);
        match advice {
            Advice::Search => {}
            Advice::Inprocess(plan) => {
                // The round waits until what this restores has been repaired and propagated.
                self.backtrack(plan.level);
                self.schedule.plan = Some(plan);
            }
            Advice::Hold(cube) => self.hold(cube),
            Advice::Restart => {
                self.search.modes.mode.restarts.on_restart();
                self.engine.statistics.restarts += 1;
                self.backtrack(self.search.held.floor());
            }
        }
    }

    pub(super) fn inprocess(&mut self, plan: Plan) {
        self.search.patcher.notice_changed_clauses();
        let is_over = self.inprocessor.inprocess(self.engine, Heuristics::of(self.search), &plan);
        self.grow_for_new_variables();
        if !is_over {
            self.schedule.plan = Some(plan);
            return self.collect();
        }
        self.schedule.immediate = Some(Event::Inprocessed);
        self.report('i');
    }

    pub(super) fn drop_refuted_cube(&mut self) {
        self.hold(Vec::new());
        self.schedule.immediate = Some(Event::CubeRefuted);
    }

    fn hold(&mut self, mut cube: Vec<Lit>) {
        self.backtrack(self.search.held.assumption_level());
        let variables = &mut self.engine.variables;
        cube.retain(|lit| lit.var().index() < variables.count() && !variables.is_dead(lit.var()));
        self.schedule.awaits_cube = !cube.is_empty();
        self.search.held.replace_cube(cube.into_iter(), variables);
    }
}

/// The first `count` decisions that the search would make after the assumptions.
fn most_active(engine: &Engine, search: &SearchState, count: usize) -> Vec<Lit> {
    let (mode, assumed) = (&search.modes.mode, search.held.assumption_level());
    let is_free = |&var: &Var| {
        !engine.variables.is_dead(var)
            && (!engine.trail.is_assigned(var) || engine.trail.assignment(var).level > assumed)
    };
    let ranked = |var| (Reverse(mode.order.priority(var)), var);
    let mut free: Vec<_> = engine.variables.all().filter(is_free).map(ranked).collect();
    if count < free.len() {
        free.select_nth_unstable(count);
        free.truncate(count);
    }
    free.sort_unstable();
    free.into_iter().map(|(_, var)| search.phases.pick(var, mode.is_stable)).collect()
}
