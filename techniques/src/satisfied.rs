//! Stashes the clauses that the trail satisfies, each at the lowest level that does.
//!
//! The search then no longer visits them, and they no longer count against an elimination. A
//! satisfied temporary is left alone: it will be useful again.

use bisat_core::{Budget, ClauseOwner, Plugin, Preserves, Rank, Round, Technique};

bisat_core::options! {
    /// Options of `satisfied`.
    pub struct SatisfiedOptions {
        /// Ticks that it may spend for each tick of the search.
        effort: f64 = 1.0, 0.0..=1000.0;
        /// Ticks that it may spend for each literal that the user adds.
        ticks_per_literal: u64 = 20, 0..=1_000_000;
    }
}

pub struct Satisfied(SatisfiedOptions);

impl Plugin for Satisfied {
    const NAME: &'static str = "satisfied";
    const DESCRIPTION: &'static str = "Stashes the clauses that the trail satisfies";
    type Options = SatisfiedOptions;

    fn new(options: SatisfiedOptions, _seed: u64) -> Self {
        Self(options)
    }
}

impl Technique for Satisfied {
    fn preserves(&self) -> Preserves {
        Preserves::Equivalence
    }

    fn budget(&self) -> Budget {
        Budget::new(self.0.effort, self.0.ticks_per_literal)
    }

    fn run(&mut self, round: &mut Round) {
        round.visit_touched_clauses(|round, clause| {
            if round.rank(clause) != Rank::TEMPORARY
                && let Some(level) = round.satisfaction_level(clause)
            {
                round.retire(clause, &[], level);
            }
        });
    }
}
