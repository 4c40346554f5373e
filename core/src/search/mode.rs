//! The focused and the stable mode, and when to switch (Oh, SAT 2015; Biere and Fleury, POS 2020).
//!
//! Each mode has a decision order and a restart policy of its own. They take turns, in stretches
//! that grow quadratically. The frequent restarts of the focused mode cost ticks, and pay only if
//! they lower the glue. So with `mode_bias`, it gets less time where they do not, as on random
//! formulas, and more where they do, as on most circuits.

use super::average::Average;
use super::order::{DecisionOrder, Order, Vmtf, Vsids};
use super::restart::{ByGlue, Reluctant, Restarts};
use crate::Statistics;
use crate::config::{Modes, SearchOptions};
use crate::literal::Renumbering;

/// The modes get equal ticks if the stable one has this many times the glue of the focused one.
const EVEN_GLUE_RATIO: f64 = 1.4;
/// The fewest and the most ticks of the stable mode for each of the focused one.
const STABLE_SHARES: (f64, f64) = (0.4, 8.0);

#[derive(Clone)]
pub struct Mode {
    pub order: Order,
    pub restarts: Restarts,
    pub is_stable: bool,
    pub glue: Average,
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
    bias: f64,
}

impl Switcher {
    pub fn new(options: &SearchOptions) -> Self {
        let focused = Mode {
            order: Vmtf::default().into(),
            restarts: ByGlue::new(options.restart_interval, options.restart_margin).into(),
            is_stable: false,
            glue: Average::over(1e4),
        };
        let stable = Mode {
            order: Vsids::new(options.score_decay).into(),
            restarts: Reluctant::new(options.reluctant_interval).into(),
            is_stable: true,
            glue: Average::over(1e4),
        };
        let (mode, standby) = match options.modes {
            Modes::Both => (focused, Some(stable)),
            Modes::Focused => (focused, None),
            Modes::Stable => (stable, None),
        };
        let deadline = Deadline::Conflicts { end: options.mode_interval, start_ticks: 0 };
        Self { mode, standby, deadline, interval: options.mode_interval, bias: options.mode_bias }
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
        self.swap(variables);
        let stretch = unit.saturating_mul((switches / 2 + 1).pow(2)) as f64 * self.favour();
        self.deadline = Deadline::Ticks { end: now.saturating_add(stretch as u64), unit, switches };
    }

    /// A factor for the stretch of the running mode.
    fn favour(&self) -> f64 {
        let Some(other) = &self.standby else { return 1.0 };
        let [focused, stable] =
            if self.mode.is_stable { [other, &self.mode] } else { [&self.mode, other] };
        if focused.glue.value.min(stable.glue.value) < 1.0 {
            return 1.0;
        }
        let share = (EVEN_GLUE_RATIO * focused.glue.value / stable.glue.value).powf(self.bias);
        let share = share.clamp(STABLE_SHARES.0, STABLE_SHARES.1).sqrt();
        if self.mode.is_stable { share } else { 1.0 / share }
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
