//! The trait of techniques, and how they earn their time.

use super::{Arrivals, Round};

/// Says what to simplify.
///
/// In a round the techniques run in the order of the configuration. After one has gained something,
/// they start again from the first, until none gains or all have spent their budgets.
///
/// ```
/// use bisat_core::{ClauseOwner, Round, Technique};
///
/// /// Eliminates the variables that occur with one sign only.
/// struct Pure;
///
/// impl Technique for Pure {
///     fn run(&mut self, round: &mut Round) {
///         let mut clauses = Vec::new();
///         for var in round.take_touched_variables() {
///             let is_missing = |sign| {
///                 round.occurrences(var.lit(sign), &mut clauses);
///                 clauses.is_empty()
///             };
///             if [true, false].into_iter().any(is_missing) {
///                 round.eliminate(var, &[]);
///             }
///         }
///     }
/// }
/// ```
pub trait Technique: Send {
    /// Simplifies under the trail, until there is nothing left to do or [`Round::should_stop`].
    ///
    /// Variables, literals and clauses are renumbered between rounds: keep none past this call.
    fn run(&mut self, round: &mut Round);

    /// How this technique earns ticks.
    fn budget(&self) -> Budget {
        Budget::new(0.1, 0)
    }

    /// What its claims leave unchanged. A model counter runs only the techniques that keep enough,
    /// and the conformance check tests the promise.
    fn preserves(&self) -> Preserves {
        Preserves::Satisfiability
    }

    /// Looks at the user's new clauses at the start of a query, before they enter the search.
    fn screen(&mut self, _arrivals: &mut Arrivals) {}
}

/// What the irredundant clauses under the trail keep through a technique. Each promise includes those
/// that compare as less.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Preserves {
    /// Only whether there is a model.
    Satisfiability,
    /// The models, as far as the frozen and assumed variables go.
    FrozenModels,
    /// The models over all of the user's variables. It may not eliminate, set aside or
    /// remove a clause with a witness.
    Equivalence,
}

/// The rate at which a technique earns ticks. What it does not spend, it keeps.
#[derive(Clone, Copy, Debug)]
pub struct Budget {
    pub(crate) share_of_search: f64,
    pub(crate) per_new_literal: u64,
    pub(crate) advance: u64,
    pub(crate) delay: f64,
    pub(crate) is_once_per_round: bool,
}

impl Budget {
    /// A share of the ticks of the search, and so many ticks for each literal that the user adds.
    pub fn new(share_of_search: f64, per_new_literal: u64) -> Self {
        Self { share_of_search, per_new_literal, advance: 0, delay: 0.0, is_once_per_round: false }
    }

    /// Also so many ticks once, for the first rounds of a solver.
    #[must_use]
    pub fn with_advance(self, advance: u64) -> Self {
        Self { advance, ..self }
    }

    /// For a technique that pays only in hard queries. In each but the solver's first, it neither
    /// earns nor runs until the search has cost this many walks over the formula.
    #[must_use]
    pub fn with_delay(self, delay: f64) -> Self {
        Self { delay, ..self }
    }

    /// For a technique that would only repeat itself: it does not run again when the turn comes
    /// back to it within a round.
    #[must_use]
    pub fn once_per_round(self) -> Self {
        Self { is_once_per_round: true, ..self }
    }
}
