//! Rounds of inprocessing under the caller's trail.
//!
//! The caller cannot give up its decisions, so a round runs at the current level or not at all. What
//! it eliminates comes back when that level is closed, and the clauses that the caller has read at
//! a lower level are then those of the engine again.

use super::{Role, Steering};
use crate::search::Heuristics;
use crate::{Advice, Backtrackable, Event, Level, Plan, View};

impl Steering {
    /// Says what is needed of a variable from now on. Call it at level 0, and never ask for more
    /// than before, unless the shown variables determine this one.
    pub fn set_role(&mut self, var: i32, role: Role) {
        let variables = &mut self.engine.variables;
        variables.slots.set_frozen(var, role == Role::Shown);
        if role == Role::Decidable {
            variables.unflippable.insert(var.abs());
        } else {
            variables.unflippable.remove(&var.abs());
        }
        if let Some(lit) = variables.import(var) {
            variables.touched.insert(lit.var());
        }
    }

    /// The round that the strategy wants at the current level, if any. The trail must be propagated.
    ///
    /// The strategy gets an [`Event::Checkpoint`] if one is due, and is told that a walk over what is
    /// left to do costs `ticks`. Advice that needs a backtrack is not followed.
    #[inline]
    pub fn advice(&mut self, ticks: usize) -> Option<Plan> {
        if self.engine.statistics.search_ticks() < self.checkpoint {
            return None;
        }
        match self.advise(Event::Checkpoint, ticks as u64) {
            Advice::Inprocess(plan) if plan.level >= self.level() => Some(plan),
            _ => None,
        }
    }

    /// Runs the techniques at the current level. Returns false as [`decide`](Self::decide) does.
    pub fn simplify(&mut self, plan: &Plan) -> bool {
        if self.engine.statistics.plugins.is_empty() {
            return self.propagate();
        }
        let (level, gain) = (self.level(), self.gain());
        self.engine.lowest_elimination = level;
        while self.propagate() {
            let heuristics = Heuristics {
                phases: &mut self.phases,
                held: &[],
                wants_model: false,
                order: &self.order,
            };
            if self.inprocessor.inprocess(&mut self.engine, heuristics, plan) {
                break;
            }
            self.collect();
        }
        if self.gain() > gain {
            self.revision += 1;
            self.simplified.push(level);
        }
        let is_consistent = self.level() == level && self.propagate();
        if is_consistent {
            self.advise(Event::Inprocessed, self.engine.collection_cost());
        }
        self.undo_simplifications();
        is_consistent
    }

    /// Changes whenever a round or a backtrack may have changed the irredundant clauses.
    #[inline]
    pub fn revision(&self) -> u64 {
        self.revision
    }

    #[inline]
    pub(super) fn undo_simplifications(&mut self) {
        self.inprocessor.backtrack(&mut self.engine);
        let level = self.level();
        while self.simplified.pop_if(|own| *own > level).is_some() {
            self.revision += 1;
        }
    }

    pub(crate) fn advise(&mut self, event: Event, size: u64) -> Advice {
        let view = View {
            engine: &self.engine,
            glue: self.observers.glues(),
            assumption_level: Level::ROOT,
            size,
            most_active: &|_| Vec::new(),
        };
        let advice;
        (advice, self.checkpoint) = self.inprocessor.advise(event, &view);
        advice
    }

    fn gain(&self) -> u64 {
        self.engine.statistics.plugins.iter().map(|plugin| plugin.gain).sum()
    }
}
