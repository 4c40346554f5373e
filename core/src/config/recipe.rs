//! A configuration: the recipe for a solver. Every change is checked as it is made, so building a
//! solver from one cannot fail.

use std::fmt;

use super::error::{ConfigError, unknown};
use super::options::OptionSpec;
use super::registry::{Factory, PluginSpec, Registry};
use super::search::SearchOptions;
use super::settings::Settings;
use super::value::Value;
use crate::plugin::{Preserves, Strategy, Technique};

/// The version of the file format that this release writes, and the newest that it reads.
pub(super) const VERSION: u64 = 1;

crate::options! {
    /// The keys outside any table.
    struct General {
        /// Seeds every random choice.
        seed: u64 = 0;
        /// Checks each claim of a plugin, the ranks, the stash and each model. Slow.
        audit: bool = false;
    }
}

/// The options of the search, a strategy and a list of techniques, each with its options.
///
/// Read one with [`Registry::parse`]. The default one has no plugins, and so never inprocesses.
///
/// ```
/// # use bisat_core::Registry;
/// let mut config = Registry::new().parse("seed = 7", "example")?;
/// config.set("audit", "true")?;
/// assert!(config.seed() == 7 && config.audit());
/// # Ok::<(), bisat_core::ConfigError>(())
/// ```
#[derive(Clone)]
pub struct Config {
    registry: Registry,
    pub(super) general: Settings,
    pub(super) search: Settings,
    pub(super) strategy: Option<Factory<dyn Strategy>>,
    pub(super) techniques: Vec<Factory<dyn Technique>>,
}

impl Config {
    /// All defaults and no inprocessing; [`set`](Self::set) can then name the plugins of `registry`.
    pub fn new(registry: &Registry) -> Self {
        Self {
            registry: registry.clone(),
            general: Settings::of::<General>("top-level"),
            search: Settings::of::<SearchOptions>("search"),
            strategy: None,
            techniques: Vec::new(),
        }
    }

    /// The seed of every random choice.
    pub fn seed(&self) -> u64 {
        self.general.typed::<General>().seed
    }

    /// Whether the solver checks its own work.
    pub fn audit(&self) -> bool {
        self.general.typed::<General>().audit
    }

    pub(crate) fn search(&self) -> SearchOptions {
        self.search.typed()
    }

    /// The options that stand outside any table: `seed` and `audit`.
    pub fn general_options(&self) -> &[OptionSpec] {
        self.general.specs()
    }

    /// The options of the `[search]` table.
    pub fn search_options(&self) -> &[OptionSpec] {
        self.search.specs()
    }

