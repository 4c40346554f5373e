//! The built-in plugins, and the configurations that are compiled in.

use std::io;

use bisat_core::{Config, ConfigError, Registry};

use crate::input;

pub(crate) const STRESS: &str = include_str!("../configs/stress.toml");

const PRESETS: [(&str, &str); 8] = [
    ("default", include_str!("../configs/default.toml")),
    ("global", include_str!("../configs/global.toml")),
    ("vanilla", include_str!("../configs/vanilla.toml")),
    ("base", include_str!("../configs/base.toml")),
    ("al", include_str!("../configs/al.toml")),
    ("comb", include_str!("../configs/comb.toml")),
    ("dyn", include_str!("../configs/dyn.toml")),
    ("stress", STRESS),
];

/// Why a configuration could not be loaded.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum LoadError {
    /// Neither a preset nor a file has this name.
    #[error("there is no preset or file `{0}`; the presets are {names}", names = listed_presets())]
    Unknown(String),
    /// The file is blank, as a failed `bisat config > FILE` leaves it. To take it for a
    /// configuration without plugins would turn inprocessing off unnoticed.
    #[error("{0}: the file is empty; for no inprocessing use the preset `vanilla`")]
    Empty(String),
    /// The file could not be read.
    #[error(transparent)]
    Read(#[from] input::Error),
    /// Its content is wrong.
    #[error(transparent)]
    Invalid(#[from] ConfigError),
}

/// A registry of the built-in techniques and strategies, to which you can add your own.
pub fn registry() -> Registry {
    let mut registry = Registry::new();
    bisat_techniques::register(&mut registry);
    bisat_strategies::register(&mut registry);
    registry
}

/// The names of the presets.
///
/// ```
/// assert!(bisat::preset_names().any(|name| name == "vanilla"));
/// ```
pub fn preset_names() -> impl Iterator<Item = &'static str> {
    PRESETS.iter().map(|&(name, _)| name)
}

/// The preset of this name.
///
/// ```
/// assert!(bisat::preset("vanilla")?.techniques().next().is_none());
/// # Ok::<(), bisat::LoadError>(())
/// ```
pub fn preset(name: &str) -> Result<Config, LoadError> {
    let text = preset_text(name).ok_or_else(|| LoadError::Unknown(name.into()))?;
    Ok(registry().parse(text, name)?)
}

/// The preset of this name or, if there is none, the TOML file at this path. Write `./dyn` for a
/// file that has the name of a preset. The file may be compressed and in any encoding that
/// [`input`] reads.
///
/// ```
/// let config = bisat::load_config(&bisat::registry(), "default")?;
/// assert!(!config.audit());
/// # Ok::<(), bisat::LoadError>(())
/// ```
pub fn load_config(registry: &Registry, name_or_path: &str) -> Result<Config, LoadError> {
    if let Some(text) = preset_text(name_or_path) {
        return Ok(registry.parse(text, name_or_path)?);
    }
    match input::read_to_string(name_or_path) {
        Ok(text) if text.trim().is_empty() => Err(LoadError::Empty(name_or_path.into())),
        Ok(text) => Ok(registry.parse(&text, name_or_path)?),
        Err(error) if error.cause.kind() == io::ErrorKind::NotFound => {
            Err(LoadError::Unknown(name_or_path.into()))
        }
        Err(error) => Err(error.into()),
    }
}

fn preset_text(name: &str) -> Option<&'static str> {
    PRESETS.iter().find(|preset| preset.0 == name).map(|&(_, text)| text)
}

fn listed_presets() -> String {
    preset_names().collect::<Vec<_>>().join(", ")
}
