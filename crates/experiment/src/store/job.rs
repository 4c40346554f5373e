//! What is to be run. A [`Job`] holds all that decides its result, with every file by its digest,
//! so it can be compared with the job of an old record and sent to another machine.

use std::collections::BTreeMap;
use std::path::PathBuf;

use serde::{Deserialize, Serialize};

use super::digest::short_digest;

/// Every solver on every benchmark. The first solver is the baseline.
#[derive(Clone, Debug, Deserialize, Serialize)]
pub struct Plan {
    pub title: String,
    pub program: Program,
    pub limits: Limits,
    pub benchmarks: Vec<Benchmark>,
    pub solvers: Vec<Solver>,
}

impl Plan {
    /// Benchmark by benchmark, so that an unfinished experiment already compares all solvers.
    pub fn jobs(&self) -> impl Iterator<Item = Job> {
        self.benchmarks.iter().flat_map(move |benchmark| {
            self.solvers.iter().map(move |solver| Job {
                benchmark: benchmark.clone(),
                solver: solver.clone(),
                limits: self.limits,
                program: self.program.clone(),
            })
        })
    }
}

/// The executable that runs the jobs.
#[derive(Clone, Debug, Deserialize, PartialEq, Serialize)]
pub struct Program {
    pub version: String,
    pub sha256: String,
}

#[derive(Clone, Copy, Debug, Deserialize, PartialEq, Serialize)]
pub struct Limits {
    /// On the wall clock.
    pub seconds: f64,
    /// Resident.
    pub memory_mb: Option<u64>,
}

#[derive(Clone, Debug, Deserialize, Serialize)]
pub struct Benchmark {
    pub name: String,
    pub path: PathBuf,
    pub sha256: String,
    pub workload: Workload,
}

/// How a file becomes queries.
#[derive(Clone, Debug, Deserialize, PartialEq, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum Workload {
    Circuit { bound: u32, encoding: String },
    Formula { stop_at_sat: bool },
}

#[derive(Clone, Debug, Deserialize, Serialize)]
pub struct Solver {
    pub name: String,
    /// The name without the seed. The report takes solvers that share it as repetitions of one.
    pub contender: String,
    pub seed: Option<u64>,
    pub engine: Engine,
    pub traits: Traits,
}

#[derive(Clone, Debug, Deserialize, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum Engine {
    /// The whole configuration, as TOML.
    Bisat {
        config: String,
    },
    Ipasir {
        path: PathBuf,
        sha256: String,
        env: BTreeMap<String, String>,
    },
}

/// What the report needs to know to find the solvers that differ in one thing only.
#[derive(Clone, Debug, Default, Deserialize, PartialEq, Serialize)]
pub struct Traits {
    /// The `[[solver]]` that this one comes from, or none for the matrix.
    pub table: Option<String>,
    pub strategy: Option<String>,
    pub techniques: Vec<String>,
    /// The values of the swept options.
    pub options: BTreeMap<String, String>,
}

/// One solver on one benchmark.
#[derive(Clone, Debug, Deserialize, Serialize)]
pub struct Job {
    pub benchmark: Benchmark,
    pub solver: Solver,
    pub limits: Limits,
    pub program: Program,
}

impl Job {
    /// The stem of its files: readable, and safe and unique whatever the names hold.
    pub fn key(&self) -> String {
        let (benchmark, solver) = (&self.benchmark.name, &self.solver.name);
        let digest = short_digest(format!("{}:{benchmark}{solver}", benchmark.len()).as_bytes());
        format!("{}--{}--{digest}", plain(benchmark), plain(solver))
    }

    /// Why a result of `old` cannot stand for this job. A file that only moved is no reason.
    pub fn changes_since(&self, old: &Job) -> Vec<String> {
        let (benchmark, solver) = (&self.benchmark.name, &self.solver.name);
        let same_engine = match (&self.solver.engine, &old.solver.engine) {
            (Engine::Bisat { config: new }, Engine::Bisat { config: old }) => new == old,
            (
                Engine::Ipasir { sha256, env, .. },
                Engine::Ipasir { sha256: old_sha256, env: old_env, .. },
            ) => sha256 == old_sha256 && env == old_env,
            _ => false,
        };
        let checks = [
            (self.program == old.program, "the executable".to_owned()),
            (self.limits == old.limits, "the limits".to_owned()),
            (
                self.benchmark.workload == old.benchmark.workload,
                "`bound`, `encoding` or `stop_at_sat`".to_owned(),
            ),
            (self.benchmark.sha256 == old.benchmark.sha256, format!("benchmark {benchmark:?}")),
            (same_engine, format!("solver {solver:?}")),
        ];
        checks.into_iter().filter(|(same, _)| !same).map(|(_, change)| change).collect()
    }
}

fn plain(name: &str) -> String {
    name.chars().take(48).map(|c| if c.is_ascii_alphanumeric() { c } else { '_' }).collect()
}
