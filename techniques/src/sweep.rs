//! Clausal equivalence sweeping (Biere, Fazekas, Fleury and Froleyks, FMCAD 2024).
//!
//! The clauses around a variable, its *environment*, go to the sub-solver. Literals that are true in
//! all of its models so far may be units, and those that always agree may be equivalent. Each guess
//! is either proved, or refuted by a model that also splits the other guesses.

use bisat_core::{
    Answer, Budget, ClauseOwner, ClauseRef, Lit, Plugin, Preserves, Rank, Round, SubSolver,
    Technique, Var, VarMap,
};
use fastrand::Rng;

use crate::MAX_CLAUSE_SIZE;
use crate::merge::{Conditions, Equivalence};

bisat_core::options! {
    /// Options of `sweep`.
    pub struct SweepOptions {
        /// An environment stops growing at this many variables.
        max_variables: usize = 128, 2..=1_000_000;
        /// An environment stops growing at this many clauses.
        max_clauses: usize = 512, 1..=1_000_000;
        /// Gives up on an environment when one question to the sub-solver takes more ticks.
        ticks_per_query: u64 = 20_000, 1..=1_000_000_000;
        /// Ticks that it may spend for each tick of the search.
        effort: f64 = 0.05, 0.0..=1000.0;
        /// Ticks that it may spend for each literal that the user adds.
        ticks_per_literal: u64 = 0, 0..=1_000_000;
    }
}

/// This share of an environment's variables, nearest its centre, needs no environment of its own.
const INNER_PART: usize = 8;

pub struct Sweep {
    options: SweepOptions,
    rng: Rng,
    solver: SubSolver,
    /// The number of the last environment that has taken all clauses of the variable.
    expanded_in: VarMap<u64>,
    /// The same for the last one that had it in its inner part.
    inside: VarMap<u64>,
    environments: u64,
    /// The literals that every model so far has made true.
    units: Vec<Lit>,
    /// Groups of other literals on which they all agree.
    classes: Vec<Vec<Lit>>,
}

impl Plugin for Sweep {
    const NAME: &'static str = "sweep";
    const DESCRIPTION: &'static str =
        "Finds units and equivalences by solving the clauses around each variable";
    type Options = SweepOptions;

    fn new(options: SweepOptions, seed: u64) -> Self {
        let (solver, expanded_in, inside, units, classes) = Default::default();
        let rng = Rng::with_seed(seed);
        Self { options, rng, solver, expanded_in, inside, environments: 0, units, classes }
    }
}

impl Technique for Sweep {
    fn budget(&self) -> Budget {
        Budget::new(self.options.effort, self.options.ticks_per_literal)
    }

    fn preserves(&self) -> Preserves {
        Preserves::FrozenModels
    }

    fn run(&mut self, round: &mut Round) {
        self.expanded_in.grow(round.variable_count());
        self.inside.grow(round.variable_count());
        let earlier = self.environments;
        round.visit_touched_variables(|round, var| {
            if self.inside[var] <= earlier && round.propagate() && round.is_open(var) {
                self.load_environment(round, var);
                self.sweep(round);
            }
        });
        round.tally("environments", self.environments - earlier);
    }
}

impl Sweep {
    /// Breadth first, over the irredundant clauses.
    fn load_environment(&mut self, round: &mut Round, centre: Var) {
        let Self { options, solver, expanded_in, .. } = self;
        self.environments += 1;
        solver.clear();
        solver.set_phase(centre.lit(true));
        let (mut clauses, mut count, mut next) = (Vec::new(), 0, 0);
        while let Some(&var) = solver.variables().get(next) {
            next += 1;
            let occurrences = [true, false].map(|sign| round.occurrence_bound(var.lit(sign)));
            if count >= options.max_clauses || solver.variables().len() >= options.max_variables {
                break;
            } else if occurrences[0] + occurrences[1] > options.max_clauses {
                continue;
            }
            for sign in [true, false] {
                round.occurrences(var.lit(sign), &mut clauses);
                for &clause in &clauses {
                    let lits = round.literals(clause);
                    if round.rank(clause) != Rank::TEMPORARY
                        && lits.len() <= MAX_CLAUSE_SIZE
                        && lits.iter().all(|lit| expanded_in[lit.var()] != self.environments)
                    {
                        solver.add(round, clause);
                        count += 1;
                    }
                }
            }
            expanded_in[var] = self.environments;
        }
        let inner = solver.variables().iter().take(next.min(options.max_variables / INNER_PART));
        inner.for_each(|&var| self.inside[var] = self.environments);
    }

