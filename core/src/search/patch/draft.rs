//! The last model on its way to becoming the next: which clauses it falsifies, and how to mend them.
//!
//! Each active irredundant clause that the draft falsifies is listed as *broken*, so once none is,
//! the draft is a model. A broken clause is mended by flipping its output (see [`crate::numbering`]),
//! which in a circuit simulates a gate. If the trail has assigned the output, another literal of
//! the clause becomes a real decision, which justifies the gate.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::Patch;
use crate::engine::Engine;
use crate::engine::pool::ListPool;
use crate::numbering::gate_order;
use crate::search::Model;
use crate::{ClauseRef, Lit};

#[derive(Clone, Default)]
pub struct Draft {
    occurrences: ListPool<ClauseRef>,
    /// The clauses before this one are in the occurrence lists.
    unseen: ClauseRef,
    /// The model agrees with this many literals of the trail.
    agreed: usize,
    /// Broken clauses whose output is on the trail.
    unjustified: Vec<ClauseRef>,
    /// The other broken clauses, inputs before the gates that read them.
    unsimulated: BinaryHeap<Reverse<(u32, ClauseRef)>>,
}

impl Draft {
    /// Starts again from a model that is the whole trail.
    pub fn start(&mut self, engine: &Engine) {
        self.agreed = engine.trail.lits().len();
        self.unjustified.clear();
        self.unsimulated.clear();
    }

    pub fn forget_clauses(&mut self) {
        self.unseen = ClauseRef::default();
    }

    pub fn free_occurrences(&mut self) {
        self.occurrences = ListPool::default();
    }

    #[inline]
    pub fn backtrack(&mut self, position: usize) {
        self.agreed = self.agreed.min(position);
    }

    pub fn enter_new_clauses(&mut self, engine: &mut Engine, model: &mut Model) {
        model.grow(engine.variables.count());
        if self.unseen == ClauseRef::default() {
            self.occurrences.reset(engine.variables.count());
        }
        self.occurrences.grow(engine.variables.count());
        while self.unseen < engine.clauses.arena.end() {
            let clause = self.unseen;
            self.unseen = engine.clauses.arena.after(clause);
            let header = engine.clauses.arena.header(clause);
            if header.is_active() && !header.is_temporary() {
                let lits = engine.clauses.arena.lits(clause);
                lits.iter().for_each(|&lit| self.occurrences.push(lit, clause));
                self.list_if_broken(engine, model, clause);
            }
        }
    }

    /// Gives the model the values of the trail. Fails if that takes past `last_tick`; the lists of
    /// broken clauses are then incomplete, since they count on the whole trail.
    pub fn follow_trail(&mut self, engine: &mut Engine, model: &mut Model, last_tick: u64) -> bool {
        while let Some(&lit) = engine.trail.lits().get(self.agreed) {
            self.agreed += 1;
            if !model.is_true(lit) {
                self.flip(engine, model, lit);
            }
            if engine.statistics.ticks > last_tick {
                return false;
            }
        }
        true
    }

    /// Mends broken clauses until none is left, one needs a decision or `last_tick` has passed.
    pub fn mend(&mut self, engine: &mut Engine, model: &mut Model, last_tick: u64) -> Patch {
        while engine.statistics.ticks <= last_tick {
            let next = self.unjustified.pop().or_else(|| Some(self.unsimulated.pop()?.0.1));
            let Some(clause) = next else { return Patch::Complete };
            let lits = engine.clauses.arena.lits(clause);
            if lits.iter().any(|&lit| model.is_true(lit))
                || !engine.clauses.arena.header(clause).is_active()
            {
                continue;
            }
            let (_, output) = output(engine, clause);
            if !engine.trail.is_false(output) {
                self.flip(engine, model, output);
                continue;
            }
            self.unjustified.push(clause);
            let open = lits.iter().find(|&&lit| !engine.trail.is_false(lit));
            return open.map_or(Patch::Unavailable, |&lit| Patch::Decide(lit));
        }
        Patch::Unavailable
    }

    #[inline(always)]
    fn flip(&mut self, engine: &mut Engine, model: &mut Model, lit: Lit) {
        model.set(lit);
        for at in 0..self.occurrences.list(!lit).len() {
            self.list_if_broken(engine, model, self.occurrences.list(!lit)[at]);
        }
    }

    /// A literal that is true on the trail is about to be flipped, and counts already.
    #[inline]
    fn list_if_broken(&mut self, engine: &mut Engine, model: &Model, clause: ClauseRef) {
        let lits = engine.clauses.arena.lits(clause);
        engine.statistics.ticks += 1 + lits.len() as u64 / 16;
        if lits.iter().any(|&lit| model.is_true(lit) || engine.trail.is_true(lit)) {
            return;
        }
        match output(engine, clause) {
            (_, lit) if engine.trail.is_false(lit) => self.unjustified.push(clause),
            (order, _) => self.unsimulated.push(Reverse((order, clause))),
        }
    }
}

/// The literal that a clause is taken to define, with its place in the order of gates.
#[inline]
fn output(engine: &Engine, clause: ClauseRef) -> (u32, Lit) {
    let ordered = |&lit: &Lit| (gate_order(engine.variables.export(lit)), lit);
    engine.clauses.arena.lits(clause).iter().map(ordered).max().unwrap_or_default()
}
