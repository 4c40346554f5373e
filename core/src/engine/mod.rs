//! The formula as the search sees it: variables, clauses, watches and the trail.
//!
//! Each part guards its own invariant. [`Engine`] keeps them in step and offers what needs several
//! at once: adding and removing a clause, propagation and garbage collection. It makes no choices.
//! The search and inprocessing, which do, both work on it and not on each other.

mod attach;
pub mod clause;
mod collect;
mod explain;
mod health;
pub mod pool;
mod propagate;
pub mod slots;
mod trail;
mod variables;
mod watches;

pub use collect::Collection;
pub use health::Fault;
pub use trail::{Prefix, Reason, Trail};
pub use variables::Variables;

use self::clause::{ClauseRef, Clauses, State};
use self::slots::Slot;
use self::watches::Watches;
use crate::limits::Limiter;
use crate::literal::VarSet;
use crate::proof::Proof;
use crate::{Level, Lit, Rank, Statistics, Var};

#[derive(Default)]
pub struct Engine {
    pub variables: Variables,
    pub clauses: Clauses,
    pub trail: Trail,
    pub proof: Proof,
    pub statistics: Statistics,
    pub limiter: Limiter,
    /// Backtracking below this level undoes an elimination or a witness, even if it would still hold.
    pub lowest_elimination: Level,
    watches: Watches,
    /// A false clause that inprocessing came upon, kept for the search.
    conflict: Option<ClauseRef>,
    /// How many of the trail's fixed literals the proof has.
    units_logged: usize,
    refuted: bool,
    fault: Option<Fault>,
    visited: VarSet,
}

impl Engine {
    /// A copy of the formula and the trail. The limits and the proof's readers stay here.
    pub fn fork(&mut self) -> Self {
        Self {
            variables: self.variables.clone(),
            clauses: self.clauses.clone(),
            trail: self.trail.clone(),
            proof: self.proof.fork(),
            statistics: self.statistics.clone(),
            limiter: Limiter::default(),
            lowest_elimination: self.lowest_elimination,
            watches: self.watches.clone(),
            conflict: self.conflict,
            units_logged: self.units_logged,
            refuted: self.refuted,
            fault: None,
            visited: VarSet::default(),
        }
    }

    /// Takes the limits, the proof's readers and any fault from the engine that has run last.
    pub fn take_over(&mut self, last: &mut Self) {
        std::mem::swap(&mut self.limiter, &mut last.limiter);
        std::mem::swap(&mut self.fault, &mut last.fault);
        self.proof.take_over(&mut last.proof);
    }

    /// Gives the user's variables a place in the search.
    pub fn add_variables(&mut self, external: &[i32]) {
        self.variables.link(external);
        self.trail.grow(self.variables.count());
        self.watches.grow(self.variables.count());
    }

    #[inline]
    pub fn should_stop(&mut self) -> bool {
        self.is_stopped() || self.limiter.is_out_of_conflicts(&self.statistics)
    }

    /// Like `should_stop`, but ignores the limit on conflicts.
    #[inline]
    pub fn is_stopped(&mut self) -> bool {
        self.limiter.is_stopped(&self.statistics) || self.proof.has_failed()
    }

    /// Adds a clause that the proof knows already. It is watched at the next propagation.
    #[inline]
    pub fn add_clause(&mut self, lits: &[Lit], rank: Rank) -> ClauseRef {
        debug_assert!(lits.iter().all(|lit| lit.var().index() < self.variables.count()));
        let clause = self.clauses.add(lits, rank);
        self.watches.waiting.push(clause);
        clause
    }

    /// Adds a clause that follows from the others by unit propagation.
    #[inline]
    pub fn add_lemma(&mut self, lits: &[Lit], rank: Rank) -> ClauseRef {
        self.proof.lemma(self.variables.export_all(lits));
        self.add_clause(lits, rank)
    }

