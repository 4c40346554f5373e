//! Gaussian elimination over the XORs that the clauses spell out (Soos, Nohl and Castelluccia,
//! SAT 2009). It finds every unit, equivalence and contradiction that follows from them alone.
//!
//! Clauses may be an XOR only under the trail. What follows then carries their false literals.

mod extract;
mod system;

use bisat_core::{Budget, ClauseRef, Lit, Plugin, Preserves, Round, Technique, Var, Xor};
use fastrand::Rng;

use self::system::System;
use crate::merge::merge_proved;

crate::delay::options_with_delay! {
    /// Options of `xor`.
    pub struct XorOptions {
        /// The most variables in an XOR that is looked for.
        max_size: usize = 8, 2..=8;
        /// Ticks that it may spend for each tick of the search.
        effort: f64 = 0.02, 0.0..=1000.0;
        /// Ticks that it may spend for each literal that the user adds.
        ticks_per_literal: u64 = 3, 0..=1_000_000;
    }
}

pub struct Gauss {
    options: XorOptions,
    rng: Rng,
    /// The last round in which a call has found nothing. After a gain it is worth another.
    fruitless_round: u64,
    /// The fingerprint of the last XORs whose elimination was finished.
    fingerprint: u64,
    /// Twice what an unfinished elimination has had. Less is not worth a new start.
    needed_ticks: u64,
}

impl Plugin for Gauss {
    const NAME: &'static str = "xor";
    const DESCRIPTION: &'static str =
        "Finds units, equivalences and contradictions among XORs by Gaussian elimination";
    type Options = XorOptions;

    fn new(options: XorOptions, seed: u64) -> Self {
        let rng = Rng::with_seed(seed);
        Self { options, rng, fruitless_round: 0, fingerprint: 0, needed_ticks: 0 }
    }
}

impl Technique for Gauss {
    fn budget(&self) -> Budget {
        Budget::new(self.options.effort, self.options.ticks_per_literal)
            .with_delay(self.options.delay)
    }

    fn preserves(&self) -> Preserves {
        Preserves::FrozenModels
    }

    fn run(&mut self, round: &mut Round) {
        let (number, ticks) = (round.statistics().inprocessings, round.remaining_ticks());
        if number == self.fruitless_round || ticks < self.needed_ticks.max(round.formula_ticks()) {
            return;
        }
        self.fruitless_round = number;
        let found = extract::xors(round, self.options.max_size);
        let fingerprint = extract::fingerprint(round, &found.xors);
        if found.xors.len() < 2 || fingerprint == self.fingerprint {
            return;
        }
        round.tally("xors", found.xors.len() as u64);
        let system = System::eliminate(round, &found.xors);
        if let Some(summands) = system.contradiction(round) {
            if derive(round, &found.xors, &summands).is_some() {
                round.tally("contradictions", 1);
                round.propagate();
            }
        } else if self.simplify(round, &system, &found.xors) {
            self.fruitless_round = 0;
        } else if found.are_everything && system.is_complete {
            offer_solution(round, &system);
        }
        if system.is_complete && round.remaining_ticks() > 0 {
            (self.fingerprint, self.needed_ticks) = (fingerprint, 0);
        } else {
            self.needed_ticks = ticks.saturating_mul(2);
        }
    }
}

impl Gauss {
    /// Derives the units and merges the equivalent variables. Tells whether there were any.
    fn simplify(&mut self, round: &mut Round, system: &System, xors: &[Xor]) -> bool {
        let mut has_gained = false;
        let signatures = system.signatures(round, &mut self.rng);
        for class in signatures.chunk_by(|a, b| a.0 == b.0) {
            let is_constant = class[0].0 == 0;
            let mut leader = class[0].1;
            for &(_, var) in &class[usize::from(!is_constant)..] {
                if round.should_stop() {
                    return has_gained;
                }
                let sum = if is_constant { &[var][..] } else { &[leader, var] };
                let is_of_use = sum.iter().all(|&var| round.is_open(var))
                    && (is_constant || sum.iter().any(|&var| round.can_eliminate(var)));
                let summands = is_of_use.then(|| system.summands_of(round, sum)).flatten();
                let Some(stays) = summands.and_then(|it| apply(round, xors, &it, sum)) else {
                    continue;
                };
                (leader, has_gained) = (stays, true);
                round.tally(if is_constant { "units" } else { "equivalences" }, 1);
            }
        }
        has_gained
    }
}

fn derive(round: &mut Round, xors: &[Xor], summands: &[u32]) -> Option<Vec<ClauseRef>> {
    round.derive_sum(&summands.iter().map(|&at| &xors[at as usize]).collect::<Vec<_>>())
}

/// Derives a sum of one or two variables, merges two, and returns the one that stays.
fn apply(round: &mut Round, xors: &[Xor], summands: &[u32], sum: &[Var]) -> Option<Var> {
    let clauses = derive(round, xors, summands)?;
    let &[first, second] = sum else { return Some(sum[0]) };
    let is_odd = summands.iter().filter(|&&at| xors[at as usize].is_odd).count() % 2 == 1;
    let mut lits = [first.lit(true), second.lit(!is_odd)];
    lits.sort_unstable();
    merge_proved(round, lits, &clauses).map(Lit::var)
}

/// If the formula is nothing but XORs, any solution of theirs is a model.
fn offer_solution(round: &mut Round, system: &System) {
    if round.held().iter().all(|&lit| round.value(lit) == Some(true)) {
        system.solution(round).into_iter().for_each(|lit| round.set_phase(lit));
        round.tally("models", 1);
        round.follow_phases();
    }
}
