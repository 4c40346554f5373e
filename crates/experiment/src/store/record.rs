//! What came of a job.

use std::collections::BTreeMap;
use std::fmt;
use std::sync::LazyLock;
use std::time::SystemTime;

use serde::{Deserialize, Serialize};
use serde_json::Value;

use super::job::Job;
use super::limits::Clock;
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
    /// The cause of a crash, an error or a wrong answer, or which limit on effort was met.
    pub message: String,
    pub seconds: f64,
    pub cpu_seconds: f64,
    pub memory_mb: f64,
    /// Those answered within the limits, in order.
    pub queries: Vec<Query>,
    /// Missing for a library, and for a run that had to be killed.
    pub statistics: Option<Counters>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub finding: Option<Finding>,
    #[serde(default)]
    pub models_checked: usize,
    /// The answer in the task `count`, in decimal.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub count: Option<String>,
}

impl Record {
    /// That of a run which is about to start.
    pub fn new(job: &Job) -> Self {
        static MACHINE: LazyLock<Machine> = LazyLock::new(Machine::this);
        Self {
            job: job.clone(),
            machine: MACHINE.clone(),
            started: SystemTime::UNIX_EPOCH.elapsed().map_or(0, |time| time.as_secs()),
            signature: None,
            status: Status::Crash,
            message: String::new(),
            seconds: 0.0,
            cpu_seconds: 0.0,
            memory_mb: 0.0,
            queries: Vec::new(),
            statistics: None,
            finding: None,
            models_checked: 0,
            count: None,
        }
    }

    /// What the clock showed at the end.
    pub fn spent(&self, clock: Clock) -> Option<f64> {
        match clock {
            Clock::Seconds => Some(self.seconds),
            Clock::CpuSeconds => Some(self.cpu_seconds),
            Clock::Conflicts | Clock::Ticks => self.statistics.as_ref()?.count(clock.unit()),
        }
    }
}

/// A whole number of any size, without leading zeros, if the text is one.
pub fn decimal(text: &str) -> Option<String> {
    let digits = Some(text.trim_start_matches('0')).filter(|it| !it.is_empty()).unwrap_or("0");
    (!text.is_empty() && text.bytes().all(|it| it.is_ascii_digit())).then(|| digits.to_owned())
}

/// An answer about a circuit that belongs to no bound: a proof for all depths, or a counterexample
/// that is not known to be the shortest.
#[derive(Clone, Copy, Debug, Deserialize, Serialize)]
pub struct Finding {
    pub query: Query,
    /// That of the counterexample, if the solver gave it.
    pub depth: Option<u32>,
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
    /// A model or a counterexample did not hold, or an answer is not the expected one.
    Wrong,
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
    /// The same on the other clocks.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub cpu_seconds: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub conflicts: Option<u64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub ticks: Option<u64>,
    /// Where it takes several calls of the solver, a digest of all their answers. Or one of a count.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub digest: Option<u32>,
}

impl Query {
    /// An answer that has not been timed yet.
    pub fn new(answer: Answer) -> Self {
        let (cpu_seconds, conflicts, ticks, digest) = Default::default();
        Self { answer, seconds: 0.0, at: 0.0, cpu_seconds, conflicts, ticks, digest }
    }

    /// What the clock showed at the answer.
    pub fn reading(&self, clock: Clock) -> Option<f64> {
        match clock {
            Clock::Seconds => Some(self.at),
            Clock::CpuSeconds => self.cpu_seconds,
            Clock::Conflicts => self.conflicts.map(|conflicts| conflicts as f64),
            Clock::Ticks => self.ticks.map(|ticks| ticks as f64),
        }
    }
}

#[derive(Clone, Copy, Debug, Deserialize, Eq, PartialEq, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum Answer {
    Sat,
    Unsat,
}

impl Answer {
    pub fn from_sat(is_sat: bool) -> Self {
        if is_sat { Self::Sat } else { Self::Unsat }
    }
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
    pub fn of(statistics: &bisat_core::Statistics) -> serde_json::Result<Self> {
        serde_json::from_value(serde_json::to_value(statistics)?)
    }

    pub fn count(&self, name: &str) -> Option<f64> {
        self.counts.get(name)?.as_f64()
    }

    /// Adds those of another solver of the same configuration.
    pub fn add(&mut self, other: &Self) {
        let add = |ours: &mut BTreeMap<String, Value>, theirs: &BTreeMap<String, Value>| {
            for (name, value) in ours {
                if let Some((a, b)) = value.as_u64().zip(theirs.get(name).and_then(Value::as_u64)) {
                    *value = (a + b).into();
                }
            }
        };
        add(&mut self.counts, &other.counts);
        for (ours, theirs) in self.plugins.iter_mut().zip(&other.plugins) {
            ours.seconds += theirs.seconds;
            add(&mut ours.counts, &theirs.counts);
            for (name, count) in &theirs.counters {
                *ours.counters.entry(name.clone()).or_default() += count;
            }
        }
    }
}

#[derive(Clone, Debug, Deserialize, Serialize)]
pub struct PluginTime {
    pub name: String,
    pub seconds: f64,
    /// Those that the plugin names itself.
    #[serde(default, skip_serializing_if = "BTreeMap::is_empty")]
    pub counters: BTreeMap<String, u64>,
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
    fn this() -> Self {
        Self {
            host: system::host_name(),
            system: format!("{} {}", std::env::consts::OS, std::env::consts::ARCH),
            processor: system::processor(),
            cores: system::cores(),
            memory_mb: system::total_memory_mb().map(f64::round),
        }
    }
}
