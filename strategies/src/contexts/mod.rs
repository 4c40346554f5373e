//! Decides which assumptions are long-lived enough to be treated as unit clauses.
//!
//! There are two ways to qualify. An assumption has come back often enough, and enough work was done
//! under it to pay for a copy of the solver ([`streaks`]). Or the caller adds assumptions in every query
//! and keeps them, so that the newest can be expected to stay too ([`growth`]).

mod growth;
mod streaks;

use bisat_core::{ContextPlan, NextQuery};

use self::growth::Growth;
use self::streaks::{Streak, Streaks};

/// What an assumption needs, to get a context.
#[derive(Clone, Copy)]
pub struct Demands {
    /// Queries that have had it, at a steady period.
    pub queries: u64,
    /// The longest period: how many sets of assumptions may take turns.
    pub period: u64,
    /// Ticks spent under it, as a multiple of the cost of a copy.
    pub copies: f64,
}

/// Assumptions that are fewer than one in this many of their query are a *minority*.
const MINORITY: usize = 3;
/// Unrelated sets overlap by chance, so a minority needs this many times the queries, in a row.
const MINORITY_PATIENCE: u64 = 8;

/// The totals of the solver less those of this context: what was done in the others.
#[derive(Clone, Copy, Default)]
struct Elsewhere {
    queries: i64,
    ticks: i64,
}

pub struct ContextPolicy {
    demands: Demands,
    streaks: Streaks,
    growth: Growth,
    at_last_query: Elsewhere,
    /// When this policy last opened a context.
    at_last_opening: Option<Elsewhere>,
    /// How often the demand for queries has been doubled, after contexts that were hardly used.
    doublings: u32,
}

impl ContextPolicy {
    pub fn new(demands: Demands) -> Self {
        let (streaks, growth, at_last_query, at_last_opening) = Default::default();
        Self { demands, streaks, growth, at_last_query, at_last_opening, doublings: 0 }
    }

    pub fn plan(&mut self, query: &NextQuery) -> ContextPlan {
        let candidates = if query.reads_cores() { query.selectors() } else { query.assumptions() };
        if candidates.is_empty() {
            return ContextPlan::Stay;
        }
        if !query.is_at_root()
            && !query.has_lost_extension()
            && let Some(newest) = self.growth.predict(candidates)
        {
            return ContextPlan::Extend(newest.to_vec());
        }
        let now = Elsewhere {
            queries: query.total_queries() as i64 - query.statistics().queries as i64,
            ticks: query.total_ticks() as i64 - query.statistics().ticks as i64,
        };
        let (doublings, missed_ticks) = self.lessons(now);
        self.at_last_query = now;
        let mut streaks = self.streaks.note(candidates, query, self.demands.period);
        let queries = self.demands.queries.saturating_mul(1 << doublings);
        let mut lasting = self.lasting(&streaks, query, queries, missed_ticks / 2);
        if !lasting.is_empty() && MINORITY * lasting.len() < candidates.len() {
            let queries = queries.saturating_mul(MINORITY_PATIENCE);
            streaks.retain(|(_, streak)| streak.period == 1);
            lasting = self.lasting(&streaks, query, queries, missed_ticks / 2);
        }
        if lasting.is_empty() {
            return ContextPlan::Stay;
        }
        (self.at_last_opening, self.doublings) = (Some(now), doublings);
        ContextPlan::Open(lasting)
    }

    /// The assumptions that have lasted for so many queries and ticks, and have paid for a copy.
    fn lasting(
        &self,
        streaks: &[(i32, Streak)],
        query: &NextQuery,
        queries: u64,
        ticks: u64,
    ) -> Vec<i32> {
        let own = query.statistics();
        let copy_ticks = self.demands.copies * query.copy_ticks() as f64;
        let has_lasted = |streak: &Streak, share: f64| {
            let spent = (own.ticks - streak.first_ticks) as f64;
            // While the formula grows, its new clauses gain most and the copy only gets dearer.
            // Growth is also evidence of an unrolling, which is worth one query.
            let has_grown = 2 * own.clauses > 3 * streak.first_clauses;
            streak.queries + u64::from(has_grown) >= queries
                && spent >= share * ticks as f64
                && (spent >= share * copy_ticks || has_grown)
        };
        if !streaks.iter().any(|(_, streak)| has_lasted(streak, 1.0)) {
            return Vec::new();
        }
        // Those that are half way there come along, or each would cause a copy soon after.
        streaks.iter().filter(|(_, streak)| has_lasted(streak, 0.5)).map(|&(lit, _)| lit).collect()
    }

    /// What the last context teaches, once the caller has left it. If it was hardly used, the next
    /// needs twice the queries. And the ticks spent in it were missed here, since its learnt clauses
    /// went with it. So that a caller with many contexts in a row does not learn everything again in
    /// each, a share of the work stays here.
    fn lessons(&self, now: Elsewhere) -> (u32, u64) {
        let takes_turns = now.queries > self.at_last_query.queries;
        let Some(then) = self.at_last_opening.filter(|_| !takes_turns) else {
            return (self.doublings, 0);
        };
        let [queries, ticks] =
            [now.queries - then.queries, now.ticks - then.ticks].map(|span| span.max(0) as u64);
        let has_paid = queries / 2 >= self.demands.queries.saturating_mul(1 << self.doublings);
        let doublings =
            if has_paid { self.doublings.saturating_sub(1) } else { self.doublings + 1 };
        (doublings.min(32), ticks)
    }
}
