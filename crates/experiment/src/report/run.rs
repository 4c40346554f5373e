//! As much of a record as the report needs, read on one clock. An experiment may have so many
//! records that their full form would not fit into memory.

use std::collections::HashSet;
use std::rc::Rc;

use serde_json::Value;

use crate::store::{Answer, Clock, Counters, Machine, Record, Status};

pub struct Run {
    pub benchmark: Rc<str>,
    pub solver: Rc<str>,
    pub machine: Machine,
    pub signature: Option<String>,
    pub status: Status,
    pub message: String,
    pub seconds: f64,
    pub cpu_seconds: f64,
    pub memory_mb: f64,
    pub models_checked: usize,
    pub count: Option<String>,
    pub replies: Vec<Reply>,
    pub statistics: Option<Statistics>,
    pub clock: Clock,
    /// The clock at each answer. A wrong run gets credit for none.
    pub at: Vec<f64>,
    /// The clock at the end.
    pub spent: f64,
    /// What an unfinished run is charged.
    pub limit: f64,
}

#[derive(Clone, Copy, PartialEq)]
pub struct Reply {
    pub answer: Answer,
    pub digest: u32,
}

impl Run {
    /// Nothing if the record lacks this clock.
    pub fn new(record: Record, clock: Clock, names: &mut Names) -> Option<Self> {
        let credited = record.queries.iter().filter(|_| record.status != Status::Wrong);
        let mut at: Vec<_> = credited.map(|query| query.reading(clock)).collect::<Option<_>>()?;
        at.shrink_to_fit();
        let replies = record.queries.iter();
        Some(Self {
            benchmark: names.share(&record.job.benchmark.name),
            solver: names.share(&record.job.solver.name),
            spent: record.spent(clock).or(at.last().copied()).unwrap_or(0.0),
            replies: replies
                .map(|it| Reply { answer: it.answer, digest: it.digest.unwrap_or(0) })
                .collect(),
            statistics: record.statistics.map(|counters| Statistics::new(counters, names)),
            machine: record.machine,
            signature: record.signature,
            status: record.status,
            message: record.message,
            seconds: record.seconds,
            cpu_seconds: record.cpu_seconds,
            memory_mb: record.memory_mb,
            models_checked: record.models_checked,
            count: record.count,
            clock,
            at,
            limit: 0.0,
        })
    }

    /// What it has spent if it finished, and otherwise the limit times `penalty`.
    pub fn charge(&self, penalty: f64) -> f64 {
        if self.status == Status::Done { self.spent } else { penalty * self.limit }
    }
}

/// Stands between the name of a plugin and that of a counter of its own.
pub const OWN_COUNTER: &str = ".counters.";

/// By the names of the columns of `results.csv`.
pub struct Statistics {
    pub values: Vec<(Rc<str>, Value)>,
    /// With their seconds.
    pub plugins: Vec<(Rc<str>, f64)>,
}

impl Statistics {
    fn new(counters: Counters, names: &mut Names) -> Self {
        let plugins =
            counters.plugins.iter().map(|it| (names.share(&it.name), it.seconds)).collect();
        let mut groups =
            vec![(String::new(), counters.counts), ("strategy.".into(), counters.strategy)];
        for mut plugin in counters.plugins {
            plugin.counts.insert("seconds".to_owned(), plugin.seconds.into());
            let own = plugin.counters.into_iter().map(|(name, count)| (name, count.into()));
            groups.push((plugin.name.clone() + OWN_COUNTER, own.collect()));
            groups.push((plugin.name + ".", plugin.counts));
        }
        let mut values = Vec::with_capacity(groups.iter().map(|(_, group)| group.len()).sum());
        for (prefix, group) in groups {
            let group =
                group.into_iter().filter(|(_, value)| value.is_number() || value.is_string());
            values
                .extend(group.map(|(name, value)| (names.share(&(prefix.clone() + &name)), value)));
        }
        Self { values, plugins }
    }

    pub fn get(&self, name: &str) -> Option<&Value> {
        self.values.iter().find(|(own, _)| **own == *name).map(|(_, value)| value)
    }

    pub fn count(&self, name: &str) -> Option<f64> {
        self.get(name)?.as_f64()
    }
}

/// Keeps one copy of each name.
#[derive(Default)]
pub struct Names(HashSet<Rc<str>>);

impl Names {
    fn share(&mut self, name: &str) -> Rc<str> {
        self.0.get(name).cloned().unwrap_or_else(|| {
            let name = Rc::<str>::from(name);
            self.0.insert(Rc::clone(&name));
            name
        })
    }
}
