//! Short bursts of random decisions, for a query that is stuck.
//!
//! The heuristics can settle on an order in which every learnt clause spans dozens of levels and
//! prunes next to nothing. A random variable with a random value takes the search elsewhere, and
//! the conflicts there reorder the variables. The bursts grow rarer as the query goes on.

use fastrand::Rng;

use crate::config::SearchOptions;
use crate::engine::Engine;
use crate::{Lit, Var};

const CONFLICTS_BEFORE_FIRST_BURST: u64 = 5000;
const BURST_CONFLICTS: u64 = 20;
const LEAST_INTERVAL: u64 = 100;
const DRAWS: usize = 20;

#[derive(Clone)]
pub struct RandomDecisions {
    rng: Rng,
    is_seeded: bool,
    least_glue: f64,
    bursts: u64,
    /// The conflicts at which the next or the current burst starts.
    start: u64,
    /// With a seed, each query makes one random decision, so that seeds give different runs.
    owes_decision: bool,
}

impl RandomDecisions {
    pub fn new(options: &SearchOptions, seed: u64) -> Self {
        let (rng, least_glue) = (Rng::with_seed(seed), options.wander_glue);
        Self { rng, is_seeded: seed != 0, least_glue, bursts: 0, start: 0, owes_decision: false }
    }

    pub fn start_query(&mut self, conflicts: u64) {
        (self.bursts, self.start) = (0, conflicts + CONFLICTS_BEFORE_FIRST_BURST);
        self.owes_decision = self.is_seeded;
    }

    /// `glue` is the long-term average.
    #[inline]
    pub fn decision(&mut self, engine: &Engine, glue: f64) -> Option<Lit> {
        let conflicts = engine.statistics.conflicts;
        if conflicts >= self.start + BURST_CONFLICTS {
            self.bursts += 1;
            self.start = conflicts + LEAST_INTERVAL + self.bursts / 4;
        }
        let is_stuck = conflicts >= self.start && glue >= self.least_glue;
        (is_stuck || std::mem::take(&mut self.owes_decision)).then(|| self.draw(engine))?
    }

    #[cold]
    fn draw(&mut self, engine: &Engine) -> Option<Lit> {
        let count = engine.variables.count() as u32;
        let mut draws =
            (0..DRAWS.min(count as usize)).map(|_| Var::new(self.rng.u32(..count) as usize));
        Some(draws.find(|&var| engine.is_open(var))?.lit(self.rng.bool()))
    }
}
