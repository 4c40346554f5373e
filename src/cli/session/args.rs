//! The options that `solve` and `bmc` share.

use std::path::{Path, PathBuf};
use std::time::Duration;

use bisat_core::{Config, Registry};

use crate::cli::config::{Overrides, source_help};
use crate::cli::console::Failure;
use crate::preset_names;

/// How to configure, limit and watch the solver.
#[derive(clap::Args)]
#[command(next_help_heading = "Solver options")]
pub struct SolverArgs {
    #[arg(long, value_name = "NAME|FILE", default_value = "default", help = source_help())]
    config: String,
    #[command(flatten)]
    overrides: Overrides,
    /// Stop after this much wall-clock time, reading included
    #[arg(long, value_name = "SECONDS", value_parser = seconds, allow_negative_numbers = true)]
    pub(super) time_limit: Option<Duration>,
    /// Stop after this many conflicts, counted over all queries
    #[arg(long, value_name = "N", allow_negative_numbers = true)]
    pub(super) conflict_limit: Option<u64>,
    /// Write the statistics to this file, also when the run is stopped
    #[arg(long, value_name = "FILE.json")]
    pub(super) stats: Option<PathBuf>,
    /// Check each claim of a plugin, the ranks, the stash, each model and each merge in bmc (slow)
    #[arg(long)]
    audit: bool,
    /// Print progress, statistics and the time of each plugin to standard error
    #[arg(short, long, overrides_with_all = ["quiet", "verbose"])]
    pub(super) verbose: bool,
    /// Print no warnings
    #[arg(short, long, overrides_with_all = ["quiet", "verbose"])]
    pub(super) quiet: bool,
}

impl SolverArgs {
    pub(super) fn load_config(&self, registry: &Registry) -> Result<Config, Failure> {
        let mut config = self.overrides.load(registry, &self.config)?;
        if self.audit {
            config.set("audit", "true")?;
        }
        Ok(config)
    }

    pub(super) fn config_file(&self) -> Option<&Path> {
        preset_names().all(|name| name != self.config).then(|| Path::new(&self.config))
    }

    pub(super) fn wants_statistics(&self) -> bool {
        self.verbose || self.stats.is_some()
    }
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    match text.parse::<f64>() {
        Ok(seconds) if seconds >= 0.0 => {
            Ok(Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX))
        }
        _ => Err("expected a number of seconds from 0, such as 60 or 0.5"),
    }
}
