//! The paper's DYN: starts as AL, measures how much conditional work that finds, and then settles.
//!
//! With a small measure M, AL is cheap and stays. With a medium one its overhead does not pay, and
//! BASE takes over. With a large one inprocessing is worth more effort, and COMB does.

use bisat_core::{Advice, Event, Note, Plugin, Statistics, Strategy, View};

use crate::al::Al;
use crate::base::Base;
use crate::comb::Comb;

bisat_core::choices! {
    /// The paper's two definitions of M.
    pub enum Measure {
        /// Conditional selfsumptions for each inprocessing.
        Selfsumptions = "selfsumptions",
        /// Restored clauses for each conflict.
        Restorations = "restorations",
    }
}

bisat_core::options! {
    /// Options of `dyn`.
    pub struct DynOptions {
        /// Choose for good after this many conflicts.
        decide_after_conflicts: u64 = 10_000, 0..=1_000_000_000_000;
        /// Conditional selfsumptions per inprocessing, or restorations per conflict.
        measure: Measure = Measure::Selfsumptions;
        /// Switch to `base` if the measure is at least this.
        base_threshold: f64 = 200.0, 0.0..=1e12;
        /// Switch to `comb` if the measure is at least this.
        comb_threshold: f64 = 3000.0, 0.0..=1e12;
    }
}

struct Choice {
    name: &'static str,
    measure: f64,
}

pub struct Dyn {
    options: DynOptions,
    strategy: Box<dyn Strategy>,
    choice: Option<Choice>,
}

impl Plugin for Dyn {
    const NAME: &'static str = "dyn";
    const DESCRIPTION: &'static str =
        "Starts as al, then chooses al, base or comb by the work it saw";
    type Options = DynOptions;

    fn new(options: DynOptions, _seed: u64) -> Self {
        Self { options, strategy: Box::new(Al), choice: None }
    }
}

impl Dyn {
    fn measure(&self, statistics: &Statistics) -> f64 {
        let (work, occasions) = match self.options.measure {
            Measure::Selfsumptions => {
                (statistics.conditional_selfsumptions, statistics.inprocessings)
            }
            Measure::Restorations => (statistics.restored, statistics.conflicts),
        };
        work as f64 / occasions.max(1) as f64
    }

    fn choose(&self, statistics: &Statistics) -> Option<(Choice, Box<dyn Strategy>)> {
        let measure = self.measure(statistics);
        let (name, strategy): (_, Box<dyn Strategy>) = match measure {
            _ if statistics.conflicts < self.options.decide_after_conflicts => return None,
            _ if measure >= self.options.comb_threshold => (Comb::NAME, Box::new(Comb)),
            _ if measure >= self.options.base_threshold => (Base::NAME, Box::new(Base)),
            _ => (Al::NAME, Box::new(Al)),
        };
        Some((Choice { name, measure }, strategy))
    }
}

impl Strategy for Dyn {
    fn advise(&mut self, event: Event, view: &View) -> Advice {
        // A choice could change nothing before the next query.
        if event == Event::QueryStarted
            && self.choice.is_none()
            && let Some((choice, strategy)) = self.choose(view.statistics())
        {
            (self.choice, self.strategy) = (Some(choice), strategy);
        }
        self.strategy.advise(event, view)
    }

    fn notes(&self, statistics: &Statistics) -> Vec<(&'static str, Note)> {
        let pending = self.choose(statistics).map(|(choice, _)| choice);
        let (name, measure) = match self.choice.as_ref().or(pending.as_ref()) {
            Some(choice) => (choice.name, choice.measure),
            None => ("undecided", self.measure(statistics)),
        };
        vec![("measure", Note::Number(measure)), ("choice", Note::Text(name.into()))]
    }
}
