//! A small solver for a few clauses of the formula, whose conclusions can be derived.
//!
//! It sees its clauses as they are under the trail, in variable numbers of its own. Each of its
//! lemmas remembers the clauses that it came from. So a conclusion is derived with just the false
//! literals that it needs, and a proof gets just the lemmas that lead to it.

mod cdcl;
mod queue;

use self::cdcl::{Cdcl, Origin, Refutation};
use super::Round;
use super::side_steps::SideSteps;
use crate::proof::Key;
use crate::{Answer, ClauseOwner, ClauseRef, Level, Lit, Var, VarMap};

/// Solves a chosen set of clauses under assumptions, on a technique's budget.
///
/// It is meant for up to some thousands of clauses, and never forgets a lemma. Keep one for its
/// memory, and [`clear`](Self::clear) it before its first use in each call of the technique.
///
/// ```
/// use bisat_core::{Answer, ClauseRef, Lit, Round, SubSolver};
///
/// /// Derives `lit` if it follows from `clauses`.
/// fn try_unit(round: &mut Round, solver: &mut SubSolver, clauses: &[ClauseRef], lit: Lit) {
///     solver.clear();
///     clauses.iter().for_each(|&clause| solver.add(round, clause));
///     if solver.solve(round, &[!lit], 10_000) == Answer::Unsatisfiable {
///         solver.derive_core(round);
///     }
/// }
/// ```
#[derive(Default)]
pub struct SubSolver {
    cdcl: Cdcl,
    /// One more than a variable's number here, or 0.
    numbers: VarMap<u32>,
    variables: Vec<Var>,
    last: Last,
    buffer: Vec<Lit>,
}

/// The last answer, while it can still be asked about.
#[derive(Default)]
enum Last {
    #[default]
    Unknown,
    Model,
    Refutation(Refutation),
}

impl SubSolver {
    /// Forgets all clauses, lemmas and variables.
    pub fn clear(&mut self) {
        self.variables.drain(..).for_each(|var| self.numbers[var] = 0);
        self.cdcl.clear();
        self.last = Last::Unknown;
    }

    /// Adds the open literals of a clause, unless it has a true one. Undoes all probes.
    pub fn add(&mut self, round: &mut Round, clause: ClauseRef) {
        round.unprobe(0);
        round.space.index.assert_current(clause);
        round.spend(1);
        self.last = Last::Unknown;
        if round.satisfaction_level(clause).is_none() {
            let mut lits = std::mem::take(&mut self.buffer);
            lits.clear();
            lits.extend(round.open_literals(clause).map(|lit| self.import(lit)));
            self.cdcl.add(&lits, clause);
            self.buffer = lits;
        }
    }

    /// Its variables, in the order of their first mention.
    pub fn variables(&self) -> &[Var] {
        &self.variables
    }

    /// Has the next decision on this variable make `lit` true. Otherwise it repeats the last value.
    pub fn set_phase(&mut self, lit: Lit) {
        let lit = self.import(lit);
        self.cdcl.set_phase(lit);
    }

    /// Looks for a model of its clauses in which the assumptions are true. Gives up after `ticks`,
    /// or when the round [should stop](Round::should_stop), and charges the round for its work.
    pub fn solve(&mut self, round: &mut Round, assumptions: &[Lit], ticks: u64) -> Answer {
        let assumptions: Vec<Lit> = assumptions.iter().map(|&lit| self.import(lit)).collect();
        let last_tick = round.statistics().ticks.saturating_add(ticks);
        let outcome = self.cdcl.solve(&assumptions, |spent| {
            round.spend(spent);
            round.statistics().ticks >= last_tick || round.should_stop()
        });
        round.spend(self.cdcl.take_ticks());
        let answer;
        (answer, self.last) = match outcome {
            None => (Answer::Unknown, Last::Unknown),
            Some(Ok(())) => (Answer::Satisfiable, Last::Model),
            Some(Err(refutation)) => (Answer::Unsatisfiable, Last::Refutation(refutation)),
        };
        answer
    }

    /// The value in the model just found; `None` without one, or for a variable that it lacks.
    pub fn value(&self, lit: Lit) -> Option<bool> {
        self.cdcl.value(self.find(lit).filter(|_| matches!(self.last, Last::Model))?)
    }

