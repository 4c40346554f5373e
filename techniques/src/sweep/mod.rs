//! Sweeping: guesses units and equivalences, and proves them with the sub-solver.
//!
//! The guesses come from models of the clauses around a variable. That works in any formula, but only
//! for variables that are close together. A round ends once too many neighbourhoods have had nothing.

mod environment;
mod prover;

use bisat_core::{Budget, Plugin, Preserves, Round, Technique};

use self::environment::Environments;
use self::prover::Prover;

bisat_core::options! {
    /// Options of `sweep`.
    pub struct SweepOptions {
        /// The sub-solver gets no more clauses once it has this many variables.
        max_variables: usize = 128, 2..=1_000_000;
        /// The same for the number of its clauses.
        max_clauses: usize = 512, 1..=1_000_000;
        /// Gives up on a question to the sub-solver after this many ticks.
        ticks_per_query: u64 = 20_000, 1..=1_000_000_000;
        /// Environments without a result that a round may have. A success allows two more.
        patience: u64 = 16, 1..=1_000_000_000;
        /// Ticks that it may spend for each tick of the search.
        effort: f64 = 0.1, 0.0..=1000.0;
        /// Ticks that it may spend for each literal that the user adds.
        ticks_per_literal: u64 = 50, 0..=1_000_000;
    }
}

/// The failures that are still allowed.
#[derive(Clone, Copy)]
struct Patience(u64);

impl Patience {
    fn note(&mut self, is_success: bool) {
        self.0 = if is_success { self.0 + 2 } else { self.0.saturating_sub(1) };
    }

    fn is_over(self) -> bool {
        self.0 == 0
    }
}

pub struct Sweep {
    options: SweepOptions,
    prover: Prover,
    environments: Environments,
}

impl Plugin for Sweep {
    const NAME: &'static str = "sweep";
    const DESCRIPTION: &'static str =
        "Guesses units and equivalences, and proves them on the clauses nearby";
    type Options = SweepOptions;

    fn new(options: SweepOptions, seed: u64) -> Self {
        let prover = Prover::new(options.ticks_per_query, seed);
        Self { options, prover, environments: Environments::default() }
    }
}

impl Technique for Sweep {
    fn budget(&self) -> Budget {
        Budget::new(self.options.effort, self.options.ticks_per_literal).once_per_round()
    }

    fn preserves(&self) -> Preserves {
        Preserves::FrozenModels
    }

    fn run(&mut self, round: &mut Round) {
        self.environments.sweep(round, &mut self.prover, &self.options);
    }
}
