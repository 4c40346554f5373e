//! The ways to end a query early: budgets, a deadline, an interrupt, a callback.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Instant;

use crate::Statistics;

/// When a query gives up and answers [`Answer::Unknown`](crate::Answer::Unknown).
///
/// ```
/// let limits = bisat_core::Limits::default().conflicts(10_000).ticks(50_000_000);
/// ```
#[derive(Clone, Copy, Debug, Default)]
pub struct Limits {
    conflicts: Option<u64>,
    ticks: Option<u64>,
    deadline: Option<Instant>,
}

impl Limits {
    /// Allows each query this many conflicts.
    #[must_use]
    pub fn conflicts(self, conflicts: u64) -> Self {
        Self { conflicts: Some(conflicts), ..self }
    }

    /// Allows each query this many ticks.
    #[must_use]
    pub fn ticks(self, ticks: u64) -> Self {
        Self { ticks: Some(ticks), ..self }
    }

    /// Ends any query that runs at this moment or later.
    #[must_use]
    pub fn deadline(self, deadline: Instant) -> Self {
        Self { deadline: Some(deadline), ..self }
    }
}

/// Stops a solver from another thread or a signal handler. It stays set until it is cleared.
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
pub(crate) struct Limiter {
    pub limits: Limits,
    pub interrupter: Interrupter,
    pub terminate: Option<Terminate>,
    last_conflict: u64,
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
        self.last_tick = end(statistics.ticks, self.limits.ticks);
        self.next_poll = 0;
        self.stopped = false;
    }

    #[inline]
    pub fn should_stop(&mut self, statistics: &Statistics) -> bool {
        if statistics.ticks >= self.next_poll {
            self.poll(statistics.ticks);
        }
        self.stopped || statistics.conflicts >= self.last_conflict
    }

    pub fn stop(&mut self) {
        self.stopped = true;
    }

    #[cold]
    fn poll(&mut self, ticks: u64) {
        // A callback sets the pace itself: short queries would otherwise end between two polls.
        let interval = if self.terminate.is_some() { 100 } else { Self::TICKS_BETWEEN_POLLS };
        self.next_poll = (ticks + interval).min(self.last_tick);
        self.stopped = self.stopped
            || ticks >= self.last_tick
            || self.interrupter.is_set()
            || self.limits.deadline.is_some_and(|deadline| Instant::now() >= deadline)
            || self.terminate.as_mut().is_some_and(|terminate| terminate());
    }
}
