//! Repair: lets incoming clauses into the search, once they mention no eliminated variable.
//!
//! An eliminated variable has a *record* of the clauses that it took along, and records are numbered
//! in elimination order. In that order, each variable that an incoming clause mentions is eliminated
//! again or reintroduced (lines 2 to 4 of Algorithm 3 in Nadel, SAT 2026; Nadel, Ryvchin and
//! Strichman, SAT 2012). Both can bring more incoming clauses, but only with variables that come
//! later. The old resolvents always stay.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::resolve::resolve;
use super::saved::SavedClause;
use super::{Incoming, Kind, Ownership};
use crate::engine::Engine;
use crate::engine::clause::Header;
use crate::engine::slots::Slot;

/// When a variable is eliminated again rather than reintroduced.
#[derive(Clone, Copy)]
pub struct RepairBounds {
    /// The most clauses, saved and new, that the variable may have.
    pub clauses: usize,
    /// The most literals in a new resolvent.
    pub resolvent_size: usize,
    /// After this many reintroductions, a variable is spared for a while.
    pub reintroductions: u32,
}

/// Clauses that come in between two looks at the limits.
const BATCH: usize = 1 << 20;

/// The incoming clauses that have been looked at, by their numbers.
#[derive(Default)]
struct Routes {
    /// Each clause that has eliminated variables, after the earliest of their records.
    blocked: BinaryHeap<Reverse<(u32, u32)>>,
    /// Those that have none, and may enter the search.
    clear: Vec<u32>,
}

impl Ownership {
    #[inline]
    pub fn needs_repair(&self) -> bool {
        self.incoming.len() > 0 || self.incoming.fresh_count() > 0
    }

    /// If the query is stopped, the rest goes on waiting after at least one batch has come in.
    pub fn repair(&mut self, engine: &mut Engine) {
        self.incoming.age_fresh_variables(engine);
        let mut routes = Routes::default();
        let mut newcomers = Vec::new();
        let mut routed = 0;
        loop {
            if routes.clear.len() >= BATCH {
                self.admit(engine, &std::mem::take(&mut routes.clear));
                if engine.is_stopped() {
                    return;
                }
            } else if routed < self.incoming.len() {
                self.route(engine, routed, &mut routes);
                routed += 1;
            } else if let Some(&Reverse((record, _))) = routes.blocked.peek() {
                while let Some(&Reverse((_, clause))) =
                    routes.blocked.peek().filter(|top| top.0.0 == record)
                {
                    routes.blocked.pop();
                    newcomers.push(clause as usize);
                }
                if !self.reeliminate(engine, record, &newcomers) {
                    self.comebacks.note(self.saved.var(record));
                    self.reintroduce(engine, self.saved.var(record));
                    newcomers.iter().for_each(|&clause| self.route(engine, clause, &mut routes));
                }
                newcomers.clear();
            } else {
                self.admit(engine, &routes.clear);
                self.incoming.clear();
                return self.tidy_saved(engine);
            }
        }
    }

    /// Files a clause as blocked or clear. A variable that was only set aside comes back at once.
    #[inline]
    fn route(&mut self, engine: &mut Engine, clause: usize, routes: &mut Routes) {
        if !self.incoming.is_present(clause) {
            return;
        }
        self.protect_incoming(engine, clause);
        // Most clauses have neither, and are read only once.
        let (mut has_fixed, mut has_eliminated) = (false, false);
        for &lit in self.incoming.lits(clause) {
            let slot = engine.variables.slots.get(lit);
            has_fixed |= engine.fixed_value_in(slot, lit).is_some();
            has_eliminated |= matches!(slot, Slot::Eliminated(_));
        }
        if has_fixed && !self.incoming.simplify(engine, clause) {
            return;
        }
        if !has_eliminated {
            return routes.clear.push(clause as u32);
        }
        let mut first = u32::MAX;
        for at in 0..self.incoming.lits(clause).len() {
            let lit = self.incoming.lits(clause)[at];
            if let Slot::Eliminated(record) = engine.variables.slots.get(lit) {
                match self.saved.kind(record) {
                    Kind::SetAside => self.reintroduce(engine, lit),
                    _ => first = first.min(record),
                }
            }
        }
        match first {
            u32::MAX => routes.clear.push(clause as u32),
            record => routes.blocked.push(Reverse((record, clause as u32))),
        }
    }

    /// If the variable is eliminated, its saved clauses come in again, each with the rank that it had.
    pub fn reintroduce(&mut self, engine: &mut Engine, var: i32) {
        let Slot::Eliminated(record) = engine.variables.slots.get(var) else { return };
        match self.saved.kind(record) {
            Kind::SetAside => engine.statistics.woken += 1,
            _ => engine.statistics.reintroduced += 1,
        }
        for clause in self.saved.clauses(record) {
            self.incoming.push(clause.lits(), clause.rank());
        }
        self.saved.vacate(record);
        engine.variables.slots.set(var, Slot::Idle);
    }

