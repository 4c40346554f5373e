//! Tells the strategy of events, and follows its advice.

use std::cmp::Reverse;

use super::order::DecisionOrder;
use super::{Backtrackable, Query};
use crate::{Advice, Event, Lit, Plan, View};

/// The events that are still to come in this query, and the round that is to run next.
pub struct Schedule {
    immediate: Option<Event>,
    awaits_assumptions: bool,
    awaits_cube: bool,
    checkpoint: u64,
    has_stepped: bool,
    plan: Option<Plan>,
}

impl Default for Schedule {
    fn default() -> Self {
        Self {
            immediate: Some(Event::QueryStarted),
            awaits_assumptions: true,
            awaits_cube: false,
            checkpoint: u64::MAX,
            has_stepped: false,
            plan: None,
        }
    }
}

impl Schedule {
    /// A decision or a conflict.
    #[inline]
    pub fn note_step(&mut self) {
        self.has_stepped = true;
    }

    #[inline]
    pub fn take_plan(&mut self) -> Option<Plan> {
        if self.plan.is_some() { self.plan.take() } else { None }
    }
}

impl<I: Backtrackable> Query<'_, I> {
    #[inline]
    pub(super) fn due_event(&mut self) -> Option<Event> {
        let (schedule, held, level) =
            (&mut self.schedule, &self.search.held, self.engine.trail.level());
        if schedule.immediate.is_some() {
            schedule.immediate.take()
        } else if schedule.awaits_assumptions && level >= held.assumption_level() {
            schedule.awaits_assumptions = false;
            Some(Event::AssumptionsPropagated)
        } else if schedule.awaits_cube && level >= held.floor() {
            schedule.awaits_cube = false;
            Some(Event::CubePropagated)
        } else if self.engine.statistics.search_ticks() >= schedule.checkpoint
            && schedule.has_stepped
        {
            schedule.has_stepped = false;
            Some(Event::Checkpoint)
        } else {
            None
        }
    }

    pub(super) fn consult(&mut self, event: Event) {
        // So that the limits are polled, whatever the strategy does.
        self.engine.statistics.ticks += 1;
        self.engine.statistics.inprocessing_ticks += 1;
        let (engine, search) = (&*self.engine, &*self.search);
        let most_active = |count: usize| {
            let (mode, assumed) = (&search.modes.mode, search.held.assumption_level());
            let is_free = |var: &crate::Var| {
                !engine.variables.is_dead(*var)
                    && (!engine.trail.is_assigned(*var)
                        || engine.trail.assignment(*var).level > assumed)
            };
            let ranked = |var| (Reverse(mode.order.priority(var)), var);
            let mut free: Vec<_> = engine.variables.all().filter(is_free).map(ranked).collect();
            if count < free.len() {
                free.select_nth_unstable(count);
                free.truncate(count);
            }
            free.sort_unstable();
            free.into_iter().map(|(_, var)| search.phases.pick(var, mode.is_stable)).collect()
        };
        let view = View {
            statistics: &engine.statistics,
            level: engine.trail.level(),
            assumption_level: search.held.assumption_level(),
            size: engine.collection_cost(),
            most_active: &most_active,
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
        }
    }

    pub(super) fn inprocess(&mut self, plan: Plan) {
        if !self.inprocessor.inprocess(self.engine, &plan) {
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
