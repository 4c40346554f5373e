//! The paper's COMB: BASE, which can use the clauses that the assumptions will satisfy, then AL.

use bisat_core::{Advice, Event, Plugin, Strategy, View};

use crate::al::Al;
use crate::base::Base;
use crate::no_options::NoOptions;

pub struct Comb;

impl Plugin for Comb {
    const NAME: &'static str = "comb";
    const DESCRIPTION: &'static str = "Inprocesses at level 0 and again at the assumption level";
    type Options = NoOptions;

    fn new(_options: NoOptions, _seed: u64) -> Self {
        Self
    }
}

impl Strategy for Comb {
    fn advise(&mut self, event: Event, view: &View) -> Advice {
        match event {
            Event::QueryStarted => Base.advise(event, view),
            _ => Al.advise(event, view),
        }
    }
}