    /// Adds the incoming clauses `newcomers` to the record, and their resolvents to the incoming. Returns
    /// false, with nothing changed, if the variable is frozen or that would exceed the bounds.
    fn reeliminate(&mut self, engine: &mut Engine, record: u32, newcomers: &[usize]) -> bool {
        let var = self.saved.var(record);
        let total = newcomers.len() + self.saved.clauses(record).count();
        debug_assert_eq!(self.saved.kind(record), Kind::Resolved);
        if total > self.bounds.clauses || engine.variables.slots.is_frozen(var) {
            return false;
        }
        let Some(resolvents) = self.new_resolvents(engine, record, newcomers, total) else {
            return false;
        };
        for &clause in newcomers {
            let rank = self.incoming.rank(clause);
            let lits = self.incoming.lits(clause).iter().copied();
            self.saved.push(record, lits, SavedClause::tag(rank, false));
            self.note_saved_deputy(var, rank);
            self.incoming.remove(clause);
        }
        for resolvent in 0..resolvents.len() {
            let lits = resolvents.lits(resolvent).iter().copied();
            engine.proof.lemma(lits.clone());
            self.incoming.push(lits, resolvents.rank(resolvent));
        }
        engine.statistics.reeliminated += 1;
        true
    }

    /// Resolves the newcomers with the saved clauses and with each other. If the variable has a
    /// definition, the resolvents with that imply all others. Only level 0 may satisfy one, since it
    /// has to outlast the trail. `None` if there are more than `most`, or one is too long.
    fn new_resolvents(
        &self,
        engine: &mut Engine,
        record: u32,
        newcomers: &[usize],
        most: usize,
    ) -> Option<Incoming> {
        let var = self.saved.var(record);
        let is_defined = self.saved.clauses(record).any(SavedClause::is_defining);
        let saved = self.saved.clauses(record).filter(|old| old.is_defining() || !is_defined);
        let mut resolvents = Incoming::default();
        let (mut sorted, mut resolvent) = (Vec::new(), Vec::new());
        for (at, &clause) in newcomers.iter().enumerate() {
            let lits = self.incoming.lits(clause);
            let opposite = if lits.contains(&var) { -var } else { var };
            lits.clone_into(&mut sorted);
            sorted.sort_unstable();
            let in_lits = |lit| sorted.binary_search(&lit).is_ok();
            let earlier = newcomers[..if is_defined { 0 } else { at }].iter();
            let partners = earlier
                .map(|&other| (self.incoming.lits(other), self.incoming.rank(other)))
                .filter(|(other, _)| other.contains(&opposite))
                .chain(
                    saved
                        .clone()
                        .filter(|old| old.pivot == opposite)
                        .map(|old| (old.others, old.rank())),
                );
            for (other, rank) in partners {
                engine.statistics.ticks += 1;
                if resolve(-opposite, lits, other, in_lits, &mut resolvent)
                    && resolvent.iter().all(|&lit| engine.fixed_value(lit) != Some(true))
                {
                    if resolvents.len() == most || resolvent.len() > self.bounds.resolvent_size {
                        return None;
                    }
                    resolvents
                        .push(resolvent.iter().copied(), rank.max(self.incoming.rank(clause)));
                }
            }
        }
        Some(resolvents)
    }

    /// Moves clear clauses into the search. Variables that it lacks are *linked*: they get a number
    /// there, in the user's order, which tends to keep neighbours together.
    fn admit(&mut self, engine: &mut Engine, clauses: &[u32]) {
        let (mut unlinked, mut words) = (Vec::new(), 0);
        for &clause in clauses {
            let lits = self.incoming.lits(clause as usize);
            words += Header::WORDS + lits.len();
            for &lit in lits {
                if engine.variables.slots.get(lit) == Slot::Idle {
                    // A mark, so that it is listed once.
                    engine.variables.slots.set(lit, Slot::Fresh(0));
                    unlinked.push(lit.abs());
                }
            }
        }
        if let Some(fault) = engine.overflow(unlinked.len(), words) {
            return engine.fail(fault);
        }
        unlinked.sort_unstable();
        engine.add_variables(&unlinked);

        let mut lits = Vec::new();
        for &clause in clauses {
            engine.statistics.ticks += 2;
            let import = |&lit| engine.variables.import(lit).expect("its variables are linked");
            lits.clear();
            lits.extend(self.incoming.lits(clause as usize).iter().map(import));
            let rank = self.incoming.rank(clause as usize);
            debug_assert!(rank.survives(engine.trail.level()));
            self.incoming.remove(clause as usize);
            self.enrol(engine.add_clause(&lits, rank), rank);
        }
    }
}
