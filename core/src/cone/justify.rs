//! Finds a clause that the model still needs a literal of. If there is none, the trail is a model.
//!
//! The value of a defined variable is *justified* when each clause of its definition that this value
//! does not satisfy has a true input. A given clause needs a true literal, or one that its rest value
//! will make true. All other defined variables can then be computed from the free ones.

use super::search::Search;
use super::trail::{FALSE, TRUE};
use crate::Lit;

impl Search {
    /// A literal to decide. Propagation has ended without a conflict.
    pub(super) fn next_justification(&mut self) -> Option<Lit> {
        while let Some(&lit) = self.trail.lits.get(self.trail.justified.lits) {
            let decision =
                if self.given.is_rest[!lit] { self.support(!lit) } else { self.justify(lit) };
            if decision.is_some() {
                return decision;
            }
            self.trail.justified.lits += 1;
        }
        while let Some(&clause) = self.given.unsupported.get(self.trail.justified.clauses) {
            self.statistics.ticks += 1;
            if self.store.arena.layer(clause) >= self.layer
                && let Some(decision) = self.choose(self.store.arena.lits(clause))
            {
                return Some(decision);
            }
            self.trail.justified.clauses += 1;
        }
        self.constraint.and_then(|clause| self.choose(self.store.arena.lits(clause)))
    }

    #[inline]
    fn justify(&mut self, lit: Lit) -> Option<Lit> {
        if self.store.arena.defines(self.trail.assignments[lit.var()].reason, lit.var()) {
            return None;
        }
        self.statistics.ticks += 1;
        self.definitions.needs(lit).find_map(|inputs| self.choose(inputs))
    }

    /// Finds other support for the clauses that rested on a literal that is now false.
    fn support(&mut self, falsified: Lit) -> Option<Lit> {
        let mut list = std::mem::take(&mut self.given.supported[falsified]);
        let (values, is_rest) = (&self.trail.values, &self.given.is_rest);
        let (mut next, mut decision) = (0, None);
        self.statistics.ticks += list.len() as u64 / 8;
        while let Some(watch) = list.get_mut(next).filter(|_| decision.is_none()) {
            next += 1;
            if (values[watch.blocker] == TRUE) | watch.is_below(self.layer) {
                continue;
            }
            self.statistics.ticks += 1;
            let lits = self.store.arena.lits(watch.clause);
            let helps = |&&lit: &&Lit| values[lit] == TRUE || values[lit] != FALSE && is_rest[lit];
            match lits.iter().find(helps) {
                Some(&lit) if is_rest[lit] => {
                    self.given.supported[lit].push(*watch);
                    next -= 1;
                    list.swap_remove(next);
                }
                Some(&lit) => watch.blocker = lit,
                None => decision = self.choose(lits),
            }
        }
        self.given.supported[falsified] = list;
        decision
    }

    /// The best open literal, unless one is true.
    #[inline]
    fn choose(&self, lits: &[Lit]) -> Option<Lit> {
        if lits.iter().any(|&lit| self.trail.values[lit] == TRUE) {
            return None;
        }
        let open = lits.iter().copied().filter(|&lit| self.trail.values[lit] != FALSE);
        Some(
            open.min_by_key(|&lit| self.order.reluctance(lit))
                .expect("propagation has met no conflict"),
        )
    }
}