    /// Takes an active clause out of the search, or a stashed one out of the stash.
    #[inline]
    pub fn remove_clause(&mut self, clause: ClauseRef, to: State) {
        debug_assert!(to != State::Active && !self.clauses.arena.header(clause).is_garbage());
        self.watches.unwatch(&mut self.clauses.arena, clause);
        self.clauses.set_state(clause, to);
        if !self.clauses.arena.header(clause).is_temporary() {
            self.variables.touch_all(self.clauses.arena.lits(clause));
        }
    }

    /// Puts a stashed clause back into the search.
    pub fn reactivate_clause(&mut self, clause: ClauseRef) {
        debug_assert_eq!(self.clauses.arena.header(clause).state(), State::Stashed);
        debug_assert!(!self.variables.any_dead(self.clauses.arena.lits(clause)));
        self.clauses.set_state(clause, State::Active);
        self.clauses.touch(clause);
        self.variables.touch_all(self.clauses.arena.lits(clause));
        self.watches.waiting.push(clause);
    }

    /// Brings the watches up to date and propagates. Returns a false clause, if it meets one.
    #[inline]
    pub fn propagate(&mut self) -> Option<ClauseRef> {
        if let Some(conflict) = self.conflict.take() {
            return Some(conflict);
        }
        if !self.watches.is_up_to_date()
            && let Some(conflict) = self.attach_waiting()
        {
            return Some(conflict);
        }
        self.propagate_watches()
    }

    /// Propagates for a technique. A conflict stays until the search calls `propagate`.
    pub fn propagate_and_keep_conflict(&mut self) -> bool {
        self.conflict = self.propagate();
        self.conflict.is_none()
    }

    /// Whether a decision may follow.
    pub fn is_propagated(&self) -> bool {
        self.conflict.is_none() && self.trail.propagated == self.trail.lits().len()
    }

    #[inline]
    pub fn has_conflict(&self) -> bool {
        self.conflict.is_some()
    }

    /// The trail's part of backtracking. Ranks and the stash are not the engine's to undo.
    #[inline]
    pub fn backtrack(&mut self, level: Level, unassigned: impl FnMut(Lit)) {
        self.trail.backtrack(level, unassigned);
        self.watches.backtrack(&mut self.clauses.arena, level);
    }

    /// Whether the clauses are known to be unsatisfiable without any assumption.
    #[inline]
    pub fn is_refuted(&self) -> bool {
        self.refuted
    }

    pub fn refute(&mut self) {
        if !std::mem::replace(&mut self.refuted, true) {
            self.proof.lemma([]);
        }
    }

    /// Whether the variable is neither assigned nor eliminated.
    #[inline]
    pub fn is_open(&self, var: Var) -> bool {
        !self.trail.is_assigned(var) && !self.variables.is_dead(var)
    }

    /// The value of a user's literal at level 0.
    #[inline(always)]
    pub fn fixed_value(&self, lit: i32) -> Option<bool> {
        self.fixed_value_in(self.variables.slots.get(lit), lit)
    }

    /// The same, for a caller who has the literal's slot.
    #[inline(always)]
    pub fn fixed_value_in(&self, slot: Slot, lit: i32) -> Option<bool> {
        match slot {
            Slot::Fixed(value) => Some(value == (lit > 0)),
            Slot::Live(var) => self.trail.fixed_value(var.lit(lit > 0)),
            _ => None,
        }
    }

    /// Deletes a clause from the proof that is not in the arena.
    #[inline]
    pub fn log_deletion(&mut self, lits: &[i32]) {
        if self.proof.is_on() {
            self.log_fixed_literals();
            self.proof.delete(lits.iter().copied());
        }
    }

    /// Must precede a deletion, which may take away the reason of a fixed literal.
    fn log_fixed_literals(&mut self) {
        for &lit in &self.trail.fixed()[self.units_logged..] {
            self.proof.lemma([self.variables.export(lit)]);
        }
        self.units_logged = self.trail.fixed().len();
    }
}
