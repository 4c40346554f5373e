//! One table of a configuration: a checked value for each option of one struct.

use std::fmt;
use std::sync::Arc;

use super::error::unknown;
use super::options::{OptionSpec, Options};
use super::value::Value;

/// Holds a value for each spec, and only values that the spec's domain admits.
#[derive(Clone, Debug)]
pub(super) struct Settings {
    owner: &'static str,
    specs: Arc<[OptionSpec]>,
    values: Vec<Value>,
}

impl Settings {
    /// The defaults of `O`. Messages call the table `owner`.
    pub fn of<O: Options>(owner: &'static str) -> Self {
        let specs = O::specs();
        let values = specs.iter().map(|spec| spec.default.clone()).collect();
        Self { owner, specs: specs.into(), values }
    }

    pub fn owner(&self) -> &'static str {
        self.owner
    }

    pub fn specs(&self) -> &[OptionSpec] {
        &self.specs
    }

    /// Changes one option, or says why not.
    pub fn set(&mut self, key: &str, value: &Value) -> Result<(), String> {
        let names = self.specs.iter().map(|spec| spec.name);
        let Some(index) = names.clone().position(|name| name == key) else {
            return Err(unknown(&format!("{} option", self.owner), key, names));
        };
        let domain = &self.specs[index].domain;
        self.values[index] = domain.admit(value).ok_or_else(|| match value {
            // A negative whole number arrives as a float, and should not gain a fraction here.
            Value::Float(number) if number.abs() < 1e16 => {
                format!("`{key}` must be {domain}, not {number}")
            }
            _ => format!("`{key}` must be {domain}, not {value}"),
        })?;
        Ok(())
    }

    /// The values as the struct that this table was made [`of`](Self::of).
    pub fn typed<O: Options>(&self) -> O {
        O::from_values(&self.values).expect("every value was admitted by the domain of its option")
    }
}

/// The lines of the table in TOML.
impl fmt::Display for Settings {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut options = self.specs.iter().zip(&self.values);
        options.try_for_each(|(spec, value)| writeln!(f, "{} = {value}", spec.name))
    }
}
