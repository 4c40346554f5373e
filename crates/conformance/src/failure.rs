//! What a failed check tells the author, and the files that replay it.

use std::path::{Path, PathBuf};
use std::{fmt, fs, io};

use bisat_core::{Config, ConfigError};

use super::problem::Step;

/// Why a [`Check`](super::Check) failed.
#[derive(thiserror::Error)]
#[non_exhaustive]
pub enum Failure {
    /// The solver went wrong.
    #[error("{0}")]
    Wrong(Box<Counterexample>),
    /// The plugin did nothing on any problem, so nothing about it was checked.
    #[error("`{0}` did nothing on any of the problems, so they say nothing about it")]
    Idle(String),
    /// The registry lacks the plugin, or those of the preset `stress`.
    #[error(transparent)]
    Setup(#[from] ConfigError),
}

/// The message, so that `unwrap` and `?` in a test print something readable.
impl fmt::Debug for Failure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

/// A small problem on which the solver goes wrong.
#[derive(Debug)]
#[non_exhaustive]
pub struct Counterexample {
    /// The seed of the problem that it was shrunk from.
    pub seed: u64,
    /// What went wrong.
    pub fault: String,
    /// The problem, as the text of a `p inccnf` file.
    pub problem: String,
    /// The configuration under which it goes wrong.
    pub config: Config,
    /// The file with the problem. The configuration is beside it, with the extension `toml`.
    pub file: io::Result<PathBuf>,
}

impl Counterexample {
    pub(super) fn save(
        path: &Path,
        seed: u64,
        fault: String,
        steps: &[Step],
        config: Config,
    ) -> Self {
        let lines: String = steps.iter().map(|step| format!("{step}\n")).collect();
        let problem = format!("p inccnf\n{lines}");
        let file = (path.parent().map_or(Ok(()), fs::create_dir_all))
            .and_then(|()| fs::write(path, &problem))
            .and_then(|()| fs::write(path.with_extension("toml"), config.to_toml()))
            .map(|()| path.to_owned());
        Self { seed, fault, problem, config, file }
    }

    /// The plugin whose claim the audit has found false, if that is the fault.
    fn false_claimant(&self) -> Option<&str> {
        let (_, rest) = self.fault.split_once("audit failed: plugin `")?;
        Some(rest.split_once('`')?.0)
    }

    /// Says who is to blame, as far as that is known, in a check of the plugin `name`.
    pub fn headline(&self, name: &str) -> String {
        // Shrinking has left only the techniques that the fault needs.
        let techniques = || self.config.techniques().map(|spec| spec.name);
        let is_needed =
            techniques().chain(self.config.strategy().map(|it| it.name)).any(|it| it == name);
        let others: Vec<_> =
            techniques().filter(|&it| it != name).map(|it| format!("`{it}`")).collect();
        let among = |word| {
            if others.is_empty() { String::new() } else { format!(" {word} {}", others.join(", ")) }
        };
        match self.false_claimant() {
            Some(claimant) if claimant == name => format!("`{name}` fails the conformance check"),
            Some(claimant) => {
                format!("`{claimant}` makes a false claim, which stops the check of `{name}`")
            }
            None if is_needed => {
                format!("`{name}`{} fails the conformance check", among("together with"))
            }
            None => format!(
                "a fault{} stops the check of `{name}`, and shows without it",
                among("under")
            ),
        }
    }
}

impl fmt::Display for Counterexample {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "seed {}: {}\n\n{}\n", self.seed, self.fault, self.problem)?;
        match &self.file {
            Ok(path) => {
                let config = path.with_extension("toml");
                write!(f, "To replay it: cargo run -- solve {path:?} --config {config:?}")
            }
            Err(error) => write!(f, "{}\nThese could not be saved: {error}", self.config),
        }
    }
}
