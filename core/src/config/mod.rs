//! Configuration: which plugins a solver runs, and with which options.
//!
//! A [`Plugin`] declares its options with [`options!`](crate::options) and is added to a
//! [`Registry`]. The registry reads TOML into a [`Config`], from which any number of solvers are built.

mod error;
mod options;
mod parse;
mod recipe;
mod registry;
mod search;
mod settings;
mod value;

pub use error::ConfigError;
pub use options::{OptionSpec, OptionType, Options};
pub use recipe::Config;
pub use registry::{Plugin, PluginSpec, Registry};
pub(crate) use search::{Modes, SearchOptions};
pub use value::{Domain, Value};
