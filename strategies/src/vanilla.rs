//! No inprocessing: the baseline of the paper's figures.

use bisat_core::{Advice, Event, Plugin, Strategy, View};

use crate::no_options::NoOptions;

pub struct Vanilla;

impl Plugin for Vanilla {
    const NAME: &'static str = "vanilla";
    const DESCRIPTION: &'static str = "Never inprocesses";
    type Options = NoOptions;

    fn new(_options: NoOptions, _seed: u64) -> Self {
        Self
    }
}

impl Strategy for Vanilla {
    fn advise(&mut self, _event: Event, _view: &View) -> Advice {
        Advice::Search
    }

    fn allows_screening(&self) -> bool {
        false
    }
}
