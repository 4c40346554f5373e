//! Conflict-driven clause learning. The loop is in `query.rs`, and its larger steps have files.

mod analyze;
mod average;
mod collect;
mod consult;
mod held;
mod learn;
mod mode;
mod model;
mod observers;
mod order;
mod patch;
mod phases;
mod query;
mod reduce;
mod restart;
mod schedule;
mod wander;

pub use model::Model;
pub use observers::{LearnCallback, ProgressCallback};
pub use query::{Outcome, Query};

use self::analyze::Analyzer;
use self::collect::Collector;
use self::held::Held;
use self::mode::Switcher;
use self::observers::Observers;
use self::patch::Patcher;
use self::phases::Phases;
use self::reduce::Reducer;
use self::wander::Wanderer;
use crate::config::SearchOptions;
use crate::engine::{Collection, Engine};
use crate::{Advice, Event, Plan, View};

/// All that the search knows of inprocessing.
pub trait Backtrackable {
    /// Also returns the search ticks of the next checkpoint.
    fn advise(&mut self, event: Event, view: &View) -> (Advice, u64);

    /// The paper's Inprocess, at the current level, on a trail that is propagated without conflict.
    /// Returns false if it has made so much garbage that it wants to go on after a collection.
    fn inprocess(&mut self, engine: &mut Engine, plan: &Plan) -> bool;

    /// The paper's Backtrack. Must follow every backtrack of the trail. Tells whether it has
    /// restored any clause.
    fn backtrack(&mut self, engine: &mut Engine) -> bool;

    /// Lets new and restored clauses in. Must precede every propagation, and is complete unless the
    /// query has been stopped.
    fn repair(&mut self, engine: &mut Engine);

    /// Must follow every garbage collection.
    fn relocate(&mut self, collection: &Collection);
}

/// What the search carries from one query to the next.
pub struct Search {
    pub observers: Observers,
    pub phases: Phases,
    pub held: Held,
    pub model: Model,
    patcher: Patcher,
    modes: Switcher,
    wanderer: Wanderer,
    analyzer: Analyzer,
    reducer: Reducer,
    collector: Collector,
    options: SearchOptions,
}

impl Search {
    pub fn new(options: SearchOptions, seed: u64) -> Self {
        Self {
            observers: Observers::default(),
            phases: Phases::new(&options),
            held: Held::default(),
            model: Model::default(),
            patcher: Patcher::new(options.patch_conflicts),
            modes: Switcher::new(&options),
            wanderer: Wanderer::new(&options, seed),
            analyzer: Analyzer::new(&options),
            reducer: Reducer::new(&options),
            collector: Collector::new(options.collect_words),
            options,
        }
    }
}
