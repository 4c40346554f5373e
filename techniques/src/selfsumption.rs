//! Self-subsuming resolution under the trail.
//!
//! The resolvent of the two clauses is derived, and subsumes the longer one. At level 0 it is that
//! clause less one literal and takes over its rank, which strengthens it. Above level 0 it also has
//! the false literals of the other clause, and stands for the old one only as a deputy.

use bisat_core::{Budget, ClauseOwner, Level, Plugin, Preserves, Round, Sumption, Technique};

use crate::sumption::{Match, Matcher};

bisat_core::options! {
    /// Options of `selfsumption`.
    pub struct SelfsumptionOptions {
        /// Above level 0, shorten only the clauses with at most this many unassigned literals.
        max_conditional_size: u32 = 3, 0..=1_000_000;
        /// Skip a clause whose rarest variable occurs more often than this.
        max_occurrences: u32 = 1000, 1..=1_000_000_000;
        /// Ticks that it may spend for each tick of the search.
        effort: f64 = 0.5, 0.0..=1000.0;
        /// Ticks that it may spend for each literal that the user adds.
        ticks_per_literal: u64 = 100, 0..=1_000_000;
    }
}

pub struct Selfsumption {
    options: SelfsumptionOptions,
    matcher: Matcher,
}

impl Plugin for Selfsumption {
    const NAME: &'static str = "selfsumption";
    const DESCRIPTION: &'static str =
        "Shortens clauses by self-subsuming resolution under the trail";
    type Options = SelfsumptionOptions;

    fn new(options: SelfsumptionOptions, _seed: u64) -> Self {
        Self { options, matcher: Matcher::new(Sumption::Selfsumption, options.max_occurrences) }
    }
}

impl Technique for Selfsumption {
    fn preserves(&self) -> Preserves {
        Preserves::Equivalence
    }

    fn budget(&self) -> Budget {
        Budget::new(self.options.effort, self.options.ticks_per_literal)
    }

    fn run(&mut self, round: &mut Round) {
        let max_conditional_size = self.options.max_conditional_size as usize;
        let mut resolvent = Vec::new();
        self.matcher.run(round, |round, Match { alpha, beta, level, pivot }| {
            if level > Level::ROOT && round.open_literals(beta).count() > max_conditional_size {
                return;
            }
            let lits = round.literals(beta).iter().chain(round.literals(alpha));
            resolvent.clear();
            resolvent.extend(lits.filter(|lit| Some(lit.var()) != pivot.map(|pivot| pivot.var())));
            round.hint(&[alpha, beta]);
            let gamma = round.derive(&resolvent);
            round.retire(beta, &[gamma], level);
            round.count(Sumption::Selfsumption, level);
        });
    }
}
