//! Configurations from files, which the feature `files` adds.

use std::io;

use bisat_core::{Config, Registry};
use bisat_formats::input;

use crate::{LoadError, preset_text};

/// The preset of this name or, if there is none, the TOML file at this path. Write `./dyn` for a
/// file that has the name of a preset. The file may be compressed and in any encoding that
/// [`input`] reads.
///
/// ```
/// # use bisat_presets as bisat;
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
