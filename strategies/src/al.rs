//! The paper's AL: each query inprocesses at the assumption level, where the formula is smaller.

use bisat_core::{Advice, Event, Plan, Plugin, Strategy, View};

use crate::no_options::NoOptions;

pub struct Al;

impl Plugin for Al {
    const NAME: &'static str = "al";
    const DESCRIPTION: &'static str = "Inprocesses once the assumptions of a query are propagated";
    type Options = NoOptions;

    fn new(_options: NoOptions, _seed: u64) -> Self {
        Self
    }
}

impl Strategy for Al {
    fn advise(&mut self, event: Event, view: &View) -> Advice {
        match event {
            Event::AssumptionsPropagated => Advice::Inprocess(Plan::at(view.assumption_level())),
            _ => Advice::Search,
        }
    }
}
