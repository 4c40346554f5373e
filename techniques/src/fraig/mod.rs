//! SAT sweeping of circuits that come as clauses (Kuehlmann, ICCAD 2004; Mishchenko et al., *FRAIGs*, 2005).
//!
//! [Simulation](simulation) of the whole formula finds the variables that may be constant or equal
//! to an earlier one. From the inputs on, each guess is proved in a growing [window], and merged at
//! once, which keeps the next proofs small. Unlike `sweep`, it looks only where a guess exists, and
//! so can afford to look far.

mod simulation;
mod window;

use bisat_core::{Answer, Budget, ClauseRef, Lit, Plugin, Preserves, Round, Technique};
use fastrand::Rng;
use hashbrown::{HashMap, HashSet};

use self::simulation::Signature;
use self::window::Window;
use crate::merge::{Conditions, Equivalence};

bisat_core::options! {
    /// Options of `fraig`.
    pub struct FraigOptions {
        /// The most variables in a window.
        max_window: usize = 1024, 2..=1_000_000;
        /// Gives a guess up when one question to the sub-solver takes more ticks.
        ticks_per_query: u64 = 50_000, 1..=1_000_000_000;
        /// Ticks for simulation and for guesses that fail, for each tick of the search.
        risk: f64 = 0.03, 0.0..=1000.0;
        /// Each guess that it proves adds so many ticks to those.
        reward: u64 = 3000, 0..=1_000_000_000;
        /// Ticks that it may spend for each tick of the search.
        effort: f64 = 1.0, 0.0..=1000.0;
        /// Ticks that it may spend for each literal that the user adds.
        ticks_per_literal: u64 = 20, 0..=1_000_000;
    }
}

pub struct Fraig {
    options: FraigOptions,
    rng: Rng,
    window: Window,
    /// The user's names of the guesses that have failed; the second is 0 for a constant.
    failures: HashSet<(i32, i32)>,
    /// What it may still spend without a result, and the search ticks that have paid for that.
    credit: f64,
    paid: u64,
}

impl Plugin for Fraig {
    const NAME: &'static str = "fraig";
    const DESCRIPTION: &'static str =
        "Merges variables that are equal in simulation, and provably so";
    type Options = FraigOptions;

    fn new(options: FraigOptions, seed: u64) -> Self {
        let (window, failures, credit, paid) = Default::default();
        Self { options, rng: Rng::with_seed(seed), window, failures, credit, paid }
    }
}

impl Technique for Fraig {
    fn budget(&self) -> Budget {
        Budget::new(self.options.effort, self.options.ticks_per_literal)
    }

    fn preserves(&self) -> Preserves {
        Preserves::FrozenModels
    }

    fn run(&mut self, round: &mut Round) {
        let now = round.statistics().search_ticks();
        let searched = now - std::mem::replace(&mut self.paid, now);
        self.credit += self.options.risk * searched as f64;
        // A simulation is too dear to follow each gain of the other techniques.
        let least = 2 * simulation::cost(round);
        if searched > 0 && self.credit >= least as f64 && round.remaining_ticks() >= least {
            self.sweep(round);
        }
    }
}

impl Fraig {
    fn sweep(&mut self, round: &mut Round) {
        self.credit -= simulation::cost(round) as f64;
        // Constants are guessed wrongly far more often than pairs, and must not use up the credit.
        let mut credit_for_constants = self.credit / 4.0;
        let mut twins = HashMap::new();
        for Signature { lit, hash } in simulation::signatures(round, &mut self.rng) {
            if self.credit <= 0.0 || !round.propagate() || round.should_stop() {
                return;
            }
            if !round.is_open(lit.var()) || hash == 0 && credit_for_constants <= 0.0 {
                continue;
            }
            let twin = (hash != 0).then(|| twins.insert(hash, lit));
            let twin = match twin {
                Some(Some(twin)) if round.is_open(twin.var()) => Some(twin),
                Some(_) => continue,
                None => None,
            };
            let names = (round.external(lit), twin.map_or(0, |twin| round.external(twin)));
            if self.failures.contains(&names) {
                continue;
            }
            let before = round.statistics().ticks;
            let stays = match twin {
                Some(twin) => self.merge(round, [twin, lit]),
                None => self.derive_clause(round, &[!lit]).map(|_| lit),
            };
            let spent = (round.statistics().ticks - before) as f64;
            if let Some(stays) = stays {
                round.tally(if twin.is_some() { "equivalences" } else { "units" }, 1);
                self.credit += self.options.reward as f64;
                twins.insert(hash, stays);
            } else {
                round.tally("failures", 1);
                self.failures.insert(names);
                self.credit -= spent;
                credit_for_constants -= if twin.is_none() { spent } else { 0.0 };
            }
        }
    }

    /// Returns the literal that stays.
    fn merge(&mut self, round: &mut Round, lits: [Lit; 2]) -> Option<Lit> {
        let forth = self.derive_clause(round, &[!lits[0], lits[1]])?;
        let back = self.prove(round, &[lits[0], !lits[1]])?;
        let conditions = &Conditions::of(round, [forth, back].into_iter());
        let are_open = lits.iter().all(|lit| round.is_open(lit.var()));
        let stays =
            are_open.then(|| Equivalence { lits, conditions, split: None }.merge_in_order(round));
        Some(stays.flatten().unwrap_or(lits[0]))
    }

    fn derive_clause(&mut self, round: &mut Round, lits: &[Lit]) -> Option<ClauseRef> {
        self.window.open(lits);
        self.window.widen(round, lits.len());
        self.prove(round, lits)
    }

    /// Derives the clause or a part of it, and widens the window for that.
    fn prove(&mut self, round: &mut Round, lits: &[Lit]) -> Option<ClauseRef> {
        let negated: Vec<Lit> = lits.iter().map(|&lit| !lit).collect();
        loop {
            let wider = self.options.max_window.min(2 * self.window.solver.variables().len());
            match self.window.solver.solve(round, &negated, self.options.ticks_per_query) {
                Answer::Unsatisfiable => return self.window.solver.derive_core(round),
                Answer::Satisfiable if self.window.widen(round, wider) => {}
                _ => return None,
            }
        }
    }
}
