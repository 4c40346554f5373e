//! Tells whether a plugin does anything, since one that does not would pass every check.
//!
//! The statistics show most work. They miss a technique that only derives clauses and a strategy
//! that only holds decisions, so each of those is looked for in a run of its own.

use std::cell::Cell;
use std::time::Duration;

use bisat_core::{Budget, Plugin, Registry, Round, Statistics, Technique};

use super::judge;
use super::problem::Step;
use super::shrink::Trial;

/// Whether the statistics of a run show work of the technique `name`.
pub fn has_gained(run: &Statistics, name: &str) -> bool {
    run.plugins.iter().any(|plugin| plugin.name == name && plugin.gain > 0)
}

/// Whether the technique `name` adds a clause in `trial`, by a count before and after its calls.
pub fn derives(
    registry: &Registry,
    name: &str,
    mut trial: Trial,
    timeout: Duration,
) -> Result<bool, String> {
    let mut registry = registry.clone();
    registry.add_technique::<Before>().add_technique::<After>();
    // Unlike `stress`, `al` leaves no technique out of a round, so the two counts stay a pair.
    let base = registry.parse("strategy.name = 'al'", "al").map_err(|error| error.to_string())?;
    trial.setup.rebase(base);
    let techniques = &mut trial.setup.techniques;
    let Some(place) = techniques.iter().position(|&it| it == name) else { return Ok(false) };
    techniques.insert(place + 1, After::NAME);
    techniques.insert(place, Before::NAME);
    HAS_GROWN.set(false);
    let config = trial.setup.config().map_err(|error| error.to_string())?;
    judge::play(&config, &trial.steps, timeout)?;
    Ok(HAS_GROWN.get())
}

/// Whether the search in `trial` goes another way than under the strategy that never acts.
pub fn steers(mut trial: Trial, timeout: Duration) -> Result<bool, String> {
    // Merely asking a strategy costs ticks, which would move a stop.
    trial.steps.retain(|step| !matches!(step, Step::Stop(_)));
    trial.setup.techniques.clear();
    let config = trial.setup.config().map_err(|error| error.to_string())?;
    let mut passive = config.clone();
    passive.set("strategy", "vanilla").map_err(|error| error.to_string())?;
    let search = |config| {
        let (transcript, run) = judge::play(config, &trial.steps, timeout)?;
        Ok::<_, String>((transcript.answers, run.decisions, run.conflicts))
    };
    Ok(search(&config)? != search(&passive)?)
}

thread_local! {
    static TEMPORARIES_BEFORE: Cell<usize> = const { Cell::new(0) };
    static HAS_GROWN: Cell<bool> = const { Cell::new(false) };
}

bisat_core::options! {
    /// None.
    pub struct NoOptions {}
}

/// A technique that only counts the temporaries, which is what derived clauses start as.
struct Counter<const IS_AFTER: bool>;
type Before = Counter<false>;
type After = Counter<true>;

impl<const IS_AFTER: bool> Plugin for Counter<IS_AFTER> {
    const NAME: &'static str = if IS_AFTER { "conformance_after" } else { "conformance_before" };
    const DESCRIPTION: &'static str = "counts the temporary clauses";
    type Options = NoOptions;

    fn new(_: NoOptions, _: u64) -> Self {
        Self
    }
}

impl<const IS_AFTER: bool> Technique for Counter<IS_AFTER> {
    fn run(&mut self, round: &mut Round) {
        let count = round.temporaries().len();
        if !IS_AFTER {
            TEMPORARIES_BEFORE.set(count);
        } else if count > TEMPORARIES_BEFORE.get() {
            HAS_GROWN.set(true);
        }
    }

    /// Enough never to miss a round.
    fn budget(&self) -> Budget {
        Budget::new(1e6, 1_000_000)
    }
}
