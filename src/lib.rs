//! An incremental SAT solver that simplifies its formula at any decision level.

pub mod aiger;
pub mod bmc;
#[cfg(feature = "cli")]
pub mod cli;
pub mod dimacs;
pub mod input;
mod presets;

pub use bisat_core::*;
pub use presets::{LoadError, load_config, preset, preset_names, registry};
