//! Draws configurations from what the registry says about its plugins, so a new plugin or option
//! is tested without being listed anywhere.

use bisat_core::config::{Domain, OptionSpec, Value};
use bisat_core::{Config, ConfigError};
use fastrand::Rng;

/// A configuration as changes to another, each of which can be taken back to shrink a failure.
#[derive(Clone)]
pub struct Setup {
    base: Config,
    pub techniques: Vec<&'static str>,
    /// The table, the option and its value.
    pub options: Vec<(&'static str, &'static str, Value)>,
}

impl Setup {
    pub fn new(base: Config) -> Self {
        let techniques = base.techniques().map(|spec| spec.name).collect();
        Self { base, techniques, options: Vec::new() }
    }

    /// Keeps the techniques and the options, but takes the registry and the strategy of `base`.
    pub fn rebase(&mut self, base: Config) {
        self.base = base;
        self.options.retain(|&(table, ..)| table != "strategy");
    }

    /// Gives random values to none, a few or most of the options.
    pub fn vary_options(&mut self, rng: &mut Rng) -> Result<(), ConfigError> {
        let config = self.config()?;
        let strategy = config.strategy().map(|spec| ("strategy", spec.options));
        let techniques = config.techniques().map(|spec| (spec.name, spec.options));
        let tables = [("search", config.search_options())].into_iter().chain(strategy);
        for (table, specs) in tables.chain(techniques) {
            let share = [0.0, 0.3, 0.9][rng.usize(..3)];
            for spec in specs {
                if rng.f64() < share {
                    self.options.push((table, spec.name, draw(spec, rng)));
                }
            }
        }
        Ok(())
    }

    pub fn config(&self) -> Result<Config, ConfigError> {
        let mut config = self.base.clone();
        config.set("techniques", &self.techniques.join(","))?;
        for (table, option, value) in &self.options {
            if ["search", "strategy"].contains(table) || self.techniques.contains(table) {
                config.set(&format!("{table}.{option}"), &value.to_string())?;
            }
        }
        Ok(config)
    }
}

/// Mostly near the low end, where intervals are tiny and a small problem sees restarts, reductions
/// and collections; now and then the high end, where arithmetic overflows.
fn draw(spec: &OptionSpec, rng: &mut Rng) -> Value {
    match &spec.domain {
        Domain::Bool => Value::Bool(rng.bool()),
        Domain::Choice(names) => Value::Name(names[rng.usize(..names.len())].into()),
        Domain::Integer(range) => {
            let bits = [0, 1, 2, 3, 4, 6, 12, 63][rng.usize(..8)];
            Value::Integer(range.start().saturating_add(rng.u64(..1 << bits)).min(*range.end()))
        }
        Domain::Float(range) => {
            let share = [0.0, rng.f64().powi(8), rng.f64(), 1.0][rng.usize(..4)];
            let (min, max) = (*range.start(), *range.end());
            Value::Float((min * (1.0 - share) + max * share).clamp(min, max))
        }
        _ => spec.default.clone(),
    }
}
