//! Inprocesses wherever the search stands, without a backtrack.
//!
//! It is meant for counting, which never returns to level 0, and asks at each new component. A round
//! there helps only the search below it. So it is due where components of that size have lately
//! taken many times as long as a round, and only while rounds keep eliminating variables.

use bisat_core::{Advice, Event, Level, Plan, Plugin, Statistics, Strategy, View};

bisat_core::options! {
    /// Options of `deep`.
    pub struct DeepOptions {
        /// The most ticks that the rounds may take for each tick of the search. 0 allows none.
        share: f64 = 0.5, 0.0..=1000.0;
        /// A round is due where the search below is expected to take this many times its ticks.
        payback: f64 = 5.0, 0.0..=1_000_000.0;
        /// The share shrinks if rounds eliminate less than this part of a component.
        least_yield: f64 = 0.02, 0.0..=1.0;
        /// Scales the ticks that the techniques earn.
        effort: f64 = 10.0, 0.0..=1000.0;
    }
}

/// Sizes count as alike if they agree in this many bits after their highest.
const SIZE_BITS: u32 = 3;
/// Until a round has been seen, it is expected to take this many walks over its component.
const WALKS_PER_ROUND: f64 = 50.0;
/// Rounds that yield nothing still get this part of the share, so that a change is noticed.
const LEAST_SHARE: f64 = 0.02;

/// A component that the search is still in.
struct Visit {
    level: Level,
    size_class: usize,
    search_ticks: u64,
}

/// The sums over some rounds.
#[derive(Clone, Copy, Default)]
struct Work {
    size: u64,
    ticks: u64,
    removed: u64,
}

impl Work {
    fn so_far(statistics: &Statistics, size: u64) -> Self {
        let removed = statistics.eliminated + statistics.witnessed;
        Self { size, ticks: statistics.inprocessing_ticks, removed }
    }
}

pub struct Deep {
    options: DeepOptions,
    path: Vec<Visit>,
    /// By class of size: a moving average of the search ticks that a component has taken.
    costs: Vec<f64>,
    /// The counters at the start of the running round.
    running: Option<Work>,
    done: Work,
    checkpoint: u64,
}

impl Plugin for Deep {
    const NAME: &'static str = "deep";
    const DESCRIPTION: &'static str =
        "Inprocesses at the current level, where the search below will repay it; for counting";
    type Options = DeepOptions;

    fn new(options: DeepOptions, _seed: u64) -> Self {
        let (path, running, done) = Default::default();
        let checkpoint = if options.share > 0.0 { 0 } else { u64::MAX };
        Self { options, path, costs: vec![0.0; 64 << SIZE_BITS], running, done, checkpoint }
    }
}

impl Deep {
    /// Returns the search ticks that a component of this size is expected to take.
    fn enter(&mut self, view: &View) -> f64 {
        let (level, now) = (view.level(), view.statistics().search_ticks());
        while let Some(left) = self.path.pop_if(|visit| visit.level >= level) {
            let cost = &mut self.costs[left.size_class];
            *cost += ((now - left.search_ticks) as f64 - *cost) / 4.0;
        }
        let size = view.formula_ticks().max(1 << SIZE_BITS);
        let shift = size.ilog2() - SIZE_BITS;
        let size_class = ((shift as usize) << SIZE_BITS) + (size >> shift) as usize;
        self.path.push(Visit { level, size_class, search_ticks: now });
        self.costs[size_class]
    }

    fn is_due(&mut self, view: &View) -> bool {
        let expected = self.enter(view);
        let (Work { size, ticks, removed }, options) = (self.done, &self.options);
        let walks = if size == 0 { WALKS_PER_ROUND } else { ticks as f64 / size as f64 };
        let wanted = options.least_yield * size as f64;
        let success = if removed as f64 >= wanted { 1.0 } else { removed as f64 / wanted };
        let share = options.share * success.powi(2).max(LEAST_SHARE);
        (ticks as f64) < share * view.statistics().search_ticks() as f64
            && expected >= options.payback * walks * view.formula_ticks() as f64
    }
}

impl Strategy for Deep {
    fn advise(&mut self, event: Event, view: &View) -> Advice {
        let now = Work::so_far(view.statistics(), view.formula_ticks());
        // Counted up to the next component, so that undoing and reading the result are included.
        if let Some(start) = self.running.take_if(|_| event == Event::Checkpoint) {
            self.done.size += start.size;
            self.done.ticks += now.ticks - start.ticks;
            self.done.removed += now.removed - start.removed;
        }
        if event != Event::Checkpoint || !self.is_due(view) {
            return Advice::Search;
        }
        self.running = Some(now);
        Advice::Inprocess(Plan::at(view.level()).effort(self.options.effort))
    }

    fn next_checkpoint(&self) -> u64 {
        self.checkpoint
    }
}
