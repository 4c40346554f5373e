//! Subsumption under the trail: the paper's Algorithm 1.
//!
//! A clause is retired if another one has no open literal that it lacks. Of two clauses that are
//! equal under the trail, the loser leaves the search, so they cannot take turns.

use bisat_core::{Budget, ClauseOwner, Plugin, Preserves, Round, Sumption, Technique};

use crate::sumption::{Match, Matcher};

bisat_core::options! {
    /// Options of `subsumption`.
    pub struct SubsumptionOptions {
        /// Skip a clause whose rarest literal occurs more often than this.
        max_occurrences: u32 = 1000, 1..=1_000_000_000;
        /// Ticks that it may spend for each tick of the search.
        effort: f64 = 0.5, 0.0..=1000.0;
        /// Ticks that it may spend for each literal that the user adds.
        ticks_per_literal: u64 = 100, 0..=1_000_000;
    }
}

pub struct Subsumption {
    options: SubsumptionOptions,
    matcher: Matcher,
}

impl Plugin for Subsumption {
    const NAME: &'static str = "subsumption";
    const DESCRIPTION: &'static str =
        "Retires the clauses that another one subsumes under the trail";
    type Options = SubsumptionOptions;

    fn new(options: SubsumptionOptions, _seed: u64) -> Self {
        Self { options, matcher: Matcher::new(Sumption::Subsumption, options.max_occurrences) }
    }
}

impl Technique for Subsumption {
    fn preserves(&self) -> Preserves {
        Preserves::Equivalence
    }

    fn budget(&self) -> Budget {
        Budget::new(self.options.effort, self.options.ticks_per_literal)
    }

    fn run(&mut self, round: &mut Round) {
        self.matcher.run(round, |round, Match { alpha, beta, level, .. }| {
            round.retire(beta, &[alpha], level);
            round.count(Sumption::Subsumption, level);
        });
    }
}
