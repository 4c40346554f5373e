//! The two traits of *Backtrackable Inprocessing* (Nadel, SAT 2026).
//!
//! ```text
//! Solver, search ──Backtrackable──▶ inprocessing ◀──ClauseOwner── techniques
//! ```
//!
//! Above level 0, a simplification may hold only under the trail. So each clause has a
//! [`Rank`](crate::Rank), which says how long it is needed:
//!
//! | Rank | The clause is | and is kept |
//! | --- | --- | --- |
//! | 0 | *pervasive* | at every level |
//! | *k* | a *deputy*, which stands in for other clauses | until the search backtracks below level *k* |
//! | infinity | a *temporary*, such as a learnt clause | for as long as it is useful |
//!
//! A clause that is redundant only from level *k* on goes into the *stash* of that level, and is
//! *restored* when the search backtracks below it.
//!
//! A technique states what is redundant through [`ClauseOwner`]. The solver and its search know
//! nothing of ranks or the stash: they call [`Backtrackable`], in the order that it documents. Both
//! traits are sealed. To change what is simplified, write a [`Technique`](crate::Technique); to
//! change when, a [`Strategy`](crate::Strategy).

use crate::engine::{Collection, Engine};
pub use crate::ownership::ClauseOwner;
use crate::ownership::Sealed;
use crate::search::{Heuristics, Model};
use crate::{Advice, Event, Lit, Plan, View};

/// All that the solver and its search know of inprocessing.
///
/// The `Engine` in these signatures is the private type that holds the variables, the clauses and
/// the trail. An `i32` is a literal as the user names it.
///
/// | When | Calls |
/// | --- | --- |
/// | Between queries | [`add_clause`](Self::add_clause), [`pop`](Self::pop), [`add_premises`](Self::add_premises) |
/// | At the start of a query | [`assume`](Self::assume) for each assumption, then [`screen`](Self::screen) |
/// | Before each propagation | [`repair`](Self::repair) |
/// | At each [`Event`] | [`advise`](Self::advise), and if so advised, [`inprocess`](Self::inprocess) |
/// | After each backtrack | [`backtrack`](Self::backtrack) |
/// | Around each garbage collection | [`make_way`](Self::make_way) before, [`relocate`](Self::relocate) after |
/// | After a satisfiable answer | [`start_model`](Self::start_model), then [`value`](Self::value) |
pub trait Backtrackable: Sealed + Sized {
    /// Takes a clause of the user's. It may mention eliminated variables, and waits for repair.
    fn add_clause(&mut self, engine: &mut Engine, clause: &[i32]);

    /// A unit clause has just satisfied a whole scope of about this many words, which can be freed.
    fn pop(&mut self, engine: &mut Engine, words: usize);

    /// Takes unit clauses that are expected to fix much of the formula, at level 0. With `thorough`
    /// it also walks over all clauses outside the search, to find the constants there.
    fn add_premises(&mut self, engine: &mut Engine, units: &[i32], thorough: bool);

    /// Gives a literal a variable of the search, whatever had become of it, so that it can be decided.
    fn assume(&mut self, engine: &mut Engine, lit: i32) -> Lit;

    /// Shows the waiting clauses to the techniques, which may keep some out of the search.
    fn screen(&mut self, engine: &mut Engine);

    /// Lets new and restored clauses into the search, after dealing with their eliminated variables.
    /// Some may go on waiting if the query has been stopped.
    fn repair(&mut self, engine: &mut Engine);

    /// Asks the strategy. Also returns the search ticks of the next checkpoint.
    fn advise(&mut self, event: Event, view: &View) -> (Advice, u64);

    /// The paper's Inprocess, at the current level, on a trail that is propagated without conflict.
    /// Returns false if it has made so much garbage that it wants to go on after a collection.
    fn inprocess(&mut self, engine: &mut Engine, heuristics: Heuristics, plan: &Plan) -> bool;

    /// The paper's Backtrack: undoes what depends on the levels that the trail has just lost. Tells
    /// whether it has restored any clause.
    fn backtrack(&mut self, engine: &mut Engine) -> bool;

    /// Frees what a collection would outdate anyway, so that it is not held beside two arenas.
    fn make_way(&mut self);

    /// Follows the clauses and variables to their new places.
    fn relocate(&mut self, collection: &Collection);

    /// Forgets the values that the last model gave to eliminated variables.
    fn start_model(&mut self);

    /// The value of any literal, eliminated or not, given the values that the search has found.
    fn value(&self, engine: &Engine, model: &Model, lit: i32) -> bool;
}
