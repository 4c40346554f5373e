//! Unit propagation for the elaborator, where hints do not lead to a conflict.
//!
//! It goes breadth first, so a lemma that follows in a few steps costs little. Clauses are watched only
//! when it next runs, which many never live to see.

use super::assignment::Assignment;
use super::clauses::{Clauses, Place};
use crate::{Lit, LitMap, VarMap};

#[derive(Clone, Copy)]
struct Watch {
    blocker: Lit,
    clause: Place,
}

#[derive(Default)]
pub struct Watches {
    /// A clause is watched on its first two literals.
    lists: LitMap<Vec<Watch>>,
    first_unwatched: Place,
    /// All are false between calls.
    is_needed: VarMap<bool>,
}

impl Watches {
    pub fn grow(&mut self, variables: usize) {
        self.lists.grow(variables);
        self.is_needed.grow(variables);
    }

    /// Must precede a compaction.
    pub fn unwatch_all(&mut self, clauses: &Clauses) {
        let mut clause = Place::default();
        while clause != self.first_unwatched {
            clauses.lits(clause)[..2].iter().for_each(|&lit| self.lists[lit].clear());
            clause = clauses.after(clause);
        }
        self.first_unwatched = Place::default();
    }

    /// Propagates the whole trail, and returns the first false clause.
    pub fn propagate(&mut self, clauses: &mut Clauses, values: &mut Assignment) -> Option<Place> {
        self.watch_new_clauses(clauses);
        let mut next = 0;
        while let Some(&(lit, _)) = values.trail.get(next) {
            next += 1;
            let mut watching = std::mem::take(&mut self.lists[!lit]);
            let mut conflict = None;
            watching.retain_mut(|watch| {
                conflict.is_some()
                    || values.is_true(watch.blocker)
                    || self.visit(!lit, watch, clauses, values, &mut conflict)
            });
            self.lists[!lit] = watching;
            if conflict.is_some() {
                return conflict;
            }
        }
        None
    }

    fn watch_new_clauses(&mut self, clauses: &Clauses) {
        while self.first_unwatched != clauses.end() {
            let clause = self.first_unwatched;
            if let (true, &[first, second, ..]) = (clauses.is_live(clause), clauses.lits(clause)) {
                self.lists[first].push(Watch { blocker: second, clause });
                self.lists[second].push(Watch { blocker: first, clause });
            }
            self.first_unwatched = clauses.after(clause);
        }
    }

    /// Tells whether the clause still watches `falsified`.
    #[inline]
    fn visit(
        &mut self,
        falsified: Lit,
        watch: &mut Watch,
        clauses: &mut Clauses,
        values: &mut Assignment,
        conflict: &mut Option<Place>,
    ) -> bool {
        if !clauses.is_live(watch.clause) {
            return false;
        }
        let lits = clauses.lits_mut(watch.clause);
        let other = if lits[0] == falsified { lits[1] } else { lits[0] };
        watch.blocker = other;
        if values.is_true(other) {
            return true;
        }
        if let Some(at) = (2..lits.len()).find(|&at| !values.is_false(lits[at])) {
            (lits[0], lits[1], lits[at]) = (other, lits[at], falsified);
            self.lists[lits[1]].push(*watch);
            return false;
        }
        if values.is_false(other) {
            *conflict = Some(watch.clause);
        } else {
            values.assign(other, Some(watch.clause));
        }
        true
    }

    /// Fills `chain` with the reasons that the conflict needs, in their order, and the conflict.
    pub fn explain(
        &mut self,
        conflict: Place,
        clauses: &Clauses,
        values: &Assignment,
        chain: &mut Vec<Place>,
    ) {
        chain.clear();
        let mut need = |clause, is_needed: &mut VarMap<bool>| {
            chain.push(clause);
            clauses.lits(clause).iter().for_each(|lit| is_needed[lit.var()] = true);
        };
        need(conflict, &mut self.is_needed);
        for &(lit, reason) in values.trail.iter().rev() {
            if let Some(reason) = reason.filter(|_| self.is_needed[lit.var()]) {
                need(reason, &mut self.is_needed);
            }
        }
        for lit in chain.iter().flat_map(|&clause| clauses.lits(clause)) {
            self.is_needed[lit.var()] = false;
        }
        chain.reverse();
    }
}
