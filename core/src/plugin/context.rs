//! How a strategy has long-lived assumptions treated as unit clauses.

use crate::Statistics;

/// Where the next query should run.
///
/// A *context* is a copy of the solver in which some assumptions are unit clauses. There they
/// simplify as level 0 does: new clauses, learnt clauses, and the work of every technique. A query
/// runs in the context that has the most of its assumptions and no others, or else in the original
/// solver, the *root*. Each context has plugins of its own.
///
/// ```
/// use bisat_core::{Advice, ContextPlan, Event, NextQuery, Strategy, View};
///
/// /// Treats every open scope as permanent, until it is popped.
/// struct FixScopes;
///
/// impl Strategy for FixScopes {
///     fn plan_context(&mut self, query: &NextQuery) -> ContextPlan {
///         ContextPlan::Open(query.selectors().to_vec())
///     }
///
///     fn advise(&mut self, _event: Event, _view: &View) -> Advice {
///         Advice::Search
///     }
/// }
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ContextPlan {
    /// Here, with the assumptions as decisions.
    Stay,
    /// In a copy that has these of the [assumptions](NextQuery::assumptions) as units too.
    Open(Vec<i32>),
    /// In this context, after making these assumptions units. That saves the copy, but all that the
    /// context has learnt is lost if one of them goes. At the root it is the same as `Open`.
    Extend(Vec<i32>),
}

/// What a strategy can see of a query before it starts.
pub struct NextQuery<'a> {
    pub(crate) assumptions: &'a [i32],
    pub(crate) selectors: usize,
    pub(crate) reads_cores: bool,
    pub(crate) is_at_root: bool,
    pub(crate) statistics: &'a Statistics,
    pub(crate) total_queries: u64,
    pub(crate) total_ticks: u64,
    pub(crate) copy_ticks: u64,
    pub(crate) has_lost_extension: bool,
}

impl NextQuery<'_> {
    /// The assumptions that are not units here, starting with the [`selectors`](Self::selectors).
    pub fn assumptions(&self) -> &[i32] {
        self.assumptions
    }

    /// Those that stand for open scopes, outermost first. They never show in a core.
    pub fn selectors(&self) -> &[i32] {
        &self.assumptions[..self.selectors]
    }

    /// Whether the caller reads failed assumptions. A context cannot tell which of its units have
    /// failed, so unless they are all selectors, each read then repeats the query at the root.
    pub fn reads_cores(&self) -> bool {
        self.reads_cores
    }

    /// Whether this strategy is that of the original solver.
    pub fn is_at_root(&self) -> bool {
        self.is_at_root
    }

    /// The counters of this context, which started from those of the one that it was copied from.
    pub fn statistics(&self) -> &Statistics {
        self.statistics
    }

    /// The queries so far, in all contexts.
    pub fn total_queries(&self) -> u64 {
        self.total_queries
    }

    /// The ticks of those queries.
    pub fn total_ticks(&self) -> u64 {
        self.total_ticks
    }

    /// What a copy would cost, with the walk over it that applies the new units.
    pub fn copy_ticks(&self) -> u64 {
        self.copy_ticks
    }

    /// Whether the caller has ever moved away from a context that was [extended](ContextPlan::Extend).
    pub fn has_lost_extension(&self) -> bool {
        self.has_lost_extension
    }
}
