//! How long each assumption has been coming back.

use bisat_core::NextQuery;
use hashbrown::HashMap;

/// Queries that are noted whatever they cost.
const FREE_QUERIES: u64 = 32;
/// After those, one is noted only once the solver has spent this many ticks for each assumption.
const TICKS_PER_ASSUMPTION: u64 = 200;

#[derive(Clone, Copy)]
pub struct Streak {
    pub queries: u64,
    /// The ticks and the clauses of the context when the streak began.
    pub first_ticks: u64,
    pub first_clauses: u64,
    last_query: u64,
    /// A random assumption comes back now and then too, but not at a steady period.
    period: u64,
}

#[derive(Default)]
pub struct Streaks {
    by_literal: HashMap<i32, Streak>,
    noted: u64,
    skipped: u64,
    last_ticks: u64,
}

impl Streaks {
    /// Takes note of a query, and returns the streaks of its assumptions. Short queries are only
    /// sampled, so that they do not pay for the table; it returns none for the others.
    pub fn note(
        &mut self,
        assumptions: &[i32],
        query: &NextQuery,
        longest_period: u64,
    ) -> Vec<(i32, Streak)> {
        let (first_ticks, first_clauses) = (query.statistics().ticks, query.statistics().clauses);
        let cost = TICKS_PER_ASSUMPTION * assumptions.len() as u64;
        if self.noted >= FREE_QUERIES && first_ticks - self.last_ticks < cost {
            self.skipped += 1;
            return Vec::new();
        }
        (self.noted, self.last_ticks) = (self.noted + 1, first_ticks);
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
}
