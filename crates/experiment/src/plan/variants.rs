//! One configuration times its sweeps times its seeds. Each variant is named for what sets it apart.

use std::collections::BTreeMap;

use super::file::{List, Text};
use super::settings::Setting;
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
        Solver {
            name: seed.map_or(self.name.clone(), |seed| format!("{} seed={seed}", self.name)),
            contender: self.name.clone(),
            seed,
            engine: Engine::Bisat { config: self.config.to_toml() },
            traits: Traits {
                table: self.table.clone(),
                strategy: self.config.strategy().map(|spec| spec.name.to_owned()),
                techniques: self.config.techniques().map(|spec| spec.name.to_owned()).collect(),
                options: self.options.clone(),
            },
        }
    }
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
