//! `bisat config`, and the `--set` option that it shares with the commands that solve.

use bisat_core::{Config, Registry};

use super::console::{self, Failure, Outcome};
use crate::{load_config, preset_names};

/// The arguments of `bisat config`.
#[derive(clap::Args)]
pub struct Args {
    #[arg(value_name = "NAME|FILE", default_value = "default", help = source_help())]
    config: String,
    #[command(flatten)]
    overrides: Overrides,
}

/// Changes to a configuration, from the command line.
#[derive(clap::Args)]
pub struct Overrides {
    /// Change a setting: seed, search.OPTION, strategy, strategy.OPTION, techniques (names with
    /// commas between) or TECHNIQUE.OPTION. May be repeated; `bisat plugins` lists the options
    #[arg(long = "set", value_name = "KEY=VALUE", value_parser = split_setting)]
    settings: Vec<(String, String)>,
}

impl Overrides {
    /// Loads a preset or a file, and applies the changes from left to right.
    pub fn load(&self, registry: &Registry, name_or_path: &str) -> Result<Config, Failure> {
        let mut config = load_config(registry, name_or_path)?;
        for (key, value) in &self.settings {
            config.set(key, value).map_err(|error| Failure::new(format_args!("--set {error}")))?;
        }
        Ok(config)
    }
}

/// The help for an argument that names a configuration.
pub fn source_help() -> String {
    format!("A TOML file or a preset: {}", preset_names().collect::<Vec<_>>().join(", "))
}

fn split_setting(text: &str) -> Result<(String, String), &'static str> {
    let (key, value) = text.split_once('=').ok_or("expected KEY=VALUE, such as seed=1")?;
    Ok((key.into(), value.into()))
}

pub fn run(args: &Args, registry: &Registry) -> Outcome {
    console::print(args.overrides.load(registry, &args.config)?)
}
