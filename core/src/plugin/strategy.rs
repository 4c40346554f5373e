//! The trait of strategies: they are told where the search stands, and give advice.

use crate::{ContextPlan, Level, Lit, NextQuery, Note, Statistics, View};

/// Says when to simplify, and at which level.
///
/// ```
/// use bisat_core::{Advice, Event, Level, Plan, Strategy, View};
///
/// /// Inprocesses at level 0 before every tenth query.
/// struct Sometimes;
///
/// impl Strategy for Sometimes {
///     fn advise(&mut self, event: Event, view: &View) -> Advice {
///         if event == Event::QueryStarted && view.statistics().queries % 10 == 0 {
///             return Advice::Inprocess(Plan::at(Level::ROOT));
///         }
///         Advice::Search
///     }
/// }
/// ```
pub trait Strategy: Send {
    /// Called with the trail propagated and free of conflicts.
    fn advise(&mut self, event: Event, view: &View) -> Advice;

    /// The [`Statistics::search_ticks`] at which to send the next [`Event::Checkpoint`]. Asked after
    /// each advice. The search always takes a step between two checkpoints.
    fn next_checkpoint(&self) -> u64 {
        u64::MAX
    }

    /// Whether techniques may [screen](crate::Technique::screen) new clauses, which needs no round.
    fn allows_screening(&self) -> bool {
        true
    }

    /// Called before each query that has assumptions, to have some of them treated as unit clauses.
    fn plan_context(&mut self, _query: &NextQuery) -> ContextPlan {
        ContextPlan::Stay
    }

    /// Entries for [`Statistics::strategy`].
    fn notes(&self, _statistics: &Statistics) -> Vec<(&'static str, Note)> {
        Vec::new()
    }
}

/// Why a strategy is asked.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Event {
    /// The new clauses are in. The assumptions shared with the last query may be assigned.
    QueryStarted,
    /// All assumptions are assigned, for the first time in this query.
    AssumptionsPropagated,
    /// The search has reached [`Strategy::next_checkpoint`].
    Checkpoint,
    /// The round that the strategy asked for is over.
    Inprocessed,
    /// All literals of [`Advice::Hold`] are assigned, for the first time.
    CubePropagated,
    /// The held literals contradict the clauses and the assumptions, and have been released.
    CubeRefuted,
}

/// What the search should do next.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Advice {
    /// Go on.
    Search,
    /// Backtrack if need be, and run the techniques.
    Inprocess(Plan),
    /// Decide these literals right after the assumptions, and keep them through restarts and
    /// backjumps, until they are refuted, others are held or the query ends. Hold none to release.
    Hold(Vec<Lit>),
    /// Undo all decisions but the assumptions and the held cube.
    Restart,
}

/// One round of inprocessing.
#[derive(Clone, Debug)]
pub struct Plan {
    pub(crate) level: Level,
    efforts: Vec<f64>,
    effort: f64,
}

impl Plan {
    /// A round at `level`, or at the current level if that is lower.
    pub fn at(level: Level) -> Self {
        Self { level, efforts: Vec::new(), effort: 1.0 }
    }

    /// Scales what every technique has earned since the last round.
    #[must_use]
    pub fn effort(self, effort: f64) -> Self {
        Self { effort, ..self }
    }

    /// Scales that again for each technique, in the order of [`Statistics::plugins`]. A technique
    /// with 0 sits this round out.
    #[must_use]
    pub fn efforts(self, efforts: Vec<f64>) -> Self {
        Self { efforts, ..self }
    }

    pub(crate) fn effort_of(&self, technique: usize) -> f64 {
        self.effort * self.efforts.get(technique).unwrap_or(&1.0)
    }
}