    /// The strategy. Without one the solver never inprocesses.
    pub fn strategy(&self) -> Option<PluginSpec<'_>> {
        self.strategy.as_ref().map(Factory::spec)
    }

    /// The techniques, in the order they run.
    pub fn techniques(&self) -> impl Iterator<Item = PluginSpec<'_>> {
        self.techniques.iter().map(Factory::spec)
    }

    /// Changes one setting. After an error the configuration is as it was.
    ///
    /// | Key | Value |
    /// | --- | --- |
    /// | `seed`, `audit`, `search.OPTION`, `strategy.OPTION`, `TECHNIQUE.OPTION` | as in TOML; a name needs no quotes |
    /// | `strategy` | a name, or `none`; another strategy starts from its defaults |
    /// | `techniques` | names separated by commas; those already there keep their options |
    /// | `techniques` | or changes such as `+probe,-cone`: `+` appends one that is missing, and `-` removes one |
    pub fn set(&mut self, key: &str, value: &str) -> Result<(), ConfigError> {
        self.apply(key.trim(), value.trim()).map_err(|cause| ConfigError {
            origin: format!("{key}={value}"),
            line: None,
            cause,
        })
    }

    /// The configuration in full, defaults included, as text that [`Registry::parse`] reads back.
    pub fn to_toml(&self) -> String {
        self.to_string()
    }

    fn apply(&mut self, key: &str, text: &str) -> Result<(), String> {
        let value = Value::from_argument(text);
        match key.split_once('.') {
            None if key == "techniques" => self.choose_techniques(text),
            None if key == "strategy" => self.choose_strategy(text),
            None if self.general.specs().iter().any(|spec| spec.name == key) => {
                self.general.set(key, &value)
            }
            Some(("search", option)) => self.search.set(option, &value),
            Some(("strategy", "name")) => self.choose_strategy(text),
            Some(("strategy", option)) => match &mut self.strategy {
                Some(strategy) => strategy.settings.set(option, &value),
                None => Err("there is no strategy; choose one first with strategy=NAME".into()),
            },
            Some((name, option)) if self.techniques().any(|spec| spec.name == name) => {
                let mut named = self.techniques.iter_mut().filter(|each| each.name() == name);
                named.try_for_each(|technique| technique.settings.set(option, &value))
            }
            Some((name, _)) if self.registry.technique(name).is_ok() => Err(format!(
                "`{name}` is not in this configuration; add it first with techniques=+{name}"
            )),
            _ => Err(self.unknown_key(key)),
        }
    }

    fn unknown_key(&self, key: &str) -> String {
        let general = self.general.specs().iter().map(|spec| spec.name);
        let fixed = general.chain(["search.OPTION", "strategy", "strategy.OPTION", "techniques"]);
        let plugins: Vec<_> = self.techniques().map(|it| format!("{}.OPTION", it.name)).collect();
        unknown("key", key, fixed.chain(plugins.iter().map(String::as_str)))
    }

    fn choose_strategy(&mut self, name: &str) -> Result<(), String> {
        if self.strategy().is_none_or(|current| current.name != name) {
            self.strategy = self.registry.strategy(name)?;
        }
        Ok(())
    }

    fn choose_techniques(&mut self, list: &str) -> Result<(), String> {
        let names = list.split(',').map(str::trim).filter(|name| !name.is_empty());
        if names.clone().any(|name| name.starts_with(['+', '-'])) {
            return self.change_techniques(names);
        }
        let chosen = names.map(|name| match self.techniques.iter().find(|it| it.name() == name) {
            Some(configured) => Ok(configured.clone()),
            None => self.registry.technique(name),
        });
        self.techniques = chosen.collect::<Result<_, _>>()?;
        Ok(())
    }

    fn change_techniques<'a>(
        &mut self,
        changes: impl Iterator<Item = &'a str>,
    ) -> Result<(), String> {
        let mut techniques = self.techniques.clone();
        for change in changes {
            let Some(name) = change.strip_prefix(['+', '-']) else {
                return Err(format!(
                    "`{change}` needs a + or a -, as other names in the list have"
                ));
            };
            let technique = self.registry.technique(name.trim_start())?;
            if change.starts_with('-') {
                techniques.retain(|it| it.name() != technique.name());
            } else if techniques.iter().all(|it| it.name() != technique.name()) {
                techniques.push(technique);
            }
        }
        self.techniques = techniques;
        Ok(())
    }

    /// Without the techniques that may change the models over the frozen variables. Without
    /// a strategy, it has none at all.
    pub(crate) fn preserving_models(&self) -> Self {
        let mut config = self.clone();
        config.techniques.retain(|it| {
            self.strategy.is_some() && it.build(0).1.preserves() != Preserves::Satisfiability
        });
        config
    }

    pub(crate) fn build_strategy(&self) -> Option<(&'static str, Box<dyn Strategy>)> {
        Some(self.strategy.as_ref()?.build(self.plugin_seed(0)))
    }

    pub(crate) fn build_techniques(&self) -> Vec<(&'static str, Box<dyn Technique>)> {
        let numbered = self.techniques.iter().zip(1..);
        numbered.map(|(technique, index)| technique.build(self.plugin_seed(index))).collect()
    }

    /// Plugins that shared a seed would make the same random choices.
    fn plugin_seed(&self, index: u64) -> u64 {
        fastrand::Rng::with_seed(self.seed().wrapping_add(index << 32)).u64(..)
    }
}

impl Default for Config {
    fn default() -> Self {
        Self::new(&Registry::new())
    }
}

impl fmt::Display for Config {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "version = {VERSION}\n{}\n[search]\n{}", self.general, self.search)?;
        if let Some(strategy) = &self.strategy {
            write!(f, "\n[strategy]\nname = \"{}\"\n{}", strategy.name(), strategy.settings)?;
        }
        self.techniques.iter().try_for_each(|technique| {
            write!(f, "\n[[technique]]\nname = \"{}\"\n{}", technique.name(), technique.settings)
        })
    }
}

impl fmt::Debug for Config {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
