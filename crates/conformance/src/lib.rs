//! Checks a plugin on random incremental problems, from one test:
//!
//! ```no_run
//! # mod bisat { pub use {bisat_conformance as conformance, bisat_presets::*}; }
//! let registry = bisat::registry(); // with your plugin added
//! bisat::conformance::check(&registry, "bve");
//! ```
//!
//! The plugin runs under the preset `stress` with the audit on: alone and among other techniques,
//! with random options, with scopes and long-lived assumptions, and with queries stopped at random
//! moments. Some problems are also counted and enumerated. Each answer is checked without the
//! solver's help, and some runs are repeated and must come out the same. A failure is shrunk and saved as a problem and a configuration that `bisat solve`
//! replays.

mod activity;
mod counting;
mod failure;
mod generate;
mod input;
mod judge;
mod oracle;
mod panics;
mod problem;
#[cfg(test)]
mod propagators;
mod setup;
mod shrink;
mod subject;

use std::ops::Range;
use std::path::PathBuf;
use std::time::Duration;

use bisat_core::{Answer, Config, ConfigError, Registry, Statistics};
use fastrand::Rng;

pub use failure::{Counterexample, Failure};
use shrink::Trial;
use subject::Subject;

/// One problem in so many is run twice.
const REPEAT_INTERVAL: u64 = 8;
/// One in so many has scopes and long-lived assumptions. Those take longer.
const SESSION_INTERVAL: u64 = 3;

/// One problem in five is counted and enumerated.
fn is_counted(seed: u64) -> bool {
    seed % 5 == 4
}

/// Checks the technique or strategy `name` of `registry`.
///
/// # Panics
/// If the check fails, with the fault, the shrunk problem and the command that replays it.
#[track_caller]
pub fn check(registry: &Registry, name: &str) {
    match Check::plugin(registry, name).run() {
        Ok(_) => {}
        Err(Failure::Wrong(found)) => panic!("{}: {found}", found.headline(name)),
        Err(failure) => panic!("`{name}` fails the conformance check: {failure}"),
    }
}

/// A conformance check, for when [`check`] needs adjusting.
///
/// ```
/// # mod bisat { pub use {bisat_conformance as conformance, bisat_presets::*}; }
/// use bisat::conformance::Check;
///
/// let report = Check::config(bisat::preset("al")?).seeds(0..20).run()?;
/// assert!(report.satisfiable > 0 && report.total(|run| run.eliminated) > 0);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Check<'a> {
    subject: Subject<'a>,
    seeds: Range<u64>,
    timeout: Duration,
    folder: PathBuf,
}

/// What a passed check has covered.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Report {
    /// Queries with a model.
    pub satisfiable: u64,
    /// Queries without one.
    pub unsatisfiable: u64,
    /// Queries that were stopped before their answer.
    pub stopped: u64,
    runs: Vec<Statistics>,
}

impl Report {
    /// The sum of one figure over all problems.
    pub fn total(&self, figure: impl Fn(&Statistics) -> u64) -> u64 {
        self.runs.iter().map(figure).sum()
    }
}

impl<'a> Check<'a> {
    /// Checks one technique or strategy. The registry must also hold the built-in plugins.
    pub fn plugin(registry: &'a Registry, name: &'a str) -> Self {
        if registry.strategies().any(|spec| spec.name == name) {
            Self::new(Subject::Strategy(registry, name))
        } else {
            Self::new(Subject::Technique(registry, name))
        }
    }

    /// Checks random mixtures of all plugins and options, half of them without the audit.
    pub fn mixtures(registry: &'a Registry) -> Self {
        Self::new(Subject::Mixtures(registry))
    }

    /// Checks one configuration as it is; only its seed varies.
    pub fn config(config: Config) -> Self {
        Self::new(Subject::Config(Box::new(config)))
    }

    fn new(subject: Subject<'a>) -> Self {
        Self {
            subject,
            seeds: 0..500,
            timeout: Duration::from_secs(10),
            folder: PathBuf::from("target/conformance"),
        }
    }

