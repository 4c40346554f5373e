//! Inprocesses at the assumption level in the middle of the search, at ever longer intervals.

use bisat::{Advice, Event, Plan, Plugin, Strategy, View};

bisat::options! {
    /// Options of `geometric`.
    pub struct Options {
        /// Ticks of search before the first round.
        first_interval: u64 = 100_000, 1..=1_000_000_000;
        /// Each interval is this many times the last. It must grow: a round backtracks, so one
        /// after every step would keep the search from getting anywhere.
        growth: f64 = 1.5, 1.1..=10.0;
    }
}

pub struct Geometric {
    growth: f64,
    interval: u64,
    due: u64,
}

impl Plugin for Geometric {
    const NAME: &'static str = "geometric";
    const DESCRIPTION: &'static str = "inprocesses at the assumption level, ever more rarely";
    type Options = Options;

    fn new(Options { first_interval, growth }: Options, _seed: u64) -> Self {
        Self { growth, interval: first_interval, due: first_interval }
    }
}

impl Strategy for Geometric {
    fn advise(&mut self, event: Event, view: &View) -> Advice {
        if event != Event::Checkpoint {
            return Advice::Search;
        }
        self.interval = (self.interval as f64 * self.growth).ceil() as u64;
        self.due = view.statistics().search_ticks().saturating_add(self.interval);
        Advice::Inprocess(Plan::at(view.assumption_level()))
    }

    fn next_checkpoint(&self) -> u64 {
        self.due
    }
}
