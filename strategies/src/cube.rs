//! Inprocessing above the assumption level: holds the most active decisions for a stretch of the
//! search, simplifies under them, and lets go when they are refuted or the stretch ends.
//!
//! Between two cubes the search is free, and simplifies at level 0 as `search` does. A refuted cube
//! makes the next one shorter, and one that outlasts its stretch makes it longer.

use bisat_core::{Advice, Event, Note, Plugin, Statistics, Strategy, View};

use crate::backoff::Backoff;
use crate::search::{Levels, Periodic, PeriodicOptions};

bisat_core::options! {
    /// Options of `cube`.
    pub struct CubeOptions {
        /// The most decisions in a cube.
        max_size: u32 = 6, 1..=1000;
        /// Fewest search ticks in a stretch.
        interval: u64 = 2_000_000, 1..=1_000_000_000_000;
        /// Fewest search ticks in a stretch, in walks over the formula.
        patience: f64 = 40.0, 0.0..=1_000_000.0;
        /// The length of a free stretch, in stretches with a cube.
        pause: f64 = 2.0, 0.1..=1000.0;
    }
}

pub struct Cube {
    options: CubeOptions,
    between_cubes: Periodic,
    backoff: Backoff,
    size: usize,
    is_holding: bool,
    query_start: u64,
    /// The search ticks at which the stretch ends, be it free or held.
    end: u64,
    held: u64,
    refuted: u64,
}

impl Plugin for Cube {
    const NAME: &'static str = "cube";
    const DESCRIPTION: &'static str =
        "Holds a few decisions for a stretch, and inprocesses under them";
    type Options = CubeOptions;

    fn new(options: CubeOptions, seed: u64) -> Self {
        let global = PeriodicOptions { levels: Levels::Root, ..PeriodicOptions::default() };
        Self {
            options,
            between_cubes: Periodic::new(global, seed),
            backoff: Backoff::new(global.ticks_per_gain),
            size: (options.max_size as usize).div_ceil(2),
            is_holding: false,
            query_start: 0,
            end: 0,
            held: 0,
            refuted: 0,
        }
    }
}

impl Cube {
    /// Stretches grow with the query, so that the free search is never cut short for good.
    fn begin_stretch(&mut self, view: &View, is_holding: bool) {
        let now = view.statistics().search_ticks();
        let least =
            (self.options.interval as f64).max(self.options.patience * view.formula_ticks() as f64);
        let length = least.max((now - self.query_start) as f64 / 16.0);
        let factor = if is_holding { 1.0 } else { self.options.pause * self.backoff.delay as f64 };
        self.end = now.saturating_add(1 + (length * factor) as u64);
        self.is_holding = is_holding;
    }
}

impl Strategy for Cube {
    fn advise(&mut self, event: Event, view: &View) -> Advice {
        let now = view.statistics().search_ticks();
        match event {
            Event::QueryStarted => {
                self.query_start = now;
                self.begin_stretch(view, false);
            }
            Event::CubePropagated => {
                return Advice::Inprocess(self.backoff.plan(view.level(), view.statistics()));
            }
            Event::Inprocessed => self.backoff.review(view.statistics()),
            Event::CubeRefuted => {
                self.refuted += 1;
                self.size = (self.size - 1).max(1);
                self.begin_stretch(view, false);
            }
            Event::Checkpoint if now >= self.end && self.is_holding => {
                self.size = (self.size + 1).min(self.options.max_size as usize);
                self.begin_stretch(view, false);
                return Advice::Hold(Vec::new());
            }
            Event::Checkpoint if now >= self.end => {
                self.held += 1;
                self.begin_stretch(view, true);
                return Advice::Hold(view.most_active(self.size));
            }
            _ => {}
        }
        if self.is_holding { Advice::Search } else { self.between_cubes.advise(event, view) }
    }

    fn next_checkpoint(&self) -> u64 {
        if self.is_holding { self.end } else { self.end.min(self.between_cubes.next_checkpoint()) }
    }

    fn notes(&self, _statistics: &Statistics) -> Vec<(&'static str, Note)> {
        vec![
            ("cubes", Note::Number(self.held as f64)),
            ("refuted_cubes", Note::Number(self.refuted as f64)),
        ]
    }
}
