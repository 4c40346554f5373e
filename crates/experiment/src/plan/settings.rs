//! The `set` and `sweep` tables as flat lists of the keys and values that `--set` takes. In TOML
//! `"bve.x" = 1` and `bve.x = 1` are different things; here they are the same.

use toml::{Spanned, Value};

use super::file::{Keys, Text};
use super::source::Source;
use crate::Config;
use crate::error::Error;

/// A key with the values it takes in turn: one for `set`, any number for `sweep`.
#[derive(Clone)]
pub struct Setting {
    pub key: Text,
    pub values: Vec<String>,
}

impl Setting {
    pub fn apply(&self, source: &Source, config: &mut Config, value: &str) -> Result<(), Error> {
        config.set(self.key.get_ref(), value).map_err(|cause| source.error(&self.key, cause))
    }

    /// The part of the key before the dot.
    pub fn owner(&self) -> Option<&str> {
        Some(self.key.get_ref().split_once('.')?.0)
    }
}

pub fn fixed(keys: &Keys) -> Vec<Setting> {
    let setting = |(key, value)| Setting { key, values: vec![argument(value)] };
    flatten(keys).into_iter().map(setting).collect()
}

pub fn swept(source: &Source, keys: &Keys) -> Result<Vec<Setting>, Error> {
    let setting = |(key, value): (Text, &Value)| match value.as_array() {
        _ if key.get_ref() == "seed" => Err(source.error(&key, "list seeds in `seeds = [..]`")),
        Some(values) if !values.is_empty() => {
            Ok(Setting { key, values: values.iter().map(argument).collect() })
        }
        _ => Err(source.error(&key, format!("`{key}` needs a list of values to sweep over"))),
    };
    flatten(keys).into_iter().map(setting).collect()
}

/// The keys that choose plugins come first, since the others need the plugins to be there.
pub fn flatten(keys: &Keys) -> Vec<(Text, &Value)> {
    let mut flat = Vec::new();
    for (key, value) in keys {
        match value.as_table() {
            // A range of `[tune]` is a value, not a table of options.
            Some(table) if !table.is_empty() && !is_range(key, table) => {
                flat.extend(table.iter().map(|(inner, value)| {
                    (Spanned::new(key.span(), format!("{key}.{inner}")), value)
                }))
            }
            _ => flat.push((key.clone(), value)),
        }
    }
    flat.sort_by_key(|(key, _)| key.get_ref().contains('.') && key.get_ref() != "strategy.name");
    flat
}

pub fn argument(value: &Value) -> String {
    match value {
        Value::String(text) => text.clone(),
        Value::Array(values) => values.iter().map(argument).collect::<Vec<_>>().join(","),
        other => other.to_string(),
    }
}

fn is_range(key: &Text, table: &toml::Table) -> bool {
    key.get_ref().contains('.') && (table.contains_key("min") || table.contains_key("max"))
}