    /// `None` if it ends early, as the sub-solver has given up or the environment has no model.
    fn sweep(&mut self, round: &mut Round) -> Option<()> {
        self.classes.clear();
        self.units.clear();
        if !self.has_model(round, &[])? {
            self.solver.derive_core(round);
            round.propagate();
            return None;
        }
        let solver = &self.solver;
        let true_lit = |&var: &Var| var.lit(solver.value(var.lit(true)) == Some(true));
        self.units.extend(solver.variables().iter().map(true_lit));
        self.refine(round);
        while let Some(&lit) = self.units.last() {
            if !round.is_open(lit.var()) {
                self.units.pop();
            } else if !self.has_model(round, &[!lit])? {
                self.units.pop();
                self.solver.derive_core(round);
                round.tally("units", 1);
            }
        }
        while let Some(class) = self.classes.last_mut() {
            class.retain(|lit| round.is_open(lit.var()));
            match **class {
                [.., first, second] => self.compare(round, first, second)?,
                _ => drop(self.classes.pop()),
            }
        }
        Some(())
    }

    /// Parts the last two literals of the last class, or leaves only one of them in it.
    fn compare(&mut self, round: &mut Round, first: Lit, second: Lit) -> Option<()> {
        let mut implications: Vec<ClauseRef> = Vec::new();
        if round.can_eliminate(first.var()) || round.can_eliminate(second.var()) {
            // One direction alone is not worth a clause, so the first is proved again at the end.
            if self.has_model(round, &[first, !second])?
                || self.has_model(round, &[!first, second])?
            {
                return Some(());
            }
            implications.extend(self.solver.derive_core(round));
            self.has_model(round, &[first, !second])?;
            implications.extend(self.solver.derive_core(round));
        }
        let mut stays = first;
        if implications.len() == 2 && round.is_open(first.var()) && round.is_open(second.var()) {
            let conditions = &Conditions::of(round, implications.into_iter());
            let equivalence = Equivalence { lits: [first, second], conditions, split: None };
            stays = equivalence.merge(round).unwrap_or(first);
            round.tally("equivalences", 1);
        }
        self.classes.last_mut()?.retain(|&lit| lit == stays || lit != first && lit != second);
        Some(())
    }

    /// Asks from random phases, so that a model refutes many guesses at once.
    fn has_model(&mut self, round: &mut Round, assumptions: &[Lit]) -> Option<bool> {
        if round.should_stop() {
            return None;
        }
        for at in 0..self.solver.variables().len() {
            self.solver.set_phase(self.solver.variables()[at].lit(self.rng.bool()));
        }
        match self.solver.solve(round, assumptions, self.options.ticks_per_query) {
            Answer::Satisfiable => {
                self.refine(round);
                Some(true)
            }
            Answer::Unsatisfiable => Some(false),
            Answer::Unknown => None,
        }
    }

    /// Drops the guesses that the model refutes, by itself or with one variable flipped.
    fn refine(&mut self, round: &mut Round) {
        let mut parted = Vec::new();
        for class in std::iter::once(&mut self.units).chain(&mut self.classes) {
            class.retain(|lit| !self.solver.can_flip(round, lit.var()));
            let is_false = |lit: &mut Lit| self.solver.value(*lit) == Some(false);
            parted.push(class.extract_if(.., is_false).collect());
        }
        self.classes.extend(parted);
        self.classes.retain(|class| class.len() > 1);
    }
}
