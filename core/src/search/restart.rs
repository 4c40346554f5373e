//! When to restart: by moving averages of glue (Biere and Fröhlich, POS 2015), or by Knuth's
//! reluctant doubling.

use enum_dispatch::enum_dispatch;

use super::average::Average;

#[enum_dispatch]
pub trait RestartPolicy {
    fn on_conflict(&mut self, glue: u32);
    fn is_due(&self) -> bool;
    fn on_restart(&mut self);
}

#[enum_dispatch(RestartPolicy)]
#[derive(Clone)]
pub enum Restarts {
    ByGlue,
    Reluctant,
}

#[derive(Clone)]
pub struct ByGlue {
    recent: Average,
    long_term: Average,
    conflicts: u64,
    interval: u64,
    margin: f64,
}

impl ByGlue {
    pub fn new(interval: u64, margin: f64) -> Self {
        let (recent, long_term) = (Average::over(33.0), Average::over(1e5));
        Self { recent, long_term, conflicts: 0, interval, margin }
    }
}

impl RestartPolicy for ByGlue {
    fn on_conflict(&mut self, glue: u32) {
        self.conflicts += 1;
        self.recent.add(glue.into());
        self.long_term.add(glue.into());
    }

    #[inline]
    fn is_due(&self) -> bool {
        self.conflicts >= self.interval && self.recent.value >= self.margin * self.long_term.value
    }

    fn on_restart(&mut self) {
        self.conflicts = 0;
    }
}

/// Waits for 1, 1, 2, 1, 1, 2, 4, ... intervals.
#[derive(Clone)]
pub struct Reluctant {
    run: u64,
    intervals: u64,
    conflicts: u64,
    interval: u64,
}

impl Reluctant {
    const MOST_INTERVALS: u64 = 1024;

    pub fn new(interval: u64) -> Self {
        Self { run: 1, intervals: 1, conflicts: 0, interval }
    }
}

impl RestartPolicy for Reluctant {
    fn on_conflict(&mut self, _glue: u32) {
        self.conflicts += 1;
    }

    #[inline]
    fn is_due(&self) -> bool {
        self.conflicts >= self.intervals * self.interval
    }

    fn on_restart(&mut self) {
        self.conflicts = 0;
        if self.intervals == (1 << self.run.trailing_zeros()).min(Self::MOST_INTERVALS) {
            (self.run, self.intervals) = (self.run + 1, 1);
        } else {
            self.intervals *= 2;
        }
    }
}
