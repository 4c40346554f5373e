//! Clausal equivalence sweeping (Biere, Fazekas, Fleury and Froleyks, FMCAD 2024).
//!
//! The clauses around a variable, its *environment*, go to the sub-solver. Literals that are true in
//! all of its models so far may be units, and those that always agree may be equivalent. Each guess
//! is either proved, or refuted by a model that also splits the other guesses.

use bisat_core::{Lit, Round, SubSolver, Var, VarMap};

use super::prover::{Prover, Verdict, can_merge};
use super::{Patience, SweepOptions};

/// The variables nearest the centre of an environment get none of their own. They are so many.
const INNER_VARIABLES: usize = 16;

#[derive(Default)]
pub struct Environments {
    /// The literals that every model so far has made true.
    units: Vec<Lit>,
    /// Groups of other literals on which they all agree.
    classes: Vec<Vec<Lit>>,
}

impl Environments {
    pub fn sweep(&mut self, round: &mut Round, prover: &mut Prover, options: &SweepOptions) {
        let mut is_covered = VarMap::<bool>::default();
        is_covered.grow(round.variable_count());
        let mut patience = Patience(options.patience);
        let variables = round.take_touched_variables();
        for (at, &var) in variables.iter().enumerate() {
            if patience.is_over() || !round.propagate() || round.should_stop() {
                return round.postpone_variables(&variables[at..]);
            }
            if round.is_open(var) && !is_covered[var] {
                prover.load(round, var.lit(true), options.max_variables, options.max_clauses);
                let inner = prover.window.expanded().iter().take(INNER_VARIABLES);
                inner.for_each(|&var| is_covered[var] = true);
                patience.note(self.settle_guesses(round, prover));
                round.tally("environments", 1);
            }
        }
    }

    /// Tells whether it has proved any.
    fn settle_guesses(&mut self, round: &mut Round, prover: &mut Prover) -> bool {
        match prover.excludes(round, &[]) {
            Verdict::Proved => return prover.window.solver.derive_core(round).is_some(),
            Verdict::Unknown => return false,
            Verdict::Refuted => self.guess(round, &prover.window.solver),
        }
        let mut has_proved = false;
        while let Some(verdict) = self.try_next(round, prover) {
            match verdict {
                Verdict::Proved => has_proved = true,
                Verdict::Refuted => self.refine(round, &prover.window.solver),
                Verdict::Unknown => break,
            }
        }
        has_proved
    }

    fn guess(&mut self, round: &mut Round, solver: &SubSolver) {
        let true_lit = |&var: &Var| var.lit(solver.value(var.lit(true)) == Some(true));
        self.units = solver.variables().iter().map(true_lit).collect();
        self.classes.clear();
        self.refine(round, solver);
    }

    /// Takes up one guess, and drops it unless there is a model against it.
    fn try_next(&mut self, round: &mut Round, prover: &mut Prover) -> Option<Verdict> {
        while !round.should_stop() {
            if let Some(lit) = self.units.pop() {
                if round.is_open(lit.var()) {
                    let verdict = prover.fix(round, lit);
                    self.units.extend((verdict == Verdict::Refuted).then_some(lit));
                    return Some(verdict);
                }
                continue;
            }
            let class = self.classes.last_mut()?;
            class.retain(|lit| round.is_open(lit.var()));
            match **class {
                [.., first, last] if can_merge(round, first, last) => {
                    let verdict = prover.merge(round, first.min(last), first.max(last));
                    if verdict == Verdict::Proved && round.is_open(first.var()) {
                        class.pop();
                    }
                    return Some(verdict);
                }
                [_, _, ..] => drop(class.pop()),
                _ => drop(self.classes.pop()),
            }
        }
        None
    }

    /// Drops the guesses that the model refutes, by itself or with one variable flipped.
    fn refine(&mut self, round: &mut Round, solver: &SubSolver) {
        let mut parted = Vec::new();
        for class in std::iter::once(&mut self.units).chain(&mut self.classes) {
            class.retain(|lit| !solver.can_flip(round, lit.var()));
            let is_false = |lit: &mut Lit| solver.value(*lit) == Some(false);
            parted.push(class.extract_if(.., is_false).collect());
        }
        self.classes.extend(parted);
        self.classes.retain(|class| class.len() > 1);
    }
}
