//! The ways to end a query early: budgets, a deadline, an interrupt, a callback.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Instant;

use crate::Statistics;

/// When a query gives up and answers [`Answer::Unknown`](crate::Answer::Unknown). It finishes the
/// propagation that it is in, so a count can end slightly past its limit. `None` lifts a limit.
/// However few conflicts or decisions are allowed, the assumptions are propagated.
///
/// ```
/// let limits = bisat_core::Limits::default().conflicts(10_000).ticks(50_000_000);
/// ```
#[derive(Clone, Copy, Debug, Default)]
pub struct Limits {
    conflicts: Option<u64>,
    decisions: Option<u64>,
    propagations: Option<u64>,
    ticks: Option<u64>,
    deadline: Option<Instant>,
}

impl Limits {
    /// Allows each query this many conflicts.
    #[must_use]
    pub fn conflicts(self, conflicts: impl Into<Option<u64>>) -> Self {
        Self { conflicts: conflicts.into(), ..self }
    }

    /// Allows each query this many decisions, not counting its assumptions.
    #[must_use]
    pub fn decisions(self, decisions: impl Into<Option<u64>>) -> Self {
        Self { decisions: decisions.into(), ..self }
    }

    /// Allows each query to propagate this many literals.
    #[must_use]
    pub fn propagations(self, propagations: impl Into<Option<u64>>) -> Self {
        Self { propagations: propagations.into(), ..self }
    }

    /// Allows each query this many ticks.
    #[must_use]
    pub fn ticks(self, ticks: impl Into<Option<u64>>) -> Self {
        Self { ticks: ticks.into(), ..self }
    }

    /// Keeps the deadline and lifts the counts.
    pub(crate) fn deadline_only(self) -> Self {
        Self::default().deadline(self.deadline)
    }

    /// Ends any query that runs at this moment or later.
    #[must_use]
    pub fn deadline(self, deadline: impl Into<Option<Instant>>) -> Self {
        Self { deadline: deadline.into(), ..self }
    }
}

/// Stops a solver from another thread or a signal handler. It stays set until it is cleared.
///
/// ```
/// use bisat_core::{Answer, Config, Solver};
///
/// let mut solver = Solver::new(&Config::default());
/// let interrupter = solver.interrupter();
/// std::thread::spawn(move || interrupter.interrupt()).join().unwrap();
/// assert_eq!(solver.solve(&[1])?, Answer::Unknown);
/// # Ok::<(), bisat_core::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Interrupter(Arc<AtomicBool>);

impl Interrupter {
    /// Makes the running query, and every later one, give up.
    pub fn interrupt(&self) {
        self.0.store(true, Ordering::Relaxed);
    }

    /// Lets queries run again.
    pub fn clear(&self) {
        self.0.store(false, Ordering::Relaxed);
    }

    /// Whether an interrupt is in force.
    pub fn is_set(&self) -> bool {
        self.0.load(Ordering::Relaxed)
    }
}

impl From<Arc<AtomicBool>> for Interrupter {
    fn from(flag: Arc<AtomicBool>) -> Self {
        Self(flag)
    }
}

/// Asked now and then whether the query should give up.
pub type Terminate = Box<dyn FnMut() -> bool + Send>;

/// Watches the limits of the running query. Once it says stop, it does so until the next one.
#[derive(Default)]
pub struct Limiter {
    pub limits: Limits,
    pub interrupter: Interrupter,
    pub terminate: Option<Terminate>,
    last_conflict: u64,
    last_decision: u64,
    last_propagation: u64,
    last_tick: u64,
    next_poll: u64,
    stopped: bool,
}

impl Limiter {
    /// Often enough to stop within a millisecond, rarely enough for the clock to cost nothing.
    const TICKS_BETWEEN_POLLS: u64 = 10_000;

    pub fn start_query(&mut self, statistics: &Statistics) {
        let end = |now: u64, limit: Option<u64>| limit.map_or(u64::MAX, |n| now.saturating_add(n));
        self.last_conflict = end(statistics.conflicts, self.limits.conflicts);
        self.last_decision = end(statistics.decisions, self.limits.decisions);
        self.last_propagation = end(statistics.propagations, self.limits.propagations);
        self.last_tick = end(statistics.ticks, self.limits.ticks);
        self.next_poll = 0;
        self.stopped = false;
    }

    /// By anything but conflicts and decisions, whose limits wait for the assumptions.
    #[inline]
    pub fn is_stopped(&mut self, statistics: &Statistics) -> bool {
        if statistics.ticks >= self.next_poll {
            self.poll(statistics);
        }
        self.stopped
    }

    #[inline]
    pub fn is_out_of_conflicts(&self, statistics: &Statistics) -> bool {
        statistics.conflicts >= self.last_conflict
    }

    #[inline]
    pub fn is_out_of_decisions(&self, statistics: &Statistics) -> bool {
        statistics.decisions >= self.last_decision
    }

    pub fn stop(&mut self) {
        self.stopped = true;
    }

    #[cold]
    fn poll(&mut self, statistics: &Statistics) {
        let interval = if self.limits.propagations.is_some() {
            // This rare limit is watched here, so that the search pays nothing for it.
            0
        } else if self.terminate.is_some() {
            // Short queries would otherwise end between two polls.
            100
        } else {
            Self::TICKS_BETWEEN_POLLS
        };
        self.next_poll = (statistics.ticks + interval).min(self.last_tick);
        self.stopped = self.stopped
            || statistics.ticks >= self.last_tick
            || statistics.propagations >= self.last_propagation
            || self.interrupter.is_set()
            || self.limits.deadline.is_some_and(|deadline| Instant::now() >= deadline)
            || self.terminate.as_mut().is_some_and(|terminate| terminate());
    }
}
