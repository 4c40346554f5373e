//! The experiment file as it is written; `docs/experiments.md` explains each key. A value that
//! can still be wrong after parsing keeps its place in the text.

use std::collections::BTreeMap;
use std::num::{NonZeroU32, NonZeroUsize};

use serde::Deserialize;
use toml::{Spanned, Value};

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
    pub limits: LimitsTable,
    #[serde(default, rename = "solver")]
    pub solvers: Vec<SolverTable>,
    pub matrix: Option<Spanned<MatrixTable>>,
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
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct LimitsTable {
    pub seconds: Spanned<f64>,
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
