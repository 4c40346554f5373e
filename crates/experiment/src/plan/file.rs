//! The experiment file as it is written; `docs/experiments.md` explains each key. A value that
//! can still be wrong after parsing keeps its place in the text.

use std::collections::BTreeMap;
use std::num::{NonZeroU32, NonZeroU64, NonZeroUsize};

use serde::Deserialize;
use toml::{Spanned, Value};

use crate::store::{Clock, Posing};

pub type Text = Spanned<String>;
pub type List<T> = Spanned<Vec<Spanned<T>>>;
pub type Keys = BTreeMap<Text, Value>;

/// Read first, so that a newer file is refused for its version and not for a new key.
#[derive(Deserialize)]
pub struct Versioned {
    pub version: Option<Spanned<u64>>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct File {
    #[serde(rename = "version")]
    _version: Option<u64>,
    pub title: Option<String>,
    pub benchmarks: BenchmarksTable,
    pub limits: Spanned<LimitsTable>,
    #[serde(default, rename = "solver")]
    pub solvers: Vec<SolverTable>,
    pub matrix: Option<Spanned<MatrixTable>>,
    pub ablation: Option<Spanned<AblationTable>>,
    pub tune: Option<Spanned<TuneTable>>,
    #[serde(default)]
    pub report: ReportTable,
    #[serde(default)]
    pub slurm: SlurmTable,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct BenchmarksTable {
    pub files: List<String>,
    pub only: Option<Text>,
    pub bound: Option<u32>,
    pub encoding: Option<Text>,
    #[serde(default)]
    pub stop_at_sat: bool,
    #[serde(default, alias = "task")]
    pub workload: Posing,
    pub expected: Option<Text>,
    pub check_models: Option<bool>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct LimitsTable {
    pub seconds: Option<Spanned<f64>>,
    pub cpu_seconds: Option<Spanned<f64>>,
    pub conflicts: Option<Spanned<NonZeroU64>>,
    pub ticks: Option<Spanned<NonZeroU64>>,
    pub memory_mb: Option<NonZeroU32>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct SolverTable {
    pub name: Text,
    pub config: Option<Text>,
    #[serde(default)]
    pub set: Keys,
    #[serde(default)]
    pub sweep: Keys,
    pub seeds: Option<List<u64>>,
    pub ipasir: Option<Text>,
    #[serde(default)]
    pub env: BTreeMap<Text, String>,
    pub command: Option<List<String>>,
    pub patterns: Option<PatternsTable>,
    #[serde(default)]
    pub terminal: bool,
    pub encoding: Option<Text>,
    pub units: Option<Spanned<bool>>,
    pub engine: Option<Text>,
    pub threads: Option<NonZeroU32>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct PatternsTable {
    pub safe: Option<Text>,
    pub sat: Option<Text>,
    pub unsat: Option<Text>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct MatrixTable {
    pub strategies: List<String>,
    pub techniques: Option<List<String>>,
    pub config: Option<Text>,
    #[serde(default)]
    pub set: Keys,
    #[serde(default)]
    pub sweep: Keys,
    pub seeds: Option<List<u64>>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct AblationTable {
    pub config: Option<Text>,
    #[serde(default)]
    pub set: Keys,
    pub without: Option<Vec<Text>>,
    pub with: Option<Vec<Text>>,
    pub seeds: Option<List<u64>>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct TuneTable {
    pub config: Option<Text>,
    #[serde(default)]
    pub set: Keys,
    pub techniques: Option<Vec<Text>>,
    #[serde(default)]
    pub options: Keys,
    pub runs: Spanned<usize>,
    pub held_out: Option<Spanned<f64>>,
    #[serde(default)]
    pub seed: u64,
}

#[derive(Default, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct ReportTable {
    pub by: Option<Spanned<Clock>>,
}

#[derive(Default, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct SlurmTable {
    pub partition: Option<Text>,
    pub account: Option<Text>,
    pub qos: Option<Text>,
    #[serde(default)]
    pub options: Vec<Text>,
    pub max_array_size: Option<NonZeroUsize>,
}
