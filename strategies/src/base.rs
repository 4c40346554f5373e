//! The paper's BASE: global incremental preprocessing. Each query backtracks to level 0 and
//! inprocesses there, with its assumptions kept from elimination.

use bisat_core::{Advice, Event, Level, Plan, Plugin, Strategy, View};

use crate::no_options::NoOptions;

pub struct Base;

impl Plugin for Base {
    const NAME: &'static str = "base";
    const DESCRIPTION: &'static str = "Inprocesses at level 0 at the start of each query";
    type Options = NoOptions;

    fn new(_options: NoOptions, _seed: u64) -> Self {
        Self
    }
}

impl Strategy for Base {
    fn advise(&mut self, event: Event, _view: &View) -> Advice {
        match event {
            Event::QueryStarted => Advice::Inprocess(Plan::at(Level::ROOT)),
            _ => Advice::Search,
        }
    }
}
