//! What a run may use, and the clocks by which that is measured.

use std::fmt;

use serde::{Deserialize, Serialize};

/// Each holds for a whole run.
#[derive(Clone, Copy, Debug, Default, Deserialize, PartialEq, Serialize)]
pub struct Limits {
    /// On the wall clock.
    pub seconds: f64,
    /// Resident.
    pub memory_mb: Option<u64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub cpu_seconds: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub conflicts: Option<u64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub ticks: Option<u64>,
}

impl Limits {
    /// The clocks that have a limit, starting with the one that depends least on the machine.
    pub fn all(&self) -> impl Iterator<Item = (Clock, f64)> {
        let limits = [
            (Clock::Ticks, self.ticks.map(|ticks| ticks as f64)),
            (Clock::Conflicts, self.conflicts.map(|conflicts| conflicts as f64)),
            (Clock::CpuSeconds, self.cpu_seconds),
            (Clock::Seconds, Some(self.seconds)),
        ];
        limits.into_iter().filter_map(|(clock, limit)| Some((clock, limit?)))
    }

    /// The limit that runs are meant to meet. The others are there for safety.
    pub fn main(&self) -> (Clock, f64) {
        self.all().next().unwrap_or((Clock::Seconds, self.seconds))
    }
}

/// A measure of the effort of a run.
#[derive(Clone, Copy, Debug, Default, Deserialize, PartialEq, Serialize, clap::ValueEnum)]
#[serde(rename_all = "snake_case")]
#[value(rename_all = "snake_case")]
pub enum Clock {
    #[default]
    Seconds,
    CpuSeconds,
    Conflicts,
    Ticks,
}

impl Clock {
    /// Whether it counts steps of bisat, which no other solver reports.
    pub fn counts_work(self) -> bool {
        matches!(self, Self::Conflicts | Self::Ticks)
    }

    /// What follows a number.
    pub fn unit(self) -> &'static str {
        match self {
            Self::Seconds => "s",
            Self::CpuSeconds => "CPU s",
            Self::Conflicts => "conflicts",
            Self::Ticks => "ticks",
        }
    }
}

impl fmt::Display for Clock {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Seconds => "seconds",
            Self::CpuSeconds => "CPU seconds",
            Self::Conflicts | Self::Ticks => self.unit(),
        })
    }
}
