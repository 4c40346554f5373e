//! Option values and the sets they are drawn from.
//!
//! A configuration holds every option as a [`Value`] that its [`Domain`] has admitted, so the typed
//! struct that a plugin receives can always be built.

use std::fmt;
use std::ops::RangeInclusive;

use serde::Deserialize;

/// The value of one option. It displays as TOML.
#[derive(Clone, Debug, Deserialize, PartialEq)]
#[serde(untagged, expecting = "expected a number, true, false or a name in quotes")]
#[non_exhaustive]
pub enum Value {
    /// A switch.
    Bool(bool),
    /// A whole number.
    Integer(u64),
    /// A real number.
    Float(f64),
    /// One of a list of names.
    Name(String),
}

impl Value {
    /// Reads a value as typed on a command line, where a name needs no quotes.
    pub(super) fn from_argument(text: &str) -> Self {
        let as_toml = toml::de::ValueDeserializer::parse(text).and_then(Self::deserialize);
        // TOML refuses `.5`, which people type.
        as_toml
            .or_else(|_| text.parse().map(Self::Float))
            .unwrap_or_else(|_| Self::Name(text.into()))
    }
}

impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Bool(value) => value.fmt(f),
            Self::Integer(value) => value.fmt(f),
            Self::Float(value) => write!(f, "{value:?}"),
            Self::Name(name) => toml::Value::from(name.as_str()).fmt(f),
        }
    }
}

/// The values that an option takes.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Domain {
    /// `true` or `false`.
    Bool,
    /// A whole number in a range.
    Integer(RangeInclusive<u64>),
    /// A real number in a range.
    Float(RangeInclusive<f64>),
    /// One of these names.
    Choice(&'static [&'static str]),
}

impl Domain {
    /// The member of this domain that `value` stands for: `2` is a real number, and `1e6` a whole one.
    pub(super) fn admit(&self, value: &Value) -> Option<Value> {
        const EXACT_IN_FLOAT: RangeInclusive<f64> = 0.0..=(1u64 << f64::MANTISSA_DIGITS) as f64;
        let is_member = match (self, value) {
            (Self::Bool, Value::Bool(_)) => true,
            (Self::Integer(range), Value::Integer(number)) => range.contains(number),
            (Self::Float(range), Value::Float(number)) => range.contains(number),
            (Self::Choice(names), Value::Name(name)) => names.contains(&name.as_str()),
            (Self::Float(_), &Value::Integer(number)) => {
                return self.admit(&Value::Float(number as f64));
            }
            (Self::Integer(_), &Value::Float(number))
                if number.fract() == 0.0 && EXACT_IN_FLOAT.contains(&number) =>
            {
                return self.admit(&Value::Integer(number as u64));
            }
            _ => false,
        };
        is_member.then(|| value.clone())
    }
}

impl fmt::Display for Domain {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Bool => f.write_str("true or false"),
            Self::Integer(range) if *range.end() == u64::MAX => {
                write!(f, "a whole number from {}", range.start())
            }
            Self::Integer(range) => {
                write!(f, "a whole number from {} to {}", range.start(), range.end())
            }
            Self::Float(range) => {
                write!(f, "a number from {:?} to {:?}", range.start(), range.end())
            }
            Self::Choice(names) => write!(f, "one of \"{}\"", names.join("\", \"")),
        }
    }
}
