//! For tests: inprocesses at random levels, holds random cubes and opens random contexts, as
//! often as it can.
//!
//! At first that is after nearly every decision and conflict. As a query goes on the gaps widen,
//! since each round may throw learnt clauses away, and the query has to end.

use bisat_core::{Advice, ContextPlan, Event, Level, NextQuery, Plan, Plugin, Strategy, View};
use fastrand::Rng;

bisat_core::options! {
    /// Options of `stress`.
    pub struct StressOptions {
        /// Rounds in each query before the gaps between them begin to widen.
        eager_rounds: u32 = 20, 0..=1_000_000;
    }
}

/// After this many rounds in a query, those that backtrack get rarer.
const BACKTRACKING_ROUNDS: u32 = 50;

pub struct Stress {
    eager_rounds: u32,
    rng: Rng,
    rounds: u32,
    query_start: u64,
    checkpoint: u64,
}

impl Plugin for Stress {
    const NAME: &'static str = "stress";
    const DESCRIPTION: &'static str = "Inprocesses at random levels as often as it can, for tests";
    type Options = StressOptions;

    fn new(options: StressOptions, seed: u64) -> Self {
        let eager_rounds = options.eager_rounds;
        Self { eager_rounds, rng: Rng::with_seed(seed), rounds: 0, query_start: 0, checkpoint: 0 }
    }
}

impl Strategy for Stress {
    fn advise(&mut self, event: Event, view: &View) -> Advice {
        let now = view.statistics().search_ticks();
        if event == Event::QueryStarted {
            (self.rounds, self.query_start) = (0, now);
        }
        let gap = if self.rounds < self.eager_rounds { 0 } else { (now - self.query_start) / 8 };
        self.checkpoint = now + gap;
        // Or a query with many variables and many eager rounds would never get to its last decision.
        let may_backtrack =
            self.rounds < BACKTRACKING_ROUNDS || self.rng.u32(..self.rounds) < BACKTRACKING_ROUNDS;
        let level = match (event, self.rng.u32(..16)) {
            (Event::Inprocessed | Event::CubeRefuted, _) | (_, 0..3) => return Advice::Search,
            (Event::Checkpoint, 3) if may_backtrack => {
                self.rounds += 1;
                return Advice::Hold(view.most_active(self.rng.usize(..4)));
            }
            (_, 3..6) if may_backtrack => Level::new(self.rng.usize(..=view.level().index())),
            _ => view.level(),
        };
        self.rounds += 1;
        // Leaving techniques out shows each one formulas that the others have not cleaned up.
        let efforts = view.statistics().plugins.iter().map(|_| self.rng.u32(..4).min(1).into());
        Advice::Inprocess(Plan::at(level).efforts(efforts.collect()).effort(0.25))
    }

    fn plan_context(&mut self, query: &NextQuery) -> ContextPlan {
        let assumptions = query.assumptions();
        let mut lits = assumptions[..self.rng.usize(..=assumptions.len())].to_vec();
        if self.rng.u32(..4) == 0 {
            lits.retain(|_| self.rng.bool());
        }
        match self.rng.u32(..8) {
            0 => ContextPlan::Open(lits),
            1 => ContextPlan::Open(query.selectors().to_vec()),
            2 | 3 if !query.is_at_root() => ContextPlan::Extend(lits),
            _ => ContextPlan::Stay,
        }
    }

    fn next_checkpoint(&self) -> u64 {
        self.checkpoint
    }
}
