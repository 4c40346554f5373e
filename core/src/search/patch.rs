//! Answers a short query by patching the last model, instead of assigning every variable again.
//!
//! The *draft* is a full assignment that agrees with the trail. Every active irredundant clause
//! that it falsifies is listed as broken, so once none is, the draft is a model. A broken clause is
//! mended by flipping its newest variable in the draft, which in a circuit simulates a gate. If the
//! trail has fixed that variable, another literal of the clause becomes a real decision, which
//! justifies the gate. Conflicts are analysed as ever. If this takes long, the usual order takes over.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::engine::Engine;
use crate::engine::pool::ListPool;
use crate::{ClauseRef, Lit, LitMap, Statistics, Var};

/// After giving up, at most this many models are found the usual way before the next attempt.
const LONGEST_PAUSE: u64 = 256;

/// Changes whenever clauses may have moved, come back or become irredundant.
type Epoch = (u64, u64, u64);

fn epoch(statistics: &Statistics) -> Epoch {
    (statistics.collections, statistics.inprocessings, statistics.restored)
}

pub enum Patch {
    Complete,
    Decide(Lit),
    /// The decision order has to choose.
    Unavailable,
}

#[derive(Default)]
pub struct Patcher {
    draft: LitMap<bool>,
    /// That of the last model. The rest of the state is void in any other.
    epoch: Option<Epoch>,
    occurrences: ListPool<ClauseRef>,
    /// The clauses before this one are in the lists.
    unseen: ClauseRef,
    /// The draft agrees with this many literals of the trail.
    agreed: usize,
    /// Broken clauses whose newest variable is on the trail.
    unjustified: Vec<ClauseRef>,
    /// The other broken clauses, by the user's number of that variable.
    unsimulated: BinaryHeap<Reverse<(u32, ClauseRef)>>,
    conflict_limit: u64,
    /// The tick at which patching has cost more than assigning every variable would.
    last_tick: u64,
    last_conflict: u64,
    is_trying: bool,
    pause: u64,
    pause_left: u64,
}

impl Patcher {
    pub fn new(conflict_limit: u64) -> Self {
        Self { conflict_limit, ..Self::default() }
    }

    /// A patched model would ignore the user's phases.
    pub fn start_query(&mut self, engine: &Engine, has_phases: bool) {
        self.is_trying = self.pause_left == 0 && self.conflict_limit > 0 && !has_phases;
        self.last_conflict = engine.statistics.conflicts + self.conflict_limit;
        self.last_tick = u64::MAX;
    }

    /// The trail is about to be cut here.
    #[inline]
    pub fn backtrack(&mut self, position: usize) {
        self.agreed = self.agreed.min(position);
    }

    /// The value in the last model.
    #[inline]
    pub fn value(&self, var: Var) -> bool {
        self.draft[var.lit(true)]
    }

    /// Takes a full trail as the model.
    pub fn adopt(&mut self, engine: &Engine) {
        self.grow(engine);
        for &lit in engine.trail.lits() {
            (self.draft[lit], self.draft[!lit]) = (true, false);
        }
        self.agreed = engine.trail.lits().len();
        self.unjustified.clear();
        self.unsimulated.clear();
        self.pause_left = self.pause_left.saturating_sub(1);
        if self.epoch.replace(epoch(&engine.statistics)) != self.epoch {
            self.unseen = ClauseRef::default();
        }
    }

    /// The next step, on a trail that has all held literals and is propagated without conflict.
    #[inline]
    pub fn next(&mut self, engine: &mut Engine) -> Patch {
        self.is_trying = self.is_trying && self.epoch == Some(epoch(&engine.statistics));
        if !self.is_trying {
            return Patch::Unavailable;
        }
        let step = self.mend(engine);
        match step {
            Patch::Complete => self.pause /= 2,
            Patch::Decide(_) => {}
            Patch::Unavailable => {
                (self.is_trying, self.pause_left) = (false, self.pause);
                self.pause = (2 * self.pause + 1).min(LONGEST_PAUSE);
            }
        }
        step
    }

