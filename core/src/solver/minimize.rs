//! Makes a core smaller by leaving out one assumption at a time, in very short searches.
//!
//! A refutation blames every assumption that happened to imply one of its literals first, and a
//! core-guided MaxSAT solver pays for each of them in all its later queries. Each refutation without
//! an assumption drops the others that it has not used too (Marques-Silva and Lynce, SAT 2011).

use hashbrown::HashSet;

use super::instance::Instance;
use crate::Answer;

/// Longer searches cost more than they save.
const CONFLICTS: u64 = 10;
const DECISIONS: u64 = 20;
/// What a failed assumption is taken to cost the caller.
const TICKS_PER_ASSUMPTION: u64 = 100;
/// The core counts as minimal after this many attempts in a row that drop nothing.
const PATIENCE: usize = 20;

impl Instance {
    /// Returns a part of `core` that is still one. `query_ticks` is what its refutation took. The
    /// limits are overwritten.
    pub fn minimize(&mut self, core: Vec<i32>, query_ticks: u64, effort: f64) -> Vec<i32> {
        let at_stake = query_ticks + TICKS_PER_ASSUMPTION * core.len() as u64;
        // The next query will have to build the trail again.
        let lost = self.engine.trail.lits().len() as u64;
        let budget = ((effort * at_stake as f64) as u64).saturating_sub(lost);
        let last_tick = self.engine.statistics.ticks.saturating_add(budget);
        let limits = self.engine.limiter.limits.deadline_only();
        let limits = limits.conflicts(CONFLICTS).decisions(DECISIONS);

        let (mut untried, mut kept, mut misses) = (core, Vec::new(), 0);
        // From the last to the first, so that the levels of the others stay.
        while misses < PATIENCE
            && self.engine.statistics.ticks < last_tick
            && let Some(lit) = untried.pop()
        {
            self.engine.limiter.limits = limits.ticks(last_tick - self.engine.statistics.ticks);
            let others = [&untried[..], &kept].concat();
            if self.solve_without_strategy(&others) == Answer::Unsatisfiable {
                (untried, kept) = (among(&untried, &self.failed), among(&kept, &self.failed));
                misses = 0;
            } else {
                kept.push(lit);
                misses += 1;
            }
        }
        [untried, kept].concat()
    }
}

/// Those of `lits` that are in `set`, each once and in their order.
pub(super) fn among(lits: &[i32], set: &[i32]) -> Vec<i32> {
    let mut set: HashSet<i32> = set.iter().copied().collect();
    lits.iter().copied().filter(|lit| set.remove(lit)).collect()
}
