//! Conflict-driven clause learning. The loop is in `query.rs`, and its larger steps have files.

mod analyze;
mod average;
mod collect;
mod consult;
mod external;
mod held;
mod heuristics;
mod learn;
mod mode;
mod model;
mod observers;
mod order;
mod patch;
mod phases;
mod query;
mod random;
mod reduce;
mod restart;
mod schedule;
mod steering;

pub use heuristics::Heuristics;
pub use model::Model;
pub use observers::{LearnCallback, ProgressCallback};
pub use query::{Outcome, Query};
pub use steering::{Role, Steering};

use self::analyze::Analyzer;
use self::collect::Collector;
use self::held::Held;
use self::mode::Switcher;
use self::observers::Observers;
use self::patch::Patcher;
use self::phases::Phases;
use self::random::RandomDecisions;
use self::reduce::Reducer;
use crate::config::SearchOptions;
use crate::protocol::Backtrackable;

/// What the search carries from one query to the next.
#[derive(Clone)]
pub struct SearchState {
    pub observers: Observers,
    pub phases: Phases,
    pub held: Held,
    pub model: Model,
    patcher: Patcher,
    modes: Switcher,
    random: RandomDecisions,
    analyzer: Analyzer,
    reducer: Reducer,
    pub collector: Collector,
    options: SearchOptions,
}

impl SearchState {
    pub fn new(options: SearchOptions, seed: u64) -> Self {
        Self {
            observers: Observers::default(),
            phases: Phases::new(&options),
            held: Held::default(),
            model: Model::default(),
            patcher: Patcher::new(options.patch_conflicts),
            modes: Switcher::new(&options),
            random: RandomDecisions::new(&options, seed),
            analyzer: Analyzer::new(&options),
            reducer: Reducer::new(&options),
            collector: Collector::new(options.collect_words),
            options,
        }
    }
}
