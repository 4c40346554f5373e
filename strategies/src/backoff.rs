//! Backs off from what has stopped paying: the account of the rounds at one kind of level.
//!
//! A technique whose last round cost too many ticks for each gain earns half as much for the next,
//! or a quarter if it gained nothing. One that paid earns twice as much, up to its full budget. In the
//! same way, rounds that do not pay as a whole come half as often.

use bisat_core::{Level, Plan, Statistics};

const LEAST_EFFORT: f64 = 1.0 / 64.0;
const LONGEST_DELAY: u64 = 64;

#[derive(Clone, Copy, Default)]
struct Tally {
    ticks: u64,
    gain: u64,
}

fn tallies(statistics: &Statistics) -> Vec<Tally> {
    statistics
        .plugins
        .iter()
        .map(|plugin| Tally { ticks: plugin.ticks, gain: plugin.gain })
        .collect()
}

pub struct Backoff {
    ticks_per_gain: u64,
    efforts: Vec<f64>,
    /// A factor for the time between rounds.
    pub delay: u64,
    /// The search ticks at the last round.
    pub last_round: u64,
    /// While a round runs: where the techniques stood before it.
    before: Option<Vec<Tally>>,
}

impl Backoff {
    pub fn new(ticks_per_gain: u64) -> Self {
        Self { ticks_per_gain, efforts: Vec::new(), delay: 1, last_round: 0, before: None }
    }

    pub fn plan(&mut self, level: Level, statistics: &Statistics) -> Plan {
        self.efforts.resize(statistics.plugins.len(), 1.0);
        self.before = Some(tallies(statistics));
        self.last_round = statistics.search_ticks();
        Plan::at(level).efforts(self.efforts.clone())
    }

    /// Judges the round that has just ended, if it was one of this account.
    pub fn review(&mut self, statistics: &Statistics) {
        let Some(before) = self.before.take() else { return };
        let pays = |spent: Tally| spent.ticks <= spent.gain.saturating_mul(self.ticks_per_gain);
        let mut total = Tally { ticks: 1, gain: 0 };
        for ((effort, before), after) in
            self.efforts.iter_mut().zip(before).zip(tallies(statistics))
        {
            let spent = Tally { ticks: after.ticks - before.ticks, gain: after.gain - before.gain };
            let factor = match spent {
                Tally { gain: 0, ticks } if ticks > self.ticks_per_gain => 0.25,
                _ if pays(spent) => 2.0,
                _ => 0.5,
            };
            *effort = (*effort * factor).clamp(LEAST_EFFORT, 1.0);
            total = Tally { ticks: total.ticks + spent.ticks, gain: total.gain + spent.gain };
        }
        self.delay =
            if pays(total) { self.delay / 2 } else { self.delay * 2 }.clamp(1, LONGEST_DELAY);
    }
}
