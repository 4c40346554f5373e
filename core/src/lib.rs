//! The search engine of bisat, its clause ranks and its plugin interface.

pub mod config;
mod plugin;
mod search;

pub use config::{Config, ConfigError, Options, Plugin, Registry};
pub use plugin::{Strategy, Technique};
pub use search::options::SearchOptions;
