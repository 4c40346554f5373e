//! SAT sweeping as in circuits (Kuehlmann, ICCAD 2004): gates that simulate alike are compared on the
//! gates below them. That goes from the inputs on, so that each merge makes the next proofs local.

use std::collections::{HashMap, HashSet};

use bisat_core::{Lit, Round};

use super::prover::{Prover, Verdict, can_merge};
use super::simulation::{Signature, Simulation};
use super::{Patience, SweepOptions};

/// Most proofs need few gates. So a load starts this small, and grows by this factor.
const FIRST_VARIABLES: usize = 8;
const GROWTH: usize = 4;
/// A simulation is not started with a budget for fewer walks over the formula.
const LEAST_PASSES: u64 = 6;
/// Simulation pauses for a number of rounds that doubles while it finds nothing, up to this.
const LONGEST_PAUSE: u32 = 16;

#[derive(Default)]
pub struct Cones {
    /// The inputs have the highest numbers. Found out once.
    is_reversed: Option<bool>,
    /// The guesses that were not proved, by the user's names. A unit is paired with 0.
    failures: HashSet<(i32, i32)>,
    pause: u32,
    pause_left: u32,
}

impl Cones {
    pub fn sweep(&mut self, round: &mut Round, prover: &mut Prover, options: &SweepOptions) {
        self.pause_left = self.pause_left.saturating_sub(1);
        if self.pause_left > 0 || round.remaining_ticks() < LEAST_PASSES * round.formula_ticks() {
            return;
        }
        // Most are then about variables that are gone.
        if self.failures.len() > round.variable_count() {
            self.failures.clear();
        }
        let simulation = self.simulate(round, prover);
        let has_proved = self.compare_gates(round, prover, &simulation, options);
        self.pause = if has_proved { 0 } else { (2 * self.pause).clamp(2, LONGEST_PAUSE) };
        self.pause_left = self.pause;
    }

    fn simulate(&mut self, round: &mut Round, prover: &mut Prover) -> Simulation {
        let first = Simulation::run(round, self.is_reversed == Some(true), &mut prover.rng);
        if self.is_reversed.is_some() {
            return first;
        }
        let is_circuit = 4 * first.gates >= 3 * first.order.len();
        let reversed = (!is_circuit).then(|| Simulation::run(round, true, &mut prover.rng));
        let reversed = reversed.filter(|reversed| reversed.gates > first.gates);
        self.is_reversed = Some(reversed.is_some());
        reversed.unwrap_or(first)
    }

    /// Tells whether it has proved any guess.
    fn compare_gates(
        &mut self,
        round: &mut Round,
        prover: &mut Prover,
        simulation: &Simulation,
        options: &SweepOptions,
    ) -> bool {
        let mut leaders: HashMap<u64, Lit> = HashMap::new();
        // For units and for equivalences: many gates only seem constant, as they are rarely true.
        let (mut patience, mut has_proved) = ([Patience(options.patience); 2], false);
        for &var in &simulation.order {
            round.spend(1);
            if round.should_stop() || patience.iter().all(|it| it.is_over()) {
                break;
            }
            let lit = var.lit(simulation.signature(var.lit(true))[0] & 1 == 1);
            let signature = simulation.signature(lit);
            let is_constant = signature.iter().all(|&word| word == u64::MAX);
            let leader = (!is_constant).then(|| *leaders.entry(digest(signature)).or_insert(lit));
            let patience = &mut patience[usize::from(is_constant)];
            if leader == Some(lit) || !simulation.is_gate(var) || patience.is_over() {
                continue;
            }
            let names = (round.external(lit), leader.map_or(0, |lit| round.external(lit)));
            let is_of_use = round.propagate()
                && leader.map_or(round.is_open(var), |leader| can_merge(round, leader, lit));
            if is_of_use && !self.failures.contains(&names) {
                let is_proved = prove(round, prover, simulation, (lit, leader), options);
                patience.note(is_proved);
                has_proved |= is_proved;
                self.failures.extend((!is_proved).then_some(names));
            }
        }
        has_proved
    }
}

fn digest(signature: Signature) -> u64 {
    signature
        .into_iter()
        .fold(0, |sum, word| (sum ^ word).wrapping_mul(0x9e37_79b9_7f4a_7c15).rotate_left(29))
}

/// That `lit` is equivalent to its leader, or true if it has none.
fn prove(
    round: &mut Round,
    prover: &mut Prover,
    simulation: &Simulation,
    (lit, leader): (Lit, Option<Lit>),
    options: &SweepOptions,
) -> bool {
    prover.start(round, &[lit, leader.unwrap_or(lit)]);
    let (mut size, mut verdict) = (FIRST_VARIABLES, Verdict::Refuted);
    while verdict == Verdict::Refuted {
        let limits = (size.min(options.max_variables), options.max_clauses);
        if prover.load(round, limits, |var, lits| simulation.owns(var, lits)) {
            verdict = match leader {
                Some(leader) => prover.merge(round, leader, lit),
                None => prover.fix(round, lit),
            };
        }
        if size >= options.max_variables {
            break;
        }
        size *= GROWTH;
    }
    verdict == Verdict::Proved
}
