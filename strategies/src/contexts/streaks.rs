//! How long each assumption has been coming back.

use bisat_core::NextQuery;
use hashbrown::HashMap;

/// So that short queries do not pay for the table, it follows them in bursts of this many.
const BURST: u64 = 64;
/// The next burst waits until the solver has spent this many ticks for each look-up of the last.
const TICKS_PER_LOOKUP: u64 = 200;

#[derive(Clone, Copy)]
pub struct Streak {
    pub queries: u64,
    /// The ticks and the clauses of the context when the streak began.
    pub first_ticks: u64,
    pub first_clauses: u64,
    last_query: u64,
    /// A random assumption comes back now and then too, but not at a steady period.
    pub period: u64,
}

#[derive(Default)]
pub struct Streaks {
    by_literal: HashMap<i32, Streak>,
    noted: u64,
    skipped: u64,
    is_pausing: bool,
    /// The ticks at which the last burst will be paid for.
    paid_at: u64,
}

impl Streaks {
    /// Takes note of a query, and returns the streaks of its assumptions; none between two bursts.
    pub fn note(
        &mut self,
        assumptions: &[i32],
        query: &NextQuery,
        longest_period: u64,
    ) -> Vec<(i32, Streak)> {
        let (first_ticks, first_clauses) = (query.statistics().ticks, query.statistics().clauses);
        if self.noted.is_multiple_of(BURST) && !self.start_burst(first_ticks) {
            return Vec::new();
        }
        self.noted += 1;
        self.paid_at += TICKS_PER_LOOKUP * assumptions.len() as u64;
        let now = query.total_queries() - self.skipped;
        if self.by_literal.len() > 4 * (longest_period as usize * assumptions.len() + 64) {
            self.by_literal.retain(|_, streak| now - streak.last_query <= longest_period);
            self.by_literal.shrink_to(2 * self.by_literal.len());
        }
        let new = Streak { queries: 1, first_ticks, first_clauses, last_query: now, period: 0 };
        let advance = |&lit: &i32| {
            let streak = self.by_literal.entry(lit).or_insert(new);
            let period = now - streak.last_query;
            if period > 0 {
                let goes_on =
                    period == streak.period || streak.queries == 1 && period <= longest_period;
                let next =
                    Streak { queries: streak.queries + 1, last_query: now, period, ..*streak };
                *streak = if goes_on { next } else { new };
            }
            (lit, *streak)
        };
        assumptions.iter().map(advance).collect()
    }

    /// Tells whether it is time. Only an assumption that was in every query for a while keeps its
    /// streak through a pause; with gaps unseen, others would seem steadier than they are.
    fn start_burst(&mut self, ticks: u64) -> bool {
        if ticks < self.paid_at {
            self.skipped += 1;
            self.is_pausing = true;
            return false;
        }
        if std::mem::take(&mut self.is_pausing) {
            self.by_literal.retain(|_, streak| streak.period == 1 && streak.queries >= BURST / 2);
        }
        self.paid_at = ticks;
        true
    }
}
