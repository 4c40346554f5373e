//! The solver's counters, and those that a technique names itself.

use super::Round;
use crate::Statistics;

/// Counters.
impl Round<'_> {
    /// The counters so far.
    pub fn statistics(&self) -> &Statistics {
        &self.engine.statistics
    }

    /// Adds to a counter of this technique's own, which starts at 0.
    ///
    /// It shows in [`PluginStatistics::counters`](crate::PluginStatistics::counters), and from
    /// there in `-v`, `--stats` and the report of an experiment. It costs a look-up by name, so
    /// count a hot loop in a local variable and add the sum.
    pub fn tally(&mut self, counter: &str, amount: u64) {
        self.engine.statistics.plugins[self.technique].tally(counter, amount);
    }
}
