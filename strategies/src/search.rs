//! Inprocesses again and again during the search, on a schedule in ticks.
//!
//! A round is due when the search since the last one has cost some multiple of a walk over the
//! formula, so easy queries pay nothing. A round at the assumption level is undone with the
//! assumptions, and is therefore due only once the query itself has lasted that long. With
//! `contexts`, long-lived assumptions become units of a copy of the solver, and rounds under them
//! follow the schedule of level 0.

use bisat_core::{Advice, ContextPlan, Event, Level, NextQuery, Plugin, Strategy, View};

use crate::backoff::Backoff;
use crate::contexts::{ContextPolicy, Demands};

bisat_core::choices! {
    /// Where the rounds take place.
    pub enum Levels {
        /// At level 0.
        Root = "root",
        /// At the assumption level.
        Assumptions = "assumptions",
        /// At both, each on a schedule of its own.
        Both = "both",
    }
}

bisat_core::options! {
    /// Options of `search`.
    pub struct PeriodicOptions {
        /// Where the rounds take place.
        levels: Levels = Levels::Both;
        /// Fewest search ticks between two rounds.
        interval: u64 = 200_000, 1..=1_000_000_000_000;
        /// Fewest search ticks between two rounds, in walks over the formula.
        patience: f64 = 10.0, 0.0..=1_000_000.0;
        /// Fewest search ticks between two rounds, as a share of those of the query so far.
        growth: f64 = 0.2, 0.01..=0.9;
        /// The first ticks of each query count for nothing, up to this many walks over the formula.
        allowance: f64 = 1.0, 0.0..=1_000_000.0;
        /// With `both`: rounds at the assumption level wait this many times as long.
        assumption_delay: f64 = 4.0, 0.01..=1000.0;
        /// A technique or a level has stopped paying when one gain costs more ticks than this.
        ticks_per_gain: u64 = 20_000, 1..=1_000_000_000_000;
        /// Treat long-lived assumptions as unit clauses, in a copy of the solver.
        contexts: bool = false;
        /// With `contexts`: fewest queries that must have had an assumption.
        context_queries: u64 = 3, 1..=1_000_000_000;
        /// With `contexts`: fewest ticks spent under an assumption, as a multiple of the cost of a
        /// copy. Waived if the clauses have grown by half under it.
        context_patience: f64 = 100.0, 0.0..=1_000_000.0;
        /// With `contexts`: how many sets of assumptions may take turns and still count as long-lived.
        context_period: u64 = 2, 1..=64;
    }
}

pub struct Periodic {
    options: PeriodicOptions,
    global: Backoff,
    conditional: Backoff,
    contexts: Option<ContextPolicy>,
    has_started: bool,
    query_start: u64,
    checkpoint: u64,
}

impl Plugin for Periodic {
    const NAME: &'static str = "search";
    const DESCRIPTION: &'static str = "Inprocesses repeatedly during long queries, while it pays";
    type Options = PeriodicOptions;

    fn new(options: PeriodicOptions, _seed: u64) -> Self {
        let [global, conditional] = [(); 2].map(|()| Backoff::new(options.ticks_per_gain));
        let demands = Demands {
            queries: options.context_queries,
            period: options.context_period,
            copies: options.context_patience,
        };
        let contexts = options.contexts.then(|| ContextPolicy::new(demands));
        Self {
            options,
            global,
            conditional,
            contexts,
            has_started: false,
            query_start: 0,
            checkpoint: 0,
        }
    }
}

impl Periodic {
    /// The search ticks at which the next round is due, at level 0 and at the assumption level.
    fn due(&self, view: &View) -> (u64, u64) {
        let options = &self.options;
        let least = (options.interval as f64).max(options.patience * view.formula_ticks() as f64);
        let after = |last: u64, delay: f64| {
            let grown = options.growth * last.saturating_sub(self.query_start) as f64;
            last.saturating_add(1 + (least.max(grown) * delay) as u64)
        };
        let global = after(self.global.last_round, self.global.delay as f64);
        let since = self.conditional.last_round.max(self.query_start);
        let delay = self.conditional.delay as f64;
        match options.levels {
            _ if view.assumption_level() == Level::ROOT => (global, u64::MAX),
            Levels::Root => (global, u64::MAX),
            Levels::Assumptions => (u64::MAX, after(since, delay)),
            Levels::Both => (global, after(since, delay * options.assumption_delay)),
        }
    }
}

impl Strategy for Periodic {
    fn advise(&mut self, event: Event, view: &View) -> Advice {
        let statistics = view.statistics();
        let now = statistics.search_ticks();
        match event {
            Event::QueryStarted => {
                if !std::mem::replace(&mut self.has_started, true) && statistics.queries > 1 {
                    // This is a new context. The work before it earns no round here.
                    (self.global.last_round, self.query_start) = (now, now);
                }
                let allowance = self.options.allowance * view.formula_ticks() as f64;
                let since = self.global.last_round.max(self.query_start);
                self.global.last_round += (now - since).min(allowance as u64);
                self.query_start = now;
            }
            Event::Inprocessed => {
                self.global.review(statistics);
                self.conditional.review(statistics);
            }
            _ => {}
        }
        let (global, conditional) = self.due(view);
        self.checkpoint = global.min(conditional);
        if now >= global {
            Advice::Inprocess(self.global.plan(Level::ROOT, statistics))
        } else if now >= conditional {
            Advice::Inprocess(self.conditional.plan(view.assumption_level(), statistics))
        } else {
            Advice::Search
        }
    }

    fn plan_context(&mut self, query: &NextQuery) -> ContextPlan {
        self.contexts.as_mut().map_or(ContextPlan::Stay, |policy| policy.plan(query))
    }

    fn next_checkpoint(&self) -> u64 {
        self.checkpoint
    }
}
