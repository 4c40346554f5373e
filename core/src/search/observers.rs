//! The user's callbacks for learnt clauses and for progress, and the user's propagator.

use super::average::Average;
use crate::engine::Engine;
use crate::propagator::Connection;
use crate::{Glue, Lit, Progress};

/// Is shown a learnt clause.
pub type LearnCallback = Box<dyn FnMut(&[i32]) + Send>;

/// Is shown the state of the search.
pub type ProgressCallback = Box<dyn FnMut(&Progress) + Send>;

pub struct Observers {
    /// With the size of the longest clause to show.
    pub learn: Option<(usize, LearnCallback)>,
    pub progress: Option<ProgressCallback>,
    pub propagator: Option<Box<Connection>>,
    /// The propagator's [stamp](Connection::stamp) in the last query of this context.
    pub stamp: u64,
    pub glue: Average,
    recent_glue: Average,
    last_glue: u32,
    /// The assumptions that this context has as units. A learnt clause needs their negations.
    pub premises: Vec<i32>,
    /// The conflicts, restarts and reductions of other contexts, which progress includes.
    pub elsewhere: [u64; 3],
}

/// Callbacks cannot be copied, and stay with the original.
impl Clone for Observers {
    fn clone(&self) -> Self {
        Self { glue: self.glue.clone(), premises: self.premises.clone(), ..Self::default() }
    }
}

impl Default for Observers {
    fn default() -> Self {
        Self {
            learn: None,
            progress: None,
            propagator: None,
            stamp: 0,
            glue: Average::over(1e4),
            recent_glue: Average::over(33.0),
            last_glue: 0,
            premises: Vec::new(),
            elsewhere: [0; 3],
        }
    }
}

impl Observers {
    pub fn learnt(&mut self, engine: &Engine, clause: &[Lit], glue: u32) {
        self.glue.add(glue.into());
        self.recent_glue.add(glue.into());
        self.last_glue = glue;
        let len = clause.len() + self.premises.len();
        if let Some((_, callback)) = self.learn.as_mut().filter(|learn| len <= learn.0) {
            let negated = self.premises.iter().map(|lit| -lit);
            callback(&engine.variables.export_all(clause).chain(negated).collect::<Vec<_>>());
        }
    }

    pub fn glues(&self) -> Glue {
        Glue { last: self.last_glue, recent: self.recent_glue.value, long_term: self.glue.value }
    }

    pub fn take_over(&mut self, last: &mut Self) {
        std::mem::swap(&mut self.learn, &mut last.learn);
        std::mem::swap(&mut self.progress, &mut last.progress);
        std::mem::swap(&mut self.propagator, &mut last.propagator);
    }

    pub fn report(&mut self, engine: &Engine, event: char) {
        let Some(callback) = &mut self.progress else { return };
        let Engine { statistics, clauses, variables, trail, .. } = engine;
        callback(&Progress {
            event,
            level: trail.level().index() as u64,
            conflicts: statistics.conflicts + self.elsewhere[0],
            restarts: statistics.restarts + self.elsewhere[1],
            reductions: statistics.reductions + self.elsewhere[2],
            temporaries: clauses.census.temporaries as u64,
            irredundant: clauses.census.irredundant as u64,
            stashed: clauses.census.stashed as u64,
            variables: (variables.count() - variables.dead_count() - trail.fixed().len()) as u64,
            glue: self.glue.value,
        });
    }
}
