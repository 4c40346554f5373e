//! Who may drop which clause, and when: ranks, the stash, and the saved clauses of eliminated
//! variables. This is the protocol of Nadel's *Backtrackable Inprocessing* (SAT 2026).
//!
//! Under the trail, the active clauses that are not temporary have the same models as the input,
//! once the eliminated variables are given values (Invariants 1 and 2). A clause leaves them only
//! while something stands for it: true literals or deputies if it is stashed (Invariant 3), or
//! resolvents if it is saved. Every clause anywhere follows from the input alone (Invariant 4).

mod aside;
mod audit;
mod backtrack;
mod comebacks;
mod eliminate;
mod implied;
mod incoming;
mod model;
mod repair;
mod resolve;
mod retire;
mod saved;
mod stash;
mod sweep;

pub(crate) use self::eliminate::Elimination;
pub(crate) use self::model::SearchValues;
pub(crate) use self::repair::RepairBounds;

use self::comebacks::Comebacks;
use self::incoming::Incoming;
use self::model::Completion;
use self::saved::{Kind, Saved};
use self::stash::Stash;
use crate::engine::Collection;
use crate::{ClauseRef, Level, Lit, Rank, Var};

/// All that a technique can do to the formula.
///
/// A technique makes claims, and the core does the bookkeeping: no plugin sets a rank, touches the
/// stash or deletes a clause. With `audit = true` every claim is checked.
///
/// Only [`Round`](crate::Round) implements this trait, so that later releases can add to it.
pub trait ClauseOwner: Sealed {
    /// How long the clause must be kept.
    fn rank(&self, clause: ClauseRef) -> Rank;

    /// Adds a temporary clause, and assigns its last open literal if it has only one.
    ///
    /// The claim: the clause follows from the others by unit propagation **without** the trail. So
    /// it must contain the false literals that its derivation used. It must be no tautology.
    fn derive(&mut self, lits: &[Lit]) -> ClauseRef;

    /// Takes a clause out of the search: into the stash if its rank is below `level`, and otherwise
    /// for good. The witnesses are promoted so that they stay for as long as they stand for it.
    ///
    /// The claim: the active `witnesses` imply `clause` under the trail up to `level`.
    fn retire(&mut self, clause: ClauseRef, witnesses: &[ClauseRef], level: Level);

    /// Replaces the clauses with `var` by their resolvents, each with the higher rank of its two
    /// parents, and deletes the temporaries with `var`. It does nothing, and returns false, if the
    /// variable fails [`can_eliminate`](crate::Round::can_eliminate).
    ///
    /// With a `definition`, two clauses from outside it are not resolved. The claim: these clauses
    /// leave `var` no choice, for any values of the others that the trail allows. If that needs
    /// the trail or a deputy, the variable comes back when the search backtracks that far, and
    /// its resolvents last no longer. Temporaries in the definition are promoted.
    fn eliminate(&mut self, var: Var, definition: &[ClauseRef]) -> bool;
}

/// No other crate can name this, and so none can implement the traits that need it.
pub trait Sealed {}

#[derive(Clone)]
pub(crate) struct Ownership {
    pub incoming: Incoming,
    pub comebacks: Comebacks,
    stash: Stash,
    saved: Saved,
    completion: Completion,
    bounds: RepairBounds,
    records_before_screening: usize,
    /// The size of the scopes that were popped since the last sweep.
    popped_words: usize,
}

impl Ownership {
    pub fn new(bounds: RepairBounds) -> Self {
        let (incoming, stash, saved, completion) = Default::default();
        let comebacks = Comebacks::new(bounds.reintroductions);
        Self {
            incoming,
            comebacks,
            stash,
            saved,
            completion,
            bounds,
            records_before_screening: 0,
            popped_words: 0,
        }
    }

    pub fn relocate(&mut self, collection: &Collection) {
        self.stash.relocate(&collection.clauses);
    }
}