    fn mend(&mut self, engine: &mut Engine) -> Patch {
        self.enter_new_clauses(engine);
        self.last_tick = self.last_tick.min(engine.statistics.ticks + 4 * engine.collection_cost());
        while let Some(&lit) = engine.trail.lits().get(self.agreed) {
            self.agreed += 1;
            if !self.draft[lit] {
                self.flip(engine, lit);
            }
            if engine.statistics.ticks > self.last_tick {
                // Clauses are unlisted that the rest of the trail was to mend.
                self.epoch = None;
                return Patch::Unavailable;
            }
        }
        while engine.statistics.ticks <= self.last_tick
            && engine.statistics.conflicts < self.last_conflict
        {
            let next = self.unjustified.pop().or_else(|| Some(self.unsimulated.pop()?.0.1));
            let Some(clause) = next else { return Patch::Complete };
            if !self.is_broken(engine, clause) {
                continue;
            }
            let newest = newest(engine, clause).1;
            if !engine.trail.is_false(newest) {
                self.flip(engine, newest);
                continue;
            }
            self.unjustified.push(clause);
            let mut lits = engine.clauses.arena.lits(clause).iter();
            return lits
                .find(|&&lit| !engine.trail.is_false(lit))
                .map_or(Patch::Unavailable, |&lit| Patch::Decide(lit));
        }
        Patch::Unavailable
    }

    fn grow(&mut self, engine: &Engine) {
        let known = self.draft.as_slice().len() / 2;
        self.draft.grow(engine.variables.count());
        for var in (known..engine.variables.count()).map(Var::new) {
            self.draft[var.lit(false)] = true;
        }
    }

    fn enter_new_clauses(&mut self, engine: &mut Engine) {
        self.grow(engine);
        if self.unseen == ClauseRef::default() {
            self.occurrences.reset(engine.variables.count());
        }
        self.occurrences.grow(engine.variables.count());
        while self.unseen < engine.clauses.arena.end() {
            let clause = self.unseen;
            self.unseen = engine.clauses.arena.after(clause);
            let header = engine.clauses.arena.header(clause);
            if header.is_active() && !header.is_temporary() {
                engine
                    .clauses
                    .arena
                    .lits(clause)
                    .iter()
                    .for_each(|&lit| self.occurrences.push(lit, clause));
                self.list_if_broken(engine, clause);
            }
        }
    }

    #[inline]
    fn flip(&mut self, engine: &mut Engine, lit: Lit) {
        (self.draft[lit], self.draft[!lit]) = (true, false);
        for at in 0..self.occurrences.list(!lit).len() {
            self.list_if_broken(engine, self.occurrences.list(!lit)[at]);
        }
    }

    #[inline]
    fn is_broken(&self, engine: &Engine, clause: ClauseRef) -> bool {
        let arena = &engine.clauses.arena;
        !arena.lits(clause).iter().any(|&lit| self.draft[lit]) && arena.header(clause).is_active()
    }

    /// A literal that is true on the trail is about to be flipped, and counts already.
    #[inline]
    fn list_if_broken(&mut self, engine: &mut Engine, clause: ClauseRef) {
        let lits = engine.clauses.arena.lits(clause);
        engine.statistics.ticks += 1 + lits.len() as u64 / 16;
        if lits.iter().any(|&lit| self.draft[lit] || engine.trail.is_true(lit)) {
            return;
        }
        match newest(engine, clause) {
            (_, lit) if engine.trail.is_false(lit) => self.unjustified.push(clause),
            (number, _) => self.unsimulated.push(Reverse((number, clause))),
        }
    }
}

/// The literal of a clause that the user numbered last, with that number.
#[inline]
fn newest(engine: &Engine, clause: ClauseRef) -> (u32, Lit) {
    let numbered = |&lit: &Lit| (engine.variables.export(lit).unsigned_abs(), lit);
    engine.clauses.arena.lits(clause).iter().map(numbered).max().unwrap_or_default()
}
