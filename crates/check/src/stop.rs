//! The ways to end work that no solver's limits cover.

use std::time::Instant;

use bisat_core::Interrupter;

#[derive(Clone, Debug, Default)]
pub(crate) struct Stop {
    pub interrupter: Interrupter,
    pub deadline: Option<Instant>,
}

impl Stop {
    pub fn is_due(&self) -> bool {
        self.interrupter.is_set() || self.deadline.is_some_and(|end| Instant::now() >= end)
    }
}
