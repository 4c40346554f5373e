//! Who may drop which clause, and when: ranks, the stash, and the saved clauses of eliminated
//! variables. This is the protocol of Nadel's *Backtrackable Inprocessing* (SAT 2026).
//!
//! Under the trail, the active clauses that are not temporary have the same models as the input,
//! once the saved clauses have completed them (Invariants 1 and 2). A clause leaves them only while
//! something stands for it: true literals or deputies if it is stashed (Invariant 3), and resolvents
//! or a witness if it is saved. Every clause anywhere follows from the input and the definitions of
//! new variables, without the trail (Invariant 4).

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
mod witness;

pub(crate) use self::eliminate::Elimination;
pub(crate) use self::model::SearchValues;
pub(crate) use self::repair::RepairBounds;

use self::comebacks::Comebacks;
use self::incoming::Incoming;
use self::model::Completion;
use self::saved::{Kind, Saved};
use self::stash::Stash;
use self::witness::Witnesses;
use crate::engine::{Collection, Engine};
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

    /// Takes out a clause that need not be implied, since a model without it can be mended: if the
    /// clause is false there, the literals of `witness` are made true. It does nothing, and returns
    /// false, if the variable of one of those fails [`can_eliminate`](crate::Round::can_eliminate),
    /// or if a count of models needs its value.
    ///
    /// The claim: take any assignment that has the trail up to `level`, satisfies `support` and
    /// falsifies `clause`. The witness makes `clause` true, and makes no other irredundant clause
    /// false that was true. The clauses of `support` are promoted, like the witnesses of `retire`.
    ///
    /// The clause comes back when the search backtracks below `level`, and when a later clause or
    /// assumption has the negation of a literal of the witness.
    fn remove_redundant(
        &mut self,
        clause: ClauseRef,
        witness: &[Lit],
        support: &[ClauseRef],
        level: Level,
    ) -> bool;

    /// Makes a variable that the user never sees. `clauses` is given its positive literal, and
    /// returns its definition. Those clauses are added as temporaries, to [derive](Self::derive)
    /// from and to [retire](Self::retire) others with, and are returned in their order.
    ///
    /// The claim: each clause has the new variable, and each resolvent on it is a tautology. It does
    /// nothing, and returns `None`, unless [`can_define`](crate::Round::can_define). A
    /// [`LitMap`](crate::LitMap) has to grow before it is read at the new literal.
    fn define(&mut self, clauses: &dyn Fn(Lit) -> Vec<Vec<Lit>>) -> Option<(Lit, Vec<ClauseRef>)>;
}

/// No other crate can name this, and so none can implement the traits that need it.
pub trait Sealed {}

#[derive(Clone)]
pub(crate) struct Ownership {
    pub incoming: Incoming,
    pub comebacks: Comebacks,
    stash: Stash,
    saved: Saved,
    witnesses: Witnesses,
    completion: Completion,
    bounds: RepairBounds,
    records_before_screening: usize,
    /// The size of the scopes that were popped since the last sweep.
    popped_words: usize,
}

impl Ownership {
    pub fn new(bounds: RepairBounds) -> Self {
        let (incoming, stash, saved, witnesses, completion) = Default::default();
        let comebacks = Comebacks::new(bounds.reintroductions);
        Self {
            incoming,
            comebacks,
            stash,
            saved,
            witnesses,
            completion,
            bounds,
            records_before_screening: 0,
            popped_words: 0,
        }
    }

    pub fn relocate(&mut self, collection: &Collection) {
        self.stash.relocate(&collection.clauses);
        self.relocate_units(collection);
    }

    /// Shows the incoming and the saved clauses.
    pub fn for_each_absent_clause(&self, mut visit: impl FnMut(&[i32])) {
        let present = (0..self.incoming.len()).filter(|&clause| self.incoming.is_present(clause));
        present.for_each(|clause| visit(self.incoming.lits(clause)));
        for record in 0..self.saved.record_count() as u32 {
            // What follows a witnessed clause is its witness.
            let count = if self.saved.kind(record) == Kind::Witnessed { 1 } else { usize::MAX };
            for clause in self.saved.clauses(record).take(count) {
                visit(&clause.lits().collect::<Vec<_>>());
            }
        }
    }

    /// Closes the holes among the saved clauses, if they are many.
    fn tidy_saved(&mut self, engine: &mut Engine) {
        if self.saved.tidy(&mut engine.variables.slots) {
            self.witnesses.rebuild(&self.saved);
        }
    }
}
