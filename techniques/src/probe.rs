//! Failed literal probing (Freeman 1995), with the literals that both values of a variable imply.
//!
//! Under the trail, the negation of a failed literal is a unit at the level of its conditions. A
//! literal that an earlier probe has implied cannot fail, and is skipped.

use bisat_core::{Budget, ClauseOwner, Lit, LitMap, Plugin, Preserves, Round, Technique, Var};

bisat_core::options! {
    /// Options of `probe`.
    pub struct ProbeOptions {
        /// Ticks that it may spend for each tick of the search.
        effort: f64 = 0.02, 0.0..=1000.0;
        /// Ticks that it may spend for each literal that the user adds.
        ticks_per_literal: u64 = 0, 0..=1_000_000;
    }
}

pub struct Probe {
    options: ProbeOptions,
    /// The number of the last probe that implied the literal.
    implied_by: LitMap<u64>,
    probes: u64,
}

impl Plugin for Probe {
    const NAME: &'static str = "probe";
    const DESCRIPTION: &'static str =
        "Derives the negation of each literal that propagates to a conflict";
    type Options = ProbeOptions;

    fn new(options: ProbeOptions, _seed: u64) -> Self {
        Self { options, implied_by: LitMap::default(), probes: 0 }
    }
}

impl Technique for Probe {
    fn preserves(&self) -> Preserves {
        Preserves::Equivalence
    }

    fn budget(&self) -> Budget {
        Budget::new(self.options.effort, self.options.ticks_per_literal)
    }

    fn run(&mut self, round: &mut Round) {
        self.implied_by.grow(round.variable_count());
        let earlier_runs = self.probes;
        round.visit_touched_variables(|round, var| {
            let is_implied = |sign| self.implied_by[var.lit(sign)] > earlier_runs;
            if !(is_implied(true) && is_implied(false)) {
                self.probe_both(round, var);
            }
        });
    }
}

impl Probe {
    fn probe_both(&mut self, round: &mut Round, var: Var) {
        let mut common = Vec::new();
        for lit in [var.lit(true), var.lit(false)] {
            if !round.propagate() || !round.is_open(var) {
                return;
            }
            if !round.probe(lit) {
                let unit = round.explain_conflict();
                return derive_briefly(round, unit);
            }
            self.probes += 1;
            for &implied in round.probed_literals() {
                if !lit.is_positive() && self.implied_by[implied] == self.probes - 1 {
                    common.push(implied);
                }
                self.implied_by[implied] = self.probes;
            }
        }
        // With one half as a clause, the negation of a common literal fails.
        for implied in common {
            if round.propagate() && round.is_open(implied.var()) && round.is_open(var) {
                lift(round, var, implied);
            }
        }
    }
}

fn lift(round: &mut Round, var: Var, implied: Lit) {
    if round.probe(var.lit(true)) {
        let half = round.explain(implied);
        derive_briefly(round, half);
    }
    if round.propagate() && round.is_open(implied.var()) && !round.probe(!implied) {
        let unit = round.explain_conflict();
        derive_briefly(round, unit);
    }
}

fn derive_briefly(round: &mut Round, clause: Option<Vec<Lit>>) {
    if let Some(mut lits) = clause {
        round.shorten_conditions(&mut lits, &[]);
        round.derive(&lits);
    }
}
