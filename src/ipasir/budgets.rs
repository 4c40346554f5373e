//! The limits of each query, as C sets them: by name, and with the time as a length.

use std::time::{Duration, Instant};

use bisat_core::Limits;

#[derive(Default)]
pub struct Budgets {
    counts: Limits,
    time: Option<Duration>,
}

impl Budgets {
    /// Tells whether there is such a limit. `None` lifts it.
    pub fn set(&mut self, name: &str, limit: Option<u64>) -> bool {
        match name {
            "conflicts" => self.counts = self.counts.conflicts(limit),
            "decisions" => self.counts = self.counts.decisions(limit),
            "propagations" => self.counts = self.counts.propagations(limit),
            "ticks" => self.counts = self.counts.ticks(limit),
            "milliseconds" => self.time = limit.map(Duration::from_millis),
            _ => return false,
        }
        true
    }

    #[inline]
    pub fn starting_now(&self) -> Limits {
        self.counts.deadline(self.time.and_then(|time| Instant::now().checked_add(time)))
    }
}
