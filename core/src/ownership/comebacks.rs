//! Keeps a variable from being eliminated and reintroduced over and over.
//!
//! In an unrolled circuit, each new frame can bring back a cone through all earlier frames, which
//! the next round eliminates again. That is quadratic in the bound. So a variable that has come back
//! too often is spared, until the search has worked as much as inprocessing and can afford the cost.

use hashbrown::HashMap;

use crate::Statistics;
use crate::engine::Engine;

#[derive(Clone)]
pub struct Comebacks {
    limit: u32,
    /// By the user's variable.
    counts: HashMap<i32, u32>,
    spared: Vec<i32>,
    /// The search and the inprocessing ticks when the counts last started from zero.
    since: (u64, u64),
}

impl Comebacks {
    pub fn new(limit: u32) -> Self {
        Self { limit, counts: HashMap::new(), spared: Vec::new(), since: (0, 0) }
    }

    /// Repair has reintroduced the variable.
    pub fn note(&mut self, var: i32) {
        let count = self.counts.entry(var).or_default();
        *count += 1;
        if *count == self.limit {
            self.spared.push(var);
        }
    }

    /// Tells the engine which variables are spared in the round that is about to start.
    pub fn start_round(&mut self, engine: &mut Engine) {
        let now = clocks(&engine.statistics);
        if now.0 - self.since.0 >= now.1 - self.since.1 {
            let pardoned = self.counts.drain().filter(|&(_, count)| count >= self.limit);
            pardoned.for_each(|(var, _)| engine.variables.set_spared(var, false));
            self.counts.shrink_to_fit();
            self.spared.clear();
            self.since = now;
        }
        self.spared.drain(..).for_each(|var| engine.variables.set_spared(var, true));
    }
}

fn clocks(statistics: &Statistics) -> (u64, u64) {
    (statistics.search_ticks(), statistics.inprocessing_ticks)
}
