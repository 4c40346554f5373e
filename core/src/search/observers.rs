//! The user's callbacks for learnt clauses and for progress.

use super::average::Average;
use crate::engine::Engine;
use crate::{Lit, Progress};

/// Is shown a learnt clause.
pub type LearnCallback = Box<dyn FnMut(&[i32]) + Send>;

/// Is shown the state of the search.
pub type ProgressCallback = Box<dyn FnMut(&Progress) + Send>;

pub struct Observers {
    /// With the size of the longest clause to show.
    pub learn: Option<(usize, LearnCallback)>,
    pub progress: Option<ProgressCallback>,
    pub glue: Average,
}

impl Default for Observers {
    fn default() -> Self {
        Self { learn: None, progress: None, glue: Average::over(1e4) }
    }
}

impl Observers {
    pub fn learnt(&mut self, engine: &Engine, clause: &[Lit], glue: u32) {
        self.glue.add(glue.into());
        if let Some((_, callback)) = self.learn.as_mut().filter(|learn| clause.len() <= learn.0) {
            callback(&engine.variables.export_all(clause).collect::<Vec<_>>());
        }
    }

    pub fn report(&mut self, engine: &Engine, event: char) {
        let Some(callback) = &mut self.progress else { return };
        let Engine { statistics, clauses, variables, trail, .. } = engine;
        callback(&Progress {
            event,
            level: trail.level().index() as u64,
            conflicts: statistics.conflicts,
            restarts: statistics.restarts,
            reductions: statistics.reductions,
            temporaries: clauses.census.temporaries as u64,
            irredundant: clauses.census.irredundant as u64,
            stashed: clauses.census.stashed as u64,
            variables: (variables.count() - variables.dead_count() - trail.fixed().len()) as u64,
            glue: self.glue.value,
        });
    }
}
