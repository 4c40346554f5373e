//! Measures the time and the memory of a run.

use std::time::Instant;

use serde::{Deserialize, Serialize};

use crate::system::{self, Usage, tree};

/// Whose processor time and memory count.
#[derive(Clone, Copy, PartialEq)]
pub enum Subject {
    Worker,
    /// A program that the worker has started, with all that it starts.
    Descendants,
}

#[derive(Clone, Copy, Deserialize, Serialize)]
pub struct Times {
    pub seconds: f64,
    pub cpu_seconds: f64,
}

pub struct Stopwatch {
    subject: Subject,
    start: Instant,
    /// What the clocks have run, but not for the solver.
    excluded: Times,
    /// The highest readings so far, since those of other processes can drop.
    descendants: Usage,
}

impl Stopwatch {
    pub fn start(subject: Subject) -> Self {
        let cpu_seconds = if subject == Subject::Worker { system::cpu_seconds() } else { 0.0 };
        let excluded = Times { seconds: 0.0, cpu_seconds };
        Self { subject, start: Instant::now(), excluded, descendants: Usage::default() }
    }

    pub fn times(&mut self) -> Times {
        let seconds = self.start.elapsed().as_secs_f64();
        let cpu_seconds = match self.subject {
            Subject::Worker => system::cpu_seconds(),
            Subject::Descendants => self.look_at_descendants().cpu_seconds,
        };
        Times {
            seconds: rounded(seconds - self.excluded.seconds),
            cpu_seconds: rounded(cpu_seconds - self.excluded.cpu_seconds),
        }
    }

    /// The peak. That of descendants is as old as the last call of [`times`](Self::times).
    pub fn memory_mb(&self) -> f64 {
        match self.subject {
            Subject::Worker => system::peak_memory_mb(),
            Subject::Descendants => self.descendants.memory_mb,
        }
    }

    /// Stands still during `work`.
    pub fn exclude<T>(&mut self, work: impl FnOnce() -> T) -> T {
        let before = self.times();
        let result = work();
        let after = self.times();
        self.excluded.seconds += after.seconds - before.seconds;
        self.excluded.cpu_seconds += after.cpu_seconds - before.cpu_seconds;
        result
    }

    fn look_at_descendants(&mut self) -> Usage {
        let (now, most) = (tree::usage_of_descendants(), &mut self.descendants);
        most.cpu_seconds = most.cpu_seconds.max(now.cpu_seconds);
        most.memory_mb = most.memory_mb.max(now.memory_mb);
        *most
    }
}

/// To the microsecond, which keeps the records short.
pub fn rounded(seconds: f64) -> f64 {
    (seconds.max(0.0) * 1e6).round() / 1e6
}
