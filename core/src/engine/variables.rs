//! The link between the user's variables and those of the search.
//!
//! A user's variable gets a [`Var`] only when a clause with it enters the search. Elimination cuts
//! the link for good: the `Var` is *dead* and waits for the collector, and a reintroduced variable
//! gets a new one. So the search pays only for the part of the formula that is still open.

use hashbrown::HashSet;

use super::slots::{Slot, Slots};
use crate::literal::{Renumbering, VarSet};
use crate::names::Aliases;
use crate::{Lit, Var, VarMap};

#[derive(Clone, Copy, Default)]
struct Flags {
    dead: bool,
    /// Assumed or held by the running query, so neither eliminated nor collected.
    pinned: bool,
    /// Not eliminated for now, since it keeps coming back.
    spared: bool,
    /// By a user's propagator, so neither eliminated nor collected.
    observed: bool,
}

#[derive(Clone, Default)]
pub struct Variables {
    pub slots: Slots,
    pub aliases: Aliases,
    /// The user's variables that may be eliminated, but that no witness may have.
    pub unflippable: HashSet<i32>,
    /// Variables whose irredundant clauses have changed, until the techniques are told.
    pub touched: VarSet,
    external: VarMap<i32>,
    flags: VarMap<Flags>,
    dead: usize,
}

impl Variables {
    #[inline]
    pub fn count(&self) -> usize {
        self.external.as_slice().len()
    }

    pub fn dead_count(&self) -> usize {
        self.dead
    }

    pub fn all(&self) -> impl DoubleEndedIterator<Item = Var> + use<> {
        (0..self.count()).map(Var::new)
    }

    pub(super) fn link(&mut self, external: &[i32]) {
        let first = self.count();
        self.external.grow(first + external.len());
        self.flags.grow(first + external.len());
        for (var, &lit) in (first..).map(Var::new).zip(external) {
            debug_assert!(!matches!(self.slots.get(lit), Slot::Live(_) | Slot::Eliminated(_)));
            self.external[var] = lit.abs();
            self.slots.set(lit, Slot::Live(var));
        }
    }

    #[inline]
    pub fn import(&self, lit: i32) -> Option<Lit> {
        match self.slots.get(lit) {
            Slot::Live(var) => Some(var.lit(lit > 0)),
            _ => None,
        }
    }

    #[inline]
    pub fn export(&self, lit: Lit) -> i32 {
        let var = self.external[lit.var()];
        if lit.is_positive() { var } else { -var }
    }

    pub fn export_all(&self, lits: &[Lit]) -> impl Iterator<Item = i32> {
        lits.iter().map(|&lit| self.export(lit))
    }

    pub fn kill(&mut self, var: Var) {
        debug_assert!(!self.is_dead(var) && !self.must_stay(var));
        self.flags[var].dead = true;
        self.dead += 1;
    }

    #[inline]
    pub fn is_dead(&self, var: Var) -> bool {
        self.flags[var].dead
    }

    #[inline]
    pub fn any_dead(&self, lits: &[Lit]) -> bool {
        lits.iter().any(|lit| self.is_dead(lit.var()))
    }

    pub fn set_pinned(&mut self, var: Var, pinned: bool) {
        self.flags[var].pinned = pinned;
    }

    /// By the running query or by a propagator.
    #[inline]
    pub fn is_pinned(&self, var: Var) -> bool {
        self.flags[var].pinned || self.flags[var].observed
    }

    pub fn observe(&mut self, var: Var) {
        self.flags[var].observed = true;
    }

    /// Techniques hear of those that were observed.
    pub fn observe_none(&mut self) {
        for var in self.all() {
            if std::mem::take(&mut self.flags[var].observed) {
                self.touched.insert(var);
            }
        }
    }

    #[inline]
    pub fn is_observed(&self, var: Var) -> bool {
        self.flags[var].observed
    }

    /// Takes the user's variable. Techniques hear of one that is no longer spared.
    pub fn set_spared(&mut self, var: i32, spared: bool) {
        if let Some(lit) = self.import(var)
            && std::mem::replace(&mut self.flags[lit.var()].spared, spared)
        {
            self.touched.insert(lit.var());
        }
    }

    /// Whether the variable is pinned, spared or frozen.
    #[inline]
    pub fn must_stay(&self, var: Var) -> bool {
        self.is_pinned(var) || self.flags[var].spared || self.slots.is_frozen(self.external[var])
    }

    #[inline]
    pub fn touch_all(&mut self, lits: &[Lit]) {
        for lit in lits {
            self.touched.insert(lit.var());
        }
    }

    /// Follows a collection. A dropped variable is dead, has the value that `fixed` gives, or has
    /// no clauses left.
    pub(super) fn renumber(
        &mut self,
        renumbering: &Renumbering,
        fixed: impl Fn(Var) -> Option<bool>,
    ) {
        if renumbering.drops_none() {
            return;
        }
        for var in self.all() {
            match (renumbering.var(var), self.flags[var].dead) {
                (Some(_), true) => {}
                (None, true) => self.dead -= 1,
                (Some(new), false) => self.slots.set(self.external[var], Slot::Live(new)),
                (None, false) => {
                    self.slots.set(self.external[var], fixed(var).map_or(Slot::Idle, Slot::Fixed))
                }
            }
        }
        self.external.renumber(renumbering);
        self.flags.renumber(renumbering);
        self.touched.renumber(renumbering);
    }
}