    /// Whether the model just found still satisfies the clauses if only this variable changes.
    pub fn can_flip(&self, round: &mut Round, var: Var) -> bool {
        round.spend(1);
        let lit = self.value(var.lit(true)).and_then(|value| self.find(var.lit(value)));
        lit.is_some_and(|lit| self.cdcl.is_dispensable(lit))
    }

    /// After an unsatisfiable answer, [derives](ClauseOwner::derive) the clause of the negated
    /// assumptions that have failed, with the false literals of the trail that were used.
    ///
    /// `None` after any other answer, and if that clause is a tautology or has a variable that has
    /// been eliminated since.
    pub fn derive_core(&mut self, round: &mut Round) -> Option<ClauseRef> {
        let Last::Refutation(refutation) = &self.last else { return None };
        round.unprobe(0);
        let ancestors = self.cdcl.ancestors(&refutation.clauses);
        round.spend(ancestors.len());
        let conditions = self.conditions(round, &ancestors);
        let mut lits: Vec<Lit> = refutation.failed.iter().map(|&lit| self.export(!lit)).collect();
        lits.extend(&conditions);
        lits.sort_unstable();
        if round.engine.variables.any_dead(&lits) || lits.windows(2).any(|it| it[0] == !it[1]) {
            return None;
        }
        let mut steps = round.side_steps(&conditions);
        if round.engine.proof.is_on() {
            self.log_lemmas(round, &mut steps, &ancestors, refutation);
        }
        let clause = round.derive(&lits);
        steps.delete(round.engine);
        Some(clause)
    }

    /// Logs the learnt ones of the `ancestors`, with hints for each and for the clause that follows.
    fn log_lemmas(
        &self,
        round: &mut Round,
        steps: &mut SideSteps,
        ancestors: &[u32],
        refutation: &Refutation,
    ) {
        let mut keys = Vec::with_capacity(ancestors.len());
        let key_of = |keys: &[Key], number| keys[ancestors.partition_point(|it| it < number)];
        for &number in ancestors {
            keys.push(match self.cdcl.origin(number) {
                &Origin::Added(clause) => round.engine.key_of(clause),
                Origin::Learnt(parents) => {
                    round.engine.proof.hint_keys(parents.iter().rev().map(|it| key_of(&keys, it)));
                    let lits = self.cdcl.lits(number).iter().map(|&lit| self.export(lit));
                    let names: Vec<i32> = lits.map(|lit| round.external(lit)).collect();
                    steps.lemma(round.engine, &names)
                }
            });
        }
        round.engine.proof.hint_keys(refutation.clauses.iter().map(|it| key_of(&keys, it)));
    }

    /// The literals that these clauses had lost when they were added, but for those of level 0.
    fn conditions(&self, round: &Round, numbers: &[u32]) -> Vec<Lit> {
        let mut conditions = Vec::new();
        for &number in numbers {
            let &Origin::Added(clause) = self.cdcl.origin(number) else { continue };
            round.space.index.assert_current(clause);
            let is_kept = |lit| self.find(lit).is_some_and(|l| self.cdcl.lits(number).contains(&l));
            let is_condition =
                |&&lit: &&Lit| round.level_of(lit) > Some(Level::ROOT) && !is_kept(lit);
            conditions.extend(round.literals(clause).iter().filter(is_condition));
        }
        conditions.sort_unstable();
        conditions.dedup();
        conditions
    }

    fn find(&self, lit: Lit) -> Option<Lit> {
        let number = self.numbers.as_slice().get(lit.var().index())?.checked_sub(1)?;
        Some(Var::new(number as usize).lit(lit.is_positive()))
    }

    fn import(&mut self, lit: Lit) -> Lit {
        self.find(lit).unwrap_or_else(|| {
            self.variables.push(lit.var());
            self.numbers.grow(lit.var().index() + 1);
            self.numbers[lit.var()] = self.variables.len() as u32;
            self.cdcl.add_variable().lit(lit.is_positive())
        })
    }

    fn export(&self, lit: Lit) -> Lit {
        self.variables[lit.var().index()].lit(lit.is_positive())
    }
}
