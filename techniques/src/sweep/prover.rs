//! Loads the clauses near some variables into the sub-solver, and turns its answers into claims.

use bisat_core::{Answer, ClauseOwner, ClauseRef, Lit, Rank, Round, SubSolver, Var, VarMap};
use fastrand::Rng;

use crate::MAX_CLAUSE_SIZE;
use crate::merge::{Conditions, Equivalence};

/// What has become of a guess.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Verdict {
    Proved,
    /// The sub-solver has a model against it.
    Refuted,
    Unknown,
}

pub struct Prover {
    pub solver: SubSolver,
    rng: Rng,
    ticks_per_query: u64,
    /// The number of the last load that has taken the clauses of the variable.
    expanded_in: VarMap<u64>,
    loads: u64,
    /// How many of the sub-solver's variables have had their turn, and how many clauses it has.
    expanded: usize,
    loaded: usize,
    clauses: Vec<ClauseRef>,
}

impl Prover {
    pub fn new(ticks_per_query: u64, seed: u64) -> Self {
        let (solver, expanded_in, loads, expanded, loaded, clauses) = Default::default();
        let rng = Rng::with_seed(seed);
        Self { solver, rng, ticks_per_query, expanded_in, loads, expanded, loaded, clauses }
    }

    /// Empties the sub-solver, for a load that starts from these literals.
    pub fn start(&mut self, round: &Round, roots: &[Lit]) {
        self.expanded_in.grow(round.variable_count());
        (self.loads, self.expanded, self.loaded) = (self.loads + 1, 0, 0);
        self.solver.clear();
        roots.iter().for_each(|&lit| self.solver.set_phase(lit));
    }

    /// Goes breadth first over the irredundant clauses, up to so many variables and clauses.
    pub fn load(&mut self, round: &mut Round, max_variables: usize, max_clauses: usize) {
        while self.loaded < max_clauses
            && self.solver.variables().len() < max_variables
            && let Some(&var) = self.solver.variables().get(self.expanded)
        {
            self.expanded += 1;
            for lit in [var.lit(true), var.lit(false)] {
                if round.occurrence_bound(lit) > max_clauses {
                    continue;
                }
                round.occurrences(lit, &mut self.clauses);
                for &clause in &self.clauses {
                    let lits = round.literals(clause);
                    let is_loaded = |lit: &Lit| self.expanded_in[lit.var()] == self.loads;
                    if round.rank(clause) != Rank::TEMPORARY
                        && lits.len() <= MAX_CLAUSE_SIZE
                        && !lits.iter().any(is_loaded)
                    {
                        self.solver.add(round, clause);
                        self.loaded += 1;
                    }
                }
            }
            self.expanded_in[var] = self.loads;
        }
    }

    /// The variables whose clauses have been taken, nearest first.
    pub fn expanded(&self) -> &[Var] {
        &self.solver.variables()[..self.expanded]
    }

    /// Whether the assumptions contradict the clauses. Asks from random phases, so that models differ.
    pub fn excludes(&mut self, round: &mut Round, assumptions: &[Lit]) -> Verdict {
        for at in 0..self.solver.variables().len() {
            self.solver.set_phase(self.solver.variables()[at].lit(self.rng.bool()));
        }
        match self.solver.solve(round, assumptions, self.ticks_per_query) {
            Answer::Unsatisfiable => Verdict::Proved,
            Answer::Satisfiable => Verdict::Refuted,
            Answer::Unknown => Verdict::Unknown,
        }
    }

    /// Derives the literal if it can.
    pub fn fix(&mut self, round: &mut Round, lit: Lit) -> Verdict {
        let verdict = self.excludes(round, &[!lit]);
        if verdict == Verdict::Proved {
            self.solver.derive_core(round);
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
        let back = self.solver.derive_core(round);
        self.solver.solve(round, &[kept, !other], self.ticks_per_query);
        if let (Some(back), Some(forth)) = (back, self.solver.derive_core(round))
            && round.is_open(kept.var())
            && round.is_open(other.var())
        {
            let conditions = &Conditions::of(round, [back, forth].into_iter());
            Equivalence { lits: [kept, other], conditions, split: None }.merge_in_order(round);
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
