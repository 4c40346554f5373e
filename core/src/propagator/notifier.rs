//! Shows a propagator the trail as a plain stack.
//!
//! A literal is told with the level in whose stretch of the trail it stands, which can be above its
//! true one. So if a backtrack keeps it, it is taken back and told again. The trail marks how far it
//! has been told, and the notifier catches up only when the propagator is needed. It thus never sees
//! the probes of a technique.
//!
//! What a context has at level 0 holds only under its premises, and is shown as level 1.

use std::collections::BTreeSet;

use super::observed::export;
use crate::Level;
use crate::engine::{Engine, Prefix};

/// One step by which the propagator's stack follows the trail.
pub enum Notice {
    /// The literals are in the caller's buffer.
    Assignments,
    NewLevel,
    Backtrack(usize),
}

#[derive(Default)]
pub struct Notifier {
    /// The propagator's level.
    level: usize,
    /// By how much that is above the search's, once it has caught up.
    offset: usize,
    /// Everything above the propagator's level 0 is to be told again.
    is_rewound: bool,
    /// What it has at level 0, in the solver's numbers. That is told only once.
    pub fixed: BTreeSet<i32>,
}

impl Notifier {
    /// Starts again from the bottom of this trail.
    pub fn rewind(&mut self, engine: &mut Engine) {
        engine.trail.told = Prefix::default();
        self.is_rewound = true;
    }

    /// Follows another trail from now on.
    pub fn turn_to(&mut self, engine: &mut Engine, has_premises: bool) {
        self.offset = has_premises.into();
        self.rewind(engine);
    }

    /// The search's level for one of the propagator's. A context has none for level 0.
    pub fn search_level(&self, level: usize) -> Option<usize> {
        level.checked_sub(self.offset)
    }

    /// The backtrack that the propagator has not heard of, if any.
    pub fn next_backtrack(&mut self, engine: &Engine) -> Option<Notice> {
        let is_rewound = std::mem::take(&mut self.is_rewound);
        let kept = if is_rewound { 0 } else { engine.trail.told.level.index() + self.offset };
        (kept < self.level).then(|| {
            self.level = kept;
            Notice::Backtrack(kept)
        })
    }

    /// `None` once the propagator is up to date.
    pub fn next(&mut self, engine: &mut Engine, lits: &mut Vec<i32>) -> Option<Notice> {
        if let Some(backtrack) = self.next_backtrack(engine) {
            return Some(backtrack);
        }
        if self.level >= self.offset {
            self.take_rest_of_level(engine, lits);
            let trail = &mut engine.trail;
            if !lits.is_empty() {
                return Some(Notice::Assignments);
            } else if trail.told.level == trail.level() {
                return None;
            }
            trail.told.level = Level::new(trail.told.level.index() + 1);
        }
        self.level += 1;
        Some(Notice::NewLevel)
    }

    fn take_rest_of_level(&mut self, engine: &mut Engine, lits: &mut Vec<i32>) {
        let Engine { trail, variables, .. } = &*engine;
        let Prefix { level, position } = trail.told;
        let end = if level < trail.level() {
            trail.start_of(Level::new(level.index() + 1))
        } else {
            trail.lits().len()
        };
        lits.clear();
        for &lit in trail.lits()[position..end].iter().filter(|it| variables.is_observed(it.var()))
        {
            let is_news = match self.level {
                0 => self.fixed.insert(variables.export(lit)),
                _ => {
                    trail.level_of(lit) > Level::ROOT
                        || !self.fixed.contains(&variables.export(lit))
                }
            };
            lits.extend(is_news.then(|| export(engine, lit)));
        }
        engine.trail.told.position = end;
    }
}
