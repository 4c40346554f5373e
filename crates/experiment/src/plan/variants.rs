//! One configuration times its sweeps times its seeds. Each variant is named for what sets it apart.

use std::collections::BTreeMap;
use std::path::Path;

use toml::Spanned;

use super::file::{Keys, List, Text};
use super::settings::{self, Setting};
use super::source::Source;
use crate::error::Error;
use crate::store::{Engine, Solver, Traits};
use crate::{Config, Registry};

/// More solvers than this come from a slip, and would exhaust memory before a dry run showed it.
pub const MOST_SOLVERS: usize = 10_000;

#[derive(Clone)]
pub struct Variant {
    name: String,
    table: Option<String>,
    config: Config,
    options: BTreeMap<String, String>,
}

impl Variant {
    /// `table` is the `[[solver]]` it comes from, if any.
    pub fn new(name: String, table: Option<String>, config: Config) -> Self {
        Self { name, table, config, options: BTreeMap::new() }
    }

    pub fn expand(
        mut self,
        source: &Source,
        fixed: &[Setting],
        swept: &[Setting],
        seeds: Option<&List<u64>>,
    ) -> Result<Vec<Solver>, Error> {
        for setting in fixed {
            setting.apply(source, &mut self.config, &setting.values[0])?;
        }
        let mut variants = vec![self];
        for setting in swept {
            if variants.len() * setting.values.len() > MOST_SOLVERS {
                return Err(too_many(source));
            }
            let pairs = variants.iter().flat_map(|it| setting.values.iter().map(move |v| (it, v)));
            variants = pairs
                .map(|(it, value)| it.with(source, setting, value))
                .collect::<Result<_, _>>()?;
        }
        let Some(seeds) = seeds else {
            return Ok(variants.iter().map(|variant| variant.solver(None)).collect());
        };
        source.check_list(seeds)?;
        let mut solvers = Vec::new();
        for mut variant in variants {
            for seed in seeds.get_ref() {
                let seeded = variant.config.set("seed", &seed.to_string());
                seeded.map_err(|cause| source.error(seed, cause))?;
                solvers.push(variant.solver(Some(*seed.get_ref())));
            }
        }
        Ok(solvers)
    }

    fn with(&self, source: &Source, setting: &Setting, value: &str) -> Result<Self, Error> {
        let mut variant = self.clone();
        setting.apply(source, &mut variant.config, value)?;
        variant.name = format!("{} {}={value}", self.name, setting.key);
        variant.options.insert(setting.key.to_string(), value.to_owned());
        Ok(variant)
    }

    fn solver(&self, seed: Option<u64>) -> Solver {
        let mut solver = bisat_solver(&self.name, seed, &self.config);
        solver.traits.table.clone_from(&self.table);
        solver.traits.options.clone_from(&self.options);
        solver
    }
}

/// bisat with this configuration, as a solver that belongs to no group.
pub fn bisat_solver(name: &str, seed: Option<u64>, config: &Config) -> Solver {
    let traits = Traits {
        table: Some(name.to_owned()),
        strategy: config.strategy().map(|spec| spec.name.to_owned()),
        techniques: config.techniques().map(|spec| spec.name.to_owned()).collect(),
        ..Traits::default()
    };
    Solver::new(name, seed, Engine::Bisat { config: config.to_toml() }, traits)
}

/// The configuration from which an ablation or a race starts, and a name for it.
pub fn start<T>(
    source: &Source,
    registry: &Registry,
    table: &Spanned<T>,
    (name, set): (&Option<Text>, &Keys),
) -> Result<(String, Config), Error> {
    let name = name.clone().unwrap_or_else(|| Spanned::new(table.span(), "default".to_owned()));
    let mut config = load(source, registry, &name)?;
    let stem = Path::new(name.get_ref()).file_stem().unwrap_or_default().to_string_lossy();
    let mut name = stem.into_owned();
    for setting in settings::fixed(set) {
        setting.apply(source, &mut config, &setting.values[0])?;
        name += &format!(" {}={}", setting.key, setting.values[0]);
    }
    Ok((name, config))
}

/// Refuses a name that is not that of one technique.
pub fn known_technique<'a>(
    source: &Source,
    start: &Config,
    name: &'a Text,
) -> Result<&'a str, Error> {
    let mut config = start.clone();
    config.set("techniques", name.get_ref()).map_err(|error| source.error(name, error.cause))?;
    if !config.techniques().map(|spec| spec.name).eq([name.get_ref()]) {
        return Err(source.error(name, format!("{:?} is not one technique", name.get_ref())));
    }
    Ok(name.get_ref())
}

/// Loads a preset, or else a file beside the experiment's.
pub fn load(source: &Source, registry: &Registry, name: &Text) -> Result<Config, Error> {
    let path = source.folder().join(name.get_ref());
    let is_file = path.is_file() && crate::preset(name.get_ref()).is_err();
    let looks_like_file = name.get_ref().contains(['/', '.']);
    let target =
        if is_file || looks_like_file { path.to_string_lossy() } else { name.get_ref().into() };
    crate::load_config(registry, &target).map_err(|cause| source.error(name, cause))
}

pub fn too_many(source: &Source) -> Error {
    source
        .error_anywhere(format!("the matrix and the sweeps make more than {MOST_SOLVERS} solvers"))
}
