//! Loads the clauses near some variables into the sub-solver, and turns its answers into claims.

use bisat_core::{Answer, Lit, Round, VarMap};
use fastrand::Rng;

use crate::MAX_CLAUSE_SIZE;
use crate::merge::merge_proved;
use crate::window::Window;

/// What has become of a guess.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Verdict {
    Proved,
    /// The sub-solver has a model against it.
    Refuted,
    Unknown,
}

pub struct Prover {
    pub window: Window,
    rng: Rng,
    ticks_per_query: u64,
    /// The number of the last load that has taken the clauses of the variable.
    expanded_in: VarMap<u64>,
    loads: u64,
}

impl Prover {
    pub fn new(ticks_per_query: u64, seed: u64) -> Self {
        let (window, expanded_in, loads) = Default::default();
        Self { window, rng: Rng::with_seed(seed), ticks_per_query, expanded_in, loads }
    }

    /// Fills the window around `centre`, up to so many variables and clauses.
    pub fn load(
        &mut self,
        round: &mut Round,
        centre: Lit,
        max_variables: usize,
        max_clauses: usize,
    ) {
        self.expanded_in.grow(round.variable_count());
        self.loads += 1;
        self.window.open(&[centre]);
        while self.window.clause_count() < max_clauses
            && self.window.solver.variables().len() < max_variables
            && let Some(var) = self.window.next_variable()
        {
            let is_loaded = |lit: &Lit| self.expanded_in[lit.var()] == self.loads;
            self.window.expand_next(round, max_clauses, |round, clause| {
                let lits = round.literals(clause);
                lits.len() <= MAX_CLAUSE_SIZE && !lits.iter().any(is_loaded)
            });
            self.expanded_in[var] = self.loads;
        }
    }

    /// Whether the assumptions contradict the clauses. Asks from random phases, so that models differ.
    pub fn excludes(&mut self, round: &mut Round, assumptions: &[Lit]) -> Verdict {
        for at in 0..self.window.solver.variables().len() {
            self.window.solver.set_phase(self.window.solver.variables()[at].lit(self.rng.bool()));
        }
        match self.window.solver.solve(round, assumptions, self.ticks_per_query) {
            Answer::Unsatisfiable => Verdict::Proved,
            Answer::Satisfiable => Verdict::Refuted,
            Answer::Unknown => Verdict::Unknown,
        }
    }

    /// Derives the literal if it can.
    pub fn fix(&mut self, round: &mut Round, lit: Lit) -> Verdict {
        let verdict = self.excludes(round, &[!lit]);
        if verdict == Verdict::Proved {
            self.window.solver.derive_core(round);
            round.tally("units", 1);
        }
        verdict
    }

    /// If they are equivalent, replaces `other` by `kept`, or else `kept` by `other` if it may.
    pub fn merge(&mut self, round: &mut Round, kept: Lit, other: Lit) -> Verdict {
        for assumptions in [[kept, !other], [!kept, other]] {
            let verdict = self.excludes(round, &assumptions);
            if verdict != Verdict::Proved {
                return verdict;
            }
        }
        // One direction alone would not have been worth a clause, so the first is proved again now.
        let back = self.window.solver.derive_core(round);
        self.window.solver.solve(round, &[kept, !other], self.ticks_per_query);
        if let (Some(back), Some(forth)) = (back, self.window.solver.derive_core(round))
            && round.is_open(kept.var())
            && round.is_open(other.var())
        {
            merge_proved(round, [kept, other], &[back, forth]);
        }
        round.tally("equivalences", 1);
        Verdict::Proved
    }
}

/// Whether a proof that they are equivalent would let one of them go.
pub fn can_merge(round: &Round, first: Lit, second: Lit) -> bool {
    let variables = [first.var(), second.var()];
    variables.iter().all(|&var| round.is_open(var))
        && variables.iter().any(|&var| round.can_eliminate(var))
}
