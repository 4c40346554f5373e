//! The user's new clauses, before they enter the search.
//!
//! A variable that occurs in these clauses only can be eliminated ahead of all others, so its
//! clauses need no repair. Setting it aside here costs a copy of its clauses, and the search never
//! gets a variable, a watch or an occurrence for it.

use crate::engine::slots::Slot;
use crate::engine::{Engine, Fault};
use crate::ownership::Ownership;

/// The clauses added since the last query, numbered from 0, in the user's literals.
pub struct Arrivals<'a> {
    engine: &'a mut Engine,
    ownership: &'a mut Ownership,
    technique: usize,
}

impl<'a> Arrivals<'a> {
    pub(crate) fn new(
        engine: &'a mut Engine,
        ownership: &'a mut Ownership,
        technique: usize,
    ) -> Self {
        Self { engine, ownership, technique }
    }

    /// One more than the highest number of a clause.
    pub fn clause_count(&self) -> usize {
        self.ownership.incoming.len()
    }

    /// The literals of a clause; `None` if it is satisfied or has been set aside.
    #[inline]
    pub fn clause(&self, clause: usize) -> Option<&[i32]> {
        let incoming = &self.ownership.incoming;
        incoming.is_present(clause).then(|| incoming.lits(clause))
    }

    /// One more than the highest [`fresh_number`](Self::fresh_number).
    pub fn fresh_count(&self) -> usize {
        self.ownership.incoming.fresh_count()
    }

    /// A dense number for a variable that occurs nowhere else, and is neither assumed nor frozen.
    #[inline]
    pub fn fresh_number(&self, lit: i32) -> Option<usize> {
        let slots = &self.engine.variables.slots;
        match slots.get(lit) {
            Slot::Fresh(number) if !slots.is_frozen(lit) => Some(number as usize),
            _ => None,
        }
    }

    /// Whether the query has been stopped.
    #[inline]
    pub fn should_stop(&mut self) -> bool {
        self.engine.should_stop()
    }

    /// Adds to a counter of this technique's own, as [`Round::tally`](crate::Round::tally) does.
    pub fn tally(&mut self, counter: &str, amount: u64) {
        self.engine.statistics.plugins[self.technique].tally(counter, amount);
    }

    /// Keeps a fresh variable and its clauses out of the search, until a later clause or an
    /// assumption mentions it.
    ///
    /// The claim: `clauses` are all that are left with `var`, and each resolvent of them on `var`
    /// is a tautology.
    #[inline]
    pub fn set_aside(&mut self, var: i32, clauses: &[usize]) {
        let var = var.abs();
        let has_var =
            |&at: &usize| self.clause(at).is_some_and(|lits| lits.iter().any(|l| l.abs() == var));
        let is_well_formed = self.fresh_number(var).is_some() && clauses.iter().all(has_var);
        let statistics = &mut self.engine.statistics;
        statistics.ticks += clauses.len() as u64;
        statistics.plugins[self.technique].gain += 1;
        if is_well_formed && (!self.engine.proof.is_audited() || self.holds(var, clauses)) {
            return self.ownership.set_aside(self.engine, var, clauses);
        }
        let clauses: Vec<_> = clauses.iter().filter_map(|&clause| self.clause(clause)).collect();
        let name = &self.engine.statistics.plugins[self.technique].name;
        let fault =
            format!("plugin `{name}` set {var} aside with {clauses:?}, which do not allow it");
        self.engine.fail(Fault::Unsound(fault));
    }

    /// A clause left out of a claim only does harm if it is set aside later, so it is caught then.
    fn holds(&self, var: i32, clauses: &[usize]) -> bool {
        let all = || clauses.iter().filter_map(|&clause| self.clause(clause));
        let with = |pivot: i32| all().filter(move |lits| lits.contains(&pivot));
        let clash =
            |left: &[i32], right: &[i32]| left.iter().any(|&l| l != var && right.contains(&-l));
        let is_aside = |&lit: &i32| self.ownership.was_just_set_aside(self.engine, lit);
        with(var).all(|left| with(-var).all(|right| clash(left, right)))
            && !all().flatten().any(is_aside)
    }
}
