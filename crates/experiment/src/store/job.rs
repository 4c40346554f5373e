//! What is to be run. A [`Job`] holds all that decides its result, with every file by its digest,
//! so it can be compared with the job of an old record and sent to another machine.

use std::collections::BTreeMap;
use std::path::PathBuf;

use serde::{Deserialize, Serialize};

use super::digest::short_digest;
use super::limits::{Clock, Limits};
use super::record::Answer;
use super::tuning::Tuning;
use super::workload::{Engines, Workload};

/// Every solver on every benchmark. The first solver is the baseline.
#[derive(Clone, Debug, Deserialize, Serialize)]
pub struct Plan {
    pub title: String,
    pub program: Program,
    pub limits: Limits,
    pub benchmarks: Vec<Benchmark>,
    pub solvers: Vec<Solver>,
    /// What the report compares by.
    #[serde(default)]
    pub clock: Clock,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub tuning: Option<Tuning>,
}

impl Plan {
    /// Benchmark by benchmark, so that an unfinished experiment already compares all solvers.
    pub fn jobs(&self) -> impl Iterator<Item = Job> {
        self.benchmarks.iter().flat_map(|benchmark| self.jobs_on(benchmark))
    }

    pub fn jobs_on(&self, benchmark: &Benchmark) -> impl Iterator<Item = Job> {
        self.solvers.iter().map(|solver| Job {
            benchmark: Benchmark {
                workload: solver.takes(&benchmark.workload),
                ..benchmark.clone()
            },
            solver: solver.clone(),
            limits: self.limits,
            program: self.program.clone(),
        })
    }
}

/// The executable that runs the jobs.
#[derive(Clone, Debug, Deserialize, PartialEq, Serialize)]
pub struct Program {
    pub version: String,
    pub sha256: String,
    pub commit: Option<String>,
    pub compiler: Option<String>,
}

#[derive(Clone, Debug, Deserialize, Serialize)]
pub struct Benchmark {
    pub name: String,
    pub path: PathBuf,
    pub sha256: String,
    pub workload: Workload,
    /// Only the report looks at it, so it can change without a run being repeated.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub expected: Option<Expected>,
}

/// What is known about a benchmark beforehand.
#[derive(Clone, Debug, Default, Deserialize, PartialEq, Serialize)]
pub struct Expected {
    /// Those to the first queries of a formula. Of a circuit, whether it fails at any depth.
    pub answers: Vec<Answer>,
    /// The number of a formula's models, in decimal.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub count: Option<String>,
    pub safe_through: Option<u32>,
    /// The depth of the shortest.
    pub counterexample: Option<u32>,
}

#[derive(Clone, Debug, Deserialize, Serialize)]
pub struct Solver {
    pub name: String,
    /// The name without the seed. The report takes solvers that share it as repetitions of one.
    pub contender: String,
    pub seed: Option<u64>,
    pub engine: Engine,
    pub traits: Traits,
    /// In place of the benchmarks' own.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub encoding: Option<String>,
    #[serde(default)]
    pub units: bool,
    /// In place of the default ones.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub engines: Option<Engines>,
}

impl Solver {
    pub fn new(contender: &str, seed: Option<u64>, engine: Engine, traits: Traits) -> Self {
        let name = seed.map_or(contender.to_owned(), |seed| format!("{contender} seed={seed}"));
        let contender = contender.to_owned();
        Self { name, contender, seed, engine, traits, encoding: None, units: false, engines: None }
    }

    /// A benchmark's workload as this solver gets it.
    pub fn takes(&self, workload: &Workload) -> Workload {
        let mut workload = workload.clone();
        if let Workload::Circuit { encoding, units, .. } = &mut workload {
            if let Some(own) = &self.encoding {
                encoding.clone_from(own);
            }
            *units = self.units;
        } else if let Workload::Check { engines, .. } = &mut workload {
            *engines = self.engines.clone().unwrap_or_default();
        }
        workload
    }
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
    Command(Executable),
}

impl Engine {
    /// The engine without what tells only where its files lie.
    fn essence(&self) -> Option<serde_json::Value> {
        let mut engine = self.clone();
        match &mut engine {
            Self::Bisat { .. } => {}
            Self::Ipasir { path, .. } => path.clear(),
            Self::Command(Executable { path, folder, .. }) => (*path, *folder) = Default::default(),
        }
        serde_json::to_value(engine).ok()
    }
}

/// A program that reads the benchmark itself.
#[derive(Clone, Debug, Deserialize, Serialize)]
pub struct Executable {
    /// As it was written, the program first.
    pub words: Vec<String>,
    /// None for the running executable.
    pub path: Option<PathBuf>,
    pub sha256: Option<String>,
    /// Where it runs.
    pub folder: PathBuf,
    pub env: BTreeMap<String, String>,
    /// Its output is a terminal, not a pipe.
    pub terminal: bool,
    /// In place of the competitions' conventions.
    pub patterns: Option<Patterns>,
}

/// Regular expressions for the lines that hold an answer.
#[derive(Clone, Debug, Deserialize, Serialize)]
pub struct Patterns {
    pub safe: Option<String>,
    pub sat: Option<String>,
    pub unsat: Option<String>,
}

/// What the report needs to know to find the solvers that differ in one thing only.
#[derive(Clone, Debug, Default, Deserialize, Eq, Hash, PartialEq, Serialize)]
pub struct Traits {
    /// The `[[solver]]` or the ablation that this one comes from, or none for the matrix.
    pub table: Option<String>,
    pub strategy: Option<String>,
    pub techniques: Vec<String>,
    /// The values of the swept options.
    pub options: BTreeMap<String, String>,
    /// In an ablation, what sets it apart from the start, such as `-bve`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub change: Option<String>,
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
        let same_engine = self.solver.engine.essence() == old.solver.engine.essence();
        let checks = [
            (self.program == old.program, "the executable".to_owned()),
            (self.limits == old.limits, "the limits".to_owned()),
            (
                self.benchmark.workload == old.benchmark.workload,
                "`workload`, `bound`, `encoding`, `units`, `engine`, `threads`, \
                 `check_models` or `stop_at_sat`"
                    .to_owned(),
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
