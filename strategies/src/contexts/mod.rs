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

/// The totals of the solver less those of this context: the queries and the ticks spent in others.
#[derive(Clone, Copy)]
struct Elsewhere(i64, i64);

pub struct ContextPolicy {
    demands: Demands,
    streaks: Streaks,
    growth: Growth,
    /// The state of things when this policy last opened a context.
    last_opened: Option<Elsewhere>,
    /// How often the demand for queries has been doubled, after contexts that were hardly used.
    doublings: u32,
}

impl ContextPolicy {
    pub fn new(demands: Demands) -> Self {
        let (streaks, growth) = Default::default();
        Self { demands, streaks, growth, last_opened: None, doublings: 0 }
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
        let own = query.statistics();
        let now = Elsewhere(
            query.total_queries() as i64 - own.queries as i64,
            query.total_ticks() as i64 - own.ticks as i64,
        );
        let (doublings, missed_ticks) = self.lessons(now);
        let queries = self.demands.queries.saturating_mul(1 << doublings);
        let streaks = self.streaks.note(candidates, query, self.demands.period);
        let copy_ticks = self.demands.copies * query.copy_ticks() as f64;
        let has_lasted = |streak: &Streak, share: f64| {
            let ticks = (own.ticks - streak.first_ticks) as f64;
            // While the formula grows, its new clauses gain most, and the copy only gets dearer.
            let has_grown = 2 * own.clauses > 3 * streak.first_clauses;
            streak.queries >= queries
                && ticks >= share * missed_ticks as f64 / 2.0
                && (ticks >= share * copy_ticks || has_grown)
        };
        if !streaks.iter().any(|(_, streak)| has_lasted(streak, 1.0)) {
            return ContextPlan::Stay;
        }
        // Those that are half way there come along, or each would cause a copy soon after.
        let lasting = streaks.iter().filter(|(_, streak)| has_lasted(streak, 0.5));
        (self.last_opened, self.doublings) = (Some(now), doublings);
        ContextPlan::Open(lasting.map(|&(lit, _)| lit).collect())
    }

    /// What the last context teaches. If it was hardly used, the next needs twice the queries. And the
    /// ticks spent in it were missed here: its learnt clauses went with it. So that a caller with many
    /// contexts in a row does not learn everything again in each, a share of the work stays here.
    fn lessons(&self, now: Elsewhere) -> (u32, u64) {
        let Some(then) = self.last_opened else { return (0, 0) };
        let [queries, ticks] = [now.0 - then.0, now.1 - then.1].map(|span| span.max(0) as u64);
        let has_paid = queries / 2 >= self.demands.queries.saturating_mul(1 << self.doublings);
        (
            if has_paid { self.doublings.saturating_sub(1) } else { (self.doublings + 1).min(32) },
            ticks,
        )
    }
}
