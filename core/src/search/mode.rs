//! The focused and the stable mode, and when to switch (Oh, SAT 2015; Biere and Fleury, POS 2020).
//!
//! Each mode has a decision order and a restart policy of its own. They get equal ticks, in
//! stretches that grow quadratically.

use super::order::{DecisionOrder, Order, Vmtf, Vsids};
use super::restart::{ByGlue, Reluctant, Restarts};
use crate::Statistics;
use crate::config::{Modes, SearchOptions};
use crate::literal::Renumbering;

#[derive(Clone)]
pub struct Mode {
    pub order: Order,
    pub restarts: Restarts,
    pub is_stable: bool,
}

#[derive(Clone)]
enum Deadline {
    /// The first stretch, which began at these ticks, ends at this conflict.
    Conflicts {
        end: u64,
        start_ticks: u64,
    },
    Ticks {
        end: u64,
        unit: u64,
        switches: u64,
    },
}

#[derive(Clone)]
pub struct Switcher {
    pub mode: Mode,
    standby: Option<Mode>,
    deadline: Deadline,
    interval: u64,
}

impl Switcher {
    pub fn new(options: &SearchOptions) -> Self {
        let focused = Mode {
            order: Vmtf::default().into(),
            restarts: ByGlue::new(options.restart_interval, options.restart_margin).into(),
            is_stable: false,
        };
        let stable = Mode {
            order: Vsids::new(options.score_decay).into(),
            restarts: Reluctant::new(options.reluctant_interval).into(),
            is_stable: true,
        };
        let (mode, standby) = match options.modes {
            Modes::Both => (focused, Some(stable)),
            Modes::Focused => (focused, None),
            Modes::Stable => (stable, None),
        };
        let deadline = Deadline::Conflicts { end: options.mode_interval, start_ticks: 0 };
        Self { mode, standby, deadline, interval: options.mode_interval }
    }

    /// Each query begins in focused mode, with short stretches.
    pub fn start_query(&mut self, statistics: &Statistics, variables: usize) {
        if self.mode.is_stable {
            self.swap(variables);
        }
        let end = statistics.conflicts + self.interval;
        self.deadline = Deadline::Conflicts { end, start_ticks: statistics.search_ticks() };
    }

    #[inline]
    pub fn is_due(&self, statistics: &Statistics) -> bool {
        let has_passed = match self.deadline {
            Deadline::Conflicts { end, .. } => statistics.conflicts >= end,
            Deadline::Ticks { end, .. } => statistics.search_ticks() > end,
        };
        has_passed && self.standby.is_some()
    }

    pub fn switch(&mut self, statistics: &Statistics, variables: usize) {
        let now = statistics.search_ticks();
        let (unit, switches) = match self.deadline {
            Deadline::Conflicts { start_ticks, .. } => (now - start_ticks, 1),
            Deadline::Ticks { unit, switches, .. } => (unit, switches + 1),
        };
        let end = now.saturating_add(unit.saturating_mul((switches / 2 + 1).pow(2)));
        self.deadline = Deadline::Ticks { end, unit, switches };
        self.swap(variables);
    }

    /// The order on standby gets the new variables only now, which easy queries never pay for.
    fn swap(&mut self, variables: usize) {
        if let Some(standby) = &mut self.standby {
            std::mem::swap(&mut self.mode, standby);
            self.mode.order.grow(variables);
            self.mode.order.resume();
        }
    }

    pub fn renumber(&mut self, renumbering: &Renumbering) {
        for mode in std::iter::once(&mut self.mode).chain(&mut self.standby) {
            mode.order.renumber(renumbering);
        }
    }
}