    /// One problem is drawn from each seed. The default is `0..500`.
    #[must_use]
    pub fn seeds(self, seeds: Range<u64>) -> Self {
        Self { seeds, ..self }
    }

    /// A query takes milliseconds, so one that takes this long counts as endless. The default is 10 s.
    #[must_use]
    pub fn timeout(self, timeout: Duration) -> Self {
        Self { timeout, ..self }
    }

    /// Where a failure is saved. The default is `target/conformance`.
    #[must_use]
    pub fn folder(self, folder: impl Into<PathBuf>) -> Self {
        Self { folder: folder.into(), ..self }
    }

    /// Runs the problems, up to the first that fails.
    pub fn run(&self) -> Result<Report, Failure> {
        let base = self.subject.base()?;
        let mut report = Report::default();
        for seed in self.seeds.clone() {
            let trial = self.trial(&base, seed)?;
            let repeat = seed.is_multiple_of(REPEAT_INTERVAL);
            if let Err(fault) = self.run_trial(&trial, repeat, &mut report) {
                return Err(self.explain(seed, trial, fault, repeat)?);
            }
        }
        match self.subject.name() {
            Some(name) if !self.has_acted(&base, &report)? => Err(Failure::Idle(name.into())),
            _ => Ok(report),
        }
    }

    fn trial(&self, base: &Config, seed: u64) -> Result<Trial, ConfigError> {
        let mut rng = Rng::with_seed(seed);
        let mut steps =
            generate::problem(&mut rng, seed % SESSION_INTERVAL == SESSION_INTERVAL - 1);
        let setup = self.subject.draw(base.clone(), &mut rng)?;
        if is_counted(seed) {
            counting::add_counts(&mut steps, &mut rng);
        }
        Ok(Trial { steps, setup })
    }

    /// Whether the plugin under test has done anything on the problems of `report`.
    fn has_acted(&self, base: &Config, report: &Report) -> Result<bool, ConfigError> {
        let shows_work = |(seed, run): (u64, &Statistics)| match self.subject {
            Subject::Technique(_, name) => activity::has_gained(run, name),
            // A count begins with a round that no strategy has asked for.
            _ => run.inprocessings > 0 && !is_counted(seed),
        };
        if self.seeds.clone().zip(&report.runs).any(shows_work) {
            return Ok(true);
        }
        for seed in self.seeds.clone() {
            let trial = self.trial(base, seed)?;
            let acts = match self.subject {
                Subject::Technique(registry, name) => {
                    activity::derives(registry, name, trial, self.timeout)
                }
                _ => activity::steers(trial, self.timeout),
            };
            if acts == Ok(true) {
                return Ok(true);
            }
        }
        Ok(false)
    }

    fn explain(
        &self,
        seed: u64,
        trial: Trial,
        fault: String,
        repeat: bool,
    ) -> Result<Failure, ConfigError> {
        let find_fault =
            |trial: &Trial| self.run_trial(trial, repeat, &mut Report::default()).err();
        let (Trial { setup, steps }, fault) = shrink::shrink(trial, fault, find_fault);
        let config = setup.config()?;
        let name =
            self.subject.name().or(config.strategy().map(|spec| spec.name)).unwrap_or("none");
        let path = self.folder.join(format!("{name}-{seed}.icnf"));
        Ok(Failure::Wrong(Box::new(Counterexample::save(&path, seed, fault, &steps, config))))
    }

    fn run_trial(&self, trial: &Trial, repeat: bool, report: &mut Report) -> Result<(), String> {
        let config = trial.setup.config().map_err(|error| error.to_string())?;
        let (transcript, statistics) = judge::play(&config, &trial.steps, self.timeout)?;
        if repeat && judge::play(&config, &trial.steps, self.timeout)?.0 != transcript {
            return Err("two runs differ; all randomness must come from the seed".into());
        }
        for (answer, _) in &transcript.answers {
            match answer {
                Answer::Satisfiable => report.satisfiable += 1,
                Answer::Unsatisfiable => report.unsatisfiable += 1,
                Answer::Unknown => report.stopped += 1,
            }
        }
        report.runs.push(statistics);
        Ok(())
    }
}
