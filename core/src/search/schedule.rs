//! When the strategy is told of what, within one query.
//!
//! Each event is handed out once. Two checkpoints always have a step of the search between them.

use super::held::Held;
use crate::engine::Engine;
use crate::{Event, Plan};

/// The events that are still to come, and the round that is to run next.
pub struct Schedule {
    /// Comes before all others.
    pub immediate: Option<Event>,
    pub awaits_cube: bool,
    /// In search ticks.
    pub checkpoint: u64,
    pub plan: Option<Plan>,
    awaits_assumptions: bool,
    has_stepped: bool,
}

impl Default for Schedule {
    fn default() -> Self {
        Self {
            immediate: Some(Event::QueryStarted),
            awaits_cube: false,
            checkpoint: u64::MAX,
            plan: None,
            awaits_assumptions: true,
            has_stepped: false,
        }
    }
}

impl Schedule {
    pub fn without_events() -> Self {
        Self { immediate: None, awaits_assumptions: false, ..Self::default() }
    }

    /// A decision or a conflict.
    #[inline]
    pub fn note_step(&mut self) {
        self.has_stepped = true;
    }

    #[inline]
    pub fn take_plan(&mut self) -> Option<Plan> {
        if self.plan.is_some() { self.plan.take() } else { None }
    }

    #[inline]
    pub fn take_event(&mut self, engine: &Engine, held: &Held) -> Option<Event> {
        let level = engine.trail.level();
        if self.immediate.is_some() {
            self.immediate.take()
        } else if self.awaits_assumptions && level >= held.assumption_level() {
            self.awaits_assumptions = false;
            Some(Event::AssumptionsPropagated)
        } else if self.awaits_cube && level >= held.floor() {
            self.awaits_cube = false;
            Some(Event::CubePropagated)
        } else if engine.statistics.search_ticks() >= self.checkpoint && self.has_stepped {
            self.has_stepped = false;
            Some(Event::Checkpoint)
        } else {
            None
        }
    }
}
