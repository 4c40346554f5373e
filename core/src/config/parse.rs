//! Reads a configuration from TOML. Serde checks the outline; the tables are then checked against
//! the options of their plugins, and each key keeps its place in the text for the message.

use std::collections::BTreeMap;

use serde::Deserialize;
use toml::Spanned;

use super::error::ConfigError;
use super::recipe::{Config, VERSION};
use super::registry::Registry;
use super::settings::Settings;
use super::value::Value;

type Table = BTreeMap<Spanned<String>, Value>;

#[derive(Deserialize)]
struct Header {
    version: Option<Spanned<u64>>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Outline {
    #[serde(rename = "version")]
    _version: Option<Value>,
    seed: Option<Spanned<Value>>,
    audit: Option<Spanned<Value>>,
    #[serde(default)]
    search: Table,
    strategy: Option<Spanned<Table>>,
    #[serde(default)]
    technique: Vec<Spanned<Table>>,
}

/// A cause, and the byte of the text that it is about.
struct Fault(Option<usize>, String);

impl Fault {
    fn at<T>(place: &Spanned<T>) -> impl FnOnce(String) -> Self + use<T> {
        let offset = place.span().start;
        move |cause| Self(Some(offset), cause)
    }
}

impl From<toml::de::Error> for Fault {
    fn from(error: toml::de::Error) -> Self {
        // Serde speaks of maps and sequences, which a TOML file does not show.
        let cause = error
            .message()
            .replace("unknown field", "unknown key")
            .replace("map, expected a sequence", "table, expected [[technique]] in double brackets")
            .replace("expected a sequence", "expected a [[technique]] table for each technique")
            .replace("expected a map", "expected a [search], [strategy] or [[technique]] table");
        Self(error.span().map(|span| span.start), cause)
    }
}

impl Registry {
    /// Reads a configuration that names plugins of this registry. Errors call the text `origin`.
    ///
    /// ```
    /// let error = bisat_core::Registry::new().parse("\naudit = 1", "my.toml").unwrap_err();
    /// assert_eq!(error.to_string(), "my.toml:2: `audit` must be true or false, not 1");
    /// ```
    pub fn parse(&self, text: &str, origin: &str) -> Result<Config, ConfigError> {
        read(self, text)
            .map_err(|Fault(offset, cause)| ConfigError::in_toml(origin, text, offset, &cause))
    }
}

fn read(registry: &Registry, text: &str) -> Result<Config, Fault> {
    let document = toml::de::DeTable::parse(text)?;
    // The version comes first: a later format may have keys that this release would refuse.
    let header = Header::deserialize(toml::Deserializer::from(document.clone()))?;
    if let Some(version) = header.version.filter(|it| *it.get_ref() != VERSION) {
        let found = version.get_ref();
        return Err(Fault::at(&version)(format!(
            "this release reads configurations of version {VERSION}, not {found}"
        )));
    }

    let outline = Outline::deserialize(toml::Deserializer::from(document))?;
    let mut config = Config::new(registry);
    for (key, value) in [("seed", outline.seed), ("audit", outline.audit)] {
        if let Some(value) = value {
            config.general.set(key, value.get_ref()).map_err(Fault::at(&value))?;
        }
    }
    fill(&mut config.search, outline.search)?;
    if let Some(table) = outline.strategy {
        let (name, options) = split_name(table)?;
        config.strategy = registry.strategy(name.get_ref()).map_err(Fault::at(&name))?;
        match &mut config.strategy {
            Some(strategy) => fill(&mut strategy.settings, options)?,
            None if options.is_empty() => {}
            None => return Err(Fault::at(&name)("the strategy `none` has no options".into())),
        }
    }
    for table in outline.technique {
        let (name, options) = split_name(table)?;
        let mut technique = registry.technique(name.get_ref()).map_err(Fault::at(&name))?;
        fill(&mut technique.settings, options)?;
        config.techniques.push(technique);
    }
    Ok(config)
}

/// Separates the `name` of a plugin's table from its options.
fn split_name(mut table: Spanned<Table>) -> Result<(Spanned<String>, Table), Fault> {
    match table.get_mut().remove_entry("name") {
        Some((key, Value::Name(name))) => Ok((Spanned::new(key.span(), name), table.into_inner())),
        Some((key, value)) => {
            Err(Fault::at(&key)(format!("`name` must be in quotes: \"{value}\"")))
        }
        None => Err(Fault::at(&table)("this table needs a line name = \"PLUGIN\"".into())),
    }
}

fn fill(settings: &mut Settings, table: Table) -> Result<(), Fault> {
    let mut entries: Vec<_> = table.into_iter().collect();
    entries.sort_by_key(|(key, _)| key.span().start);
    for (key, value) in &entries {
        settings.set(key.get_ref(), value).map_err(Fault::at(key))?;
    }
    Ok(())
}
