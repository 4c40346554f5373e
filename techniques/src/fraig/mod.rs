//! SAT sweeping of circuits that come as clauses (Kuehlmann, ICCAD 2004; Mishchenko et al., *FRAIGs*, 2005).
//!
//! [Simulation](simulation) of the whole formula finds the variables that may be constant or equal
//! to an earlier one. From the inputs on, each guess is proved in a growing [`Window`], and merged at
//! once, which keeps the next proofs small. Unlike `sweep`, it looks only where a guess exists, and
//! so can afford to look far.

mod ledger;
mod simulation;

use bisat_core::{Answer, Budget, ClauseRef, Lit, Plugin, Preserves, Round, Technique};
use fastrand::Rng;
use hashbrown::HashMap;

use self::ledger::{Account, Ledger, WINDOW_SIZES};
use self::simulation::{Order, Signature};
use crate::merge::merge_proved;
use crate::window::Window;

crate::delay::options_with_delay! {
    /// Options of `fraig`.
    pub struct FraigOptions {
        /// Gives a guess up when one question to the sub-solver takes more ticks.
        ticks_per_query: u64 = 50_000, 1..=1_000_000_000;
        /// Ticks that it may spend without a result, for each tick of the search.
        risk: f64 = 0.03, 0.0..=1000.0;
        /// Ticks that it may spend for each pair that it merges.
        reward: u64 = 20_000, 0..=1_000_000_000;
        /// The most ticks that it may spend for each tick of the search.
        effort: f64 = 2.0, 0.0..=1000.0;
        /// The most ticks that it may spend for each literal that the user adds.
        ticks_per_literal: u64 = 50, 0..=1_000_000;
    }
}

/// A sweep that merges one in so many variables is worth repeating at once.
const VARIABLES_PER_MERGE: usize = 50;
/// A literal with more clauses than this brings none into the window.
const MAX_OCCURRENCES: usize = 200;

pub struct Fraig {
    options: FraigOptions,
    rng: Rng,
    window: Window,
    /// Guessed in the first sweep.
    order: Option<Order>,
    /// The last sweep has merged a good part of the variables.
    is_on_a_run: bool,
    ledger: Ledger,
    /// By the user's names, of which the second is 0 for a constant: the first stage not yet tried.
    failures: HashMap<(i32, i32), usize>,
}

impl Plugin for Fraig {
    const NAME: &'static str = "fraig";
    const DESCRIPTION: &'static str =
        "Merges variables that are equal in simulation, and provably so";
    type Options = FraigOptions;

    fn new(options: FraigOptions, seed: u64) -> Self {
        let (window, order, is_on_a_run, ledger, failures) = Default::default();
        Self { options, rng: Rng::with_seed(seed), window, order, is_on_a_run, ledger, failures }
    }
}

impl Technique for Fraig {
    fn budget(&self) -> Budget {
        // While it merges much, the queries are easy because of it, and are no reason to wait.
        let delay = if self.is_on_a_run { 0.0 } else { self.options.delay };
        Budget::new(self.options.effort, self.options.ticks_per_literal)
            .with_delay(delay)
            .once_per_round()
    }

    fn preserves(&self) -> Preserves {
        Preserves::FrozenModels
    }

    fn run(&mut self, round: &mut Round) {
        self.ledger.pay_in(round.statistics().search_ticks(), self.options.risk);
        let cost = simulation::cost(round);
        if round.remaining_ticks() > 2 * cost && self.ledger.buy_simulation(cost) {
            let before = round.statistics().eliminated;
            self.sweep(round);
            let merged = round.statistics().eliminated - before;
            self.is_on_a_run = merged as usize * VARIABLES_PER_MERGE >= round.variable_count();
        }
    }
}

impl Fraig {
    fn sweep(&mut self, round: &mut Round) {
        let order = *self.order.get_or_insert_with(|| Order::guess(round));
        // With more failures than variables, most are about variables that are gone.
        if self.failures.len() > round.variable_count() {
            self.failures.clear();
        }
        // For each hash the latest literal, which is the nearest and so the likeliest twin.
        let mut latest = HashMap::new();
        for Signature { lit, hash } in simulation::signatures(round, order, &mut self.rng) {
            if !round.propagate() || round.should_stop() {
                return;
            }
            if !round.is_open(lit.var()) {
                continue;
            }
            if hash == 0 {
                let is_unit = self.prove(round, lit, None).is_some();
                round.tally("units", is_unit.into());
            } else if let Some(twin) = latest.insert(hash, lit)
                && round.is_open(twin.var())
                && let Some(clauses) = self.prove(round, lit, Some(twin))
            {
                round.tally("equivalences", 1);
                latest.insert(hash, merge_proved(round, [twin, lit], &clauses).unwrap_or(twin));
            }
        }
    }

    /// Derives that `lit` equals `twin`, or without one that it is false. The window grows by
    /// stages, for as long as the next one has paid for itself.
    fn prove(&mut self, round: &mut Round, lit: Lit, twin: Option<Lit>) -> Option<Vec<ClauseRef>> {
        let names = (round.external(lit), twin.map_or(0, |twin| round.external(twin)));
        let first = self.failures.get(&names).copied().unwrap_or(0);
        let mut questions = twin.map_or(vec![vec![lit]], |it| vec![vec![lit, !it], vec![!lit, it]]);
        let mut clauses = Vec::new();
        self.window.open(&questions[0]);
        for (stage, size) in WINDOW_SIZES.into_iter().enumerate().skip(first) {
            let account = Account { stage, is_pair: twin.is_some() };
            let before = round.statistics().ticks;
            if !self.ledger.is_solvent(account) {
                return None;
            }
            let mut answer = Answer::Unknown;
            let is_wider = self.widen(round, size);
            while let Some(question) = questions.last().filter(|_| is_wider) {
                answer = self.window.solver.solve(round, question, self.options.ticks_per_query);
                let Some(clause) = self.window.solver.derive_core(round) else { break };
                clauses.push(clause);
                questions.pop();
            }
            self.ledger.charge(account, round.statistics().ticks - before);
            if questions.is_empty() {
                self.ledger.reward(account, self.options.reward);
                self.failures.remove(&names);
                return Some(clauses);
            }
            let next = if answer == Answer::Satisfiable { stage + 1 } else { WINDOW_SIZES.len() };
            self.failures.insert(names, next);
            if next > stage + 1 {
                break;
            }
        }
        None
    }

    /// Expands variables until there are `size`, and tells whether any was left. Each brings only
    /// the clauses in which it is the latest, so the window holds what feeds its first variables.
    fn widen(&mut self, round: &mut Round, size: usize) -> bool {
        let (order, before) = (self.order.unwrap_or_default(), self.window.expanded().len());
        while self.window.expanded().len() < size
            && let Some(var) = self.window.next_variable()
        {
            let own = order.of(round, var.lit(true));
            self.window.expand_next(round, MAX_OCCURRENCES, |round, clause| {
                round.open_literals(clause).all(|lit| order.of(round, lit) <= own)
            });
        }
        self.window.expanded().len() > before
    }
}
