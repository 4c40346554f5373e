//! Trial decisions above the level of a round, and the clauses that explain their outcome.

use super::Round;
use crate::engine::Reason;
use crate::{Level, Lit};

/// Probing. Anything that changes the formula, or takes an agenda, undoes all probes first.
impl Round<'_> {
    /// Decides an open literal and propagates. Returns false on a conflict; then
    /// [`explain_conflict`](Self::explain_conflict) tells why, and the probe must be undone.
    ///
    /// Call [`propagate`](Self::propagate) before the first probe and after any change.
    pub fn probe(&mut self, lit: Lit) -> bool {
        if self.probe_conflict.is_some() || !self.is_open(lit.var()) || !self.engine.is_propagated()
        {
            self.reject(format!(
                "probed {}, which is not open, or before propagation",
                self.external(lit)
            ));
            return true;
        }
        self.space.index.purge_temporaries(self.engine);
        self.engine.trail.decide(lit);
        self.probe_conflict = self.engine.propagate();
        self.probe_conflict.is_none()
    }

    /// The number of probes in force.
    #[inline]
    pub fn probe_depth(&self) -> usize {
        self.engine.trail.level().index() - self.level.index()
    }

    /// Undoes all but the first `depth` probes.
    #[inline]
    pub fn unprobe(&mut self, depth: usize) {
        if depth < self.probe_depth() {
            self.engine.backtrack(Level::new(self.level.index() + depth), |_| {});
            self.probe_conflict = None;
        }
    }

    /// The literals that the last probe has assigned, starting with itself.
    pub fn probed_literals(&self) -> &[Lit] {
        let trail = &self.engine.trail;
        if self.probe_depth() == 0 { &[] } else { &trail.lits()[trail.start_of(trail.level())..] }
    }

    /// After a failed probe, a clause that [`derive`](crate::ClauseOwner::derive) accepts: the
    /// negated probes that the conflict needs, and the false literals of the trail that it used.
    pub fn explain_conflict(&mut self) -> Option<Vec<Lit>> {
        let conflict = self.literals(self.probe_conflict?).to_vec();
        Some(self.engine.resolve_down_to(&conflict, self.level))
    }

    /// The same for a literal that the probes imply. The clause has the literal too.
    pub fn explain(&mut self, lit: Lit) -> Option<Vec<Lit>> {
        let is_implied = self.value(lit) == Some(true)
            && self.engine.trail.level_of(lit) > self.level
            && self.engine.trail.assignment(lit.var()).reason() != Reason::None;
        let mut clause = is_implied.then(|| self.engine.resolve_down_to(&[!lit], self.level))?;
        clause.push(lit);
        Some(clause)
    }

    /// Replaces the literals of a clause that are false under the round's trail, other than those
    /// in `keep`, by the negated decisions that imply them, if those are fewer.
    pub fn shorten_conditions(&mut self, lits: &mut Vec<Lit>, keep: &[Lit]) {
        let is_condition = |lit: &Lit| {
            self.value(*lit) == Some(false)
                && self.engine.trail.level_of(*lit) <= self.level
                && !keep.contains(lit)
        };
        let (conditions, mut rest): (Vec<Lit>, Vec<Lit>) =
            lits.iter().partition(|l| is_condition(l));
        self.spend(conditions.len() * keep.len() / 16);
        if conditions.len() > 1 {
            let decisions = self.engine.resolve_down_to(&conditions, Level::ROOT);
            if decisions.len() < conditions.len() {
                rest.extend(decisions);
                rest.sort_unstable();
                rest.dedup();
                *lits = rest;
            }
        }
    }
}
