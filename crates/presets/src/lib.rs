//! The SAT solver bisat by itself: the core, the built-in plugins and the presets.
//!
//! Depend on this crate if you want nothing but the solver. It brings no decompressor and no
//! command line, and exports no C symbol, so it links beside any other IPASIR solver.
//!
//! ```
//! use bisat_presets::{Answer, Solver, preset};
//!
//! let mut solver = Solver::new(&preset("default")?);
//! solver.add_clause(&[-1, 2])?;
//! assert_eq!(solver.solve(&[1, -2])?, Answer::Unsatisfiable);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! [`Registry::parse`] reads a configuration from text. The feature `files` adds `load_config`,
//! which reads one from a file.

#[cfg(feature = "files")]
mod files;

pub use bisat_core::*;
#[cfg(feature = "files")]
pub use files::load_config;

// `../configs` is a link to the project's folder, which `cargo package` copies into the crate.
const PRESETS: [(&str, &str); 9] = [
    ("default", include_str!("../configs/default.toml")),
    ("global", include_str!("../configs/global.toml")),
    ("vanilla", include_str!("../configs/vanilla.toml")),
    ("base", include_str!("../configs/base.toml")),
    ("al", include_str!("../configs/al.toml")),
    ("comb", include_str!("../configs/comb.toml")),
    ("dyn", include_str!("../configs/dyn.toml")),
    ("count", include_str!("../configs/count.toml")),
    ("stress", include_str!("../configs/stress.toml")),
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
    #[cfg(feature = "files")]
    #[error(transparent)]
    Read(#[from] bisat_formats::input::Error),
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
/// # use bisat_presets as bisat;
/// assert!(bisat::preset_names().any(|name| name == "vanilla"));
/// ```
pub fn preset_names() -> impl Iterator<Item = &'static str> {
    PRESETS.iter().map(|&(name, _)| name)
}

/// The preset of this name.
///
/// ```
/// # use bisat_presets as bisat;
/// assert!(bisat::preset("vanilla")?.techniques().next().is_none());
/// # Ok::<(), bisat::LoadError>(())
/// ```
pub fn preset(name: &str) -> Result<Config, LoadError> {
    let text = preset_text(name).ok_or_else(|| LoadError::Unknown(name.into()))?;
    Ok(registry().parse(text, name)?)
}

/// The TOML text of a preset, for a [`Registry`] with more plugins to [parse](Registry::parse).
pub fn preset_text(name: &str) -> Option<&'static str> {
    PRESETS.iter().find(|preset| preset.0 == name).map(|&(_, text)| text)
}

fn listed_presets() -> String {
    preset_names().collect::<Vec<_>>().join(", ")
}
