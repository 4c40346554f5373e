//! What came of a job.

use std::collections::BTreeMap;
use std::fmt;

use serde::{Deserialize, Serialize};
use serde_json::Value;

use super::job::Job;
use crate::system;

#[derive(Clone, Debug, Deserialize, Serialize)]
pub struct Record {
    pub job: Job,
    pub machine: Machine,
    /// In seconds since 1970.
    pub started: u64,
    /// What an IPASIR library calls itself.
    pub signature: Option<String>,
    pub status: Status,
    /// The cause of a crash or an error.
    pub message: String,
    pub seconds: f64,
    pub cpu_seconds: f64,
    pub memory_mb: f64,
    /// Those answered within the limits, in order.
    pub queries: Vec<Query>,
    /// Missing for a library, and for a run that had to be killed.
    pub statistics: Option<Counters>,
}

#[derive(Clone, Copy, Debug, Deserialize, Eq, PartialEq, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum Status {
    /// Every query was answered.
    Done,
    Timeout,
    Memout,
    /// The process died.
    Crash,
    /// The benchmark was malformed, or the solver reported a fault or gave up.
    Error,
}

impl fmt::Display for Status {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.serialize(f)
    }
}

#[derive(Clone, Copy, Debug, Deserialize, Serialize)]
pub struct Query {
    pub answer: Answer,
    /// The time of the solver's call.
    pub seconds: f64,
    /// The time from the start of the run to the answer, reading and encoding included.
    pub at: f64,
}

#[derive(Clone, Copy, Debug, Deserialize, Eq, PartialEq, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum Answer {
    Sat,
    Unsat,
}

impl fmt::Display for Answer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.serialize(f)
    }
}

/// The solver's statistics by name, so that a record outlives changes to the set of counters.
#[derive(Clone, Debug, Default, Deserialize, Serialize)]
#[serde(default)]
pub struct Counters {
    pub plugins: Vec<PluginTime>,
    pub strategy: BTreeMap<String, Value>,
    #[serde(flatten)]
    pub counts: BTreeMap<String, Value>,
}

impl Counters {
    pub fn count(&self, name: &str) -> Option<f64> {
        self.counts.get(name)?.as_f64()
    }
}

#[derive(Clone, Debug, Deserialize, Serialize)]
pub struct PluginTime {
    pub name: String,
    pub seconds: f64,
    #[serde(flatten)]
    pub counts: BTreeMap<String, Value>,
}

#[derive(Clone, Debug, Deserialize, Serialize)]
pub struct Machine {
    pub host: String,
    pub system: String,
    pub processor: Option<String>,
    pub cores: usize,
    pub memory_mb: Option<f64>,
}

impl Machine {
    pub fn this() -> Self {
        Self {
            host: system::host_name(),
            system: format!("{} {}", std::env::consts::OS, std::env::consts::ARCH),
            processor: system::processor(),
            cores: system::cores(),
            memory_mb: system::total_memory_mb().map(f64::round),
        }
    }
}
