//! Two watched literals for each active clause, kept up to date in batches.
//!
//! A new or restored clause *waits* until the next propagation, so a resolvent that lives for a
//! moment never costs a watch. A clause that leaves only marks its two lists *dirty*, and each such
//! list is swept once.

use std::collections::BinaryHeap;

use super::clause::{Arena, ClauseRef, Relocation};
use super::pool::ListPool;
use crate::{Level, Lit, LitMap};

#[derive(Clone, Copy, Default)]
pub struct Watch {
    /// Another literal of the clause. While it is true, the clause need not be read.
    pub blocker: Lit,
    tagged: u32,
}

impl Watch {
    #[inline]
    pub fn new(blocker: Lit, clause: ClauseRef, binary: bool) -> Self {
        Self { blocker, tagged: clause.offset() << 1 | u32::from(binary) }
    }

    #[inline]
    pub fn is_binary(self) -> bool {
        self.tagged & 1 == 1
    }

    #[inline]
    pub fn clause(self) -> ClauseRef {
        ClauseRef::at(self.tagged >> 1)
    }
}

#[derive(Clone, Default)]
pub struct Watches {
    pub(super) lists: ListPool<Watch>,
    pub(super) waiting: Vec<ClauseRef>,
    /// Clauses whose only true literal has a higher level than all their false ones, with that level.
    /// Backtracking below it leaves them unit, which no watch would notice.
    pub(super) implied_lower: BinaryHeap<(Level, ClauseRef)>,
    dirty: Vec<Lit>,
    is_dirty: LitMap<bool>,
}

impl Watches {
    pub fn grow(&mut self, variables: usize) {
        self.lists.grow(variables);
        self.is_dirty.grow(variables);
    }

    #[inline]
    pub fn is_up_to_date(&self) -> bool {
        self.waiting.is_empty() && self.dirty.is_empty()
    }

    /// Gives the first clauses lists of the right size. Growing them would leave many holes.
    pub fn prepare_for_waiting(&mut self, arena: &Arena) {
        if self.lists.is_blank() {
            let watched = self.waiting.iter().flat_map(|&clause| arena.lits(clause).iter().take(2));
            watched.for_each(|&lit| self.lists.expect(lit));
            self.lists.lay_out();
        }
    }

    /// Watches the first two literals. The lists must have been swept since the clause last left.
    #[inline]
    pub fn watch(&mut self, arena: &mut Arena, clause: ClauseRef) {
        debug_assert!(self.dirty.is_empty() && !arena.header(clause).is_watched());
        arena.header_mut(clause).set_watched(true);
        self.enter(clause, arena.lits(clause));
    }

    #[inline]
    fn enter(&mut self, clause: ClauseRef, lits: &[Lit]) {
        self.lists.push(lits[0], Watch::new(lits[1], clause, lits.len() == 2));
        self.lists.push(lits[1], Watch::new(lits[0], clause, lits.len() == 2));
    }

    pub fn unwatch(&mut self, arena: &mut Arena, clause: ClauseRef) {
        if arena.header(clause).is_watched() {
            arena.header_mut(clause).set_watched(false);
            for &lit in &arena.lits(clause)[..2] {
                if !std::mem::replace(&mut self.is_dirty[lit], true) {
                    self.dirty.push(lit);
                }
            }
        }
    }

    /// Removes the watches of the clauses that have left, and returns the ticks it took.
    pub fn sweep(&mut self, arena: &Arena) -> u64 {
        let mut ticks = 0;
        for lit in self.dirty.drain(..) {
            self.is_dirty[lit] = false;
            ticks += 1 + self.lists.list(lit).len() as u64;
            self.lists.retain(lit, |watch| arena.header(watch.clause()).is_watched());
        }
        ticks
    }

    /// Sends the clauses that backtracking to `level` may have left unit to wait again.
    #[inline]
    pub fn backtrack(&mut self, arena: &mut Arena, level: Level) {
        while let Some(&(_, clause)) = self.implied_lower.peek().filter(|top| top.0 > level) {
            self.implied_lower.pop();
            if arena.header(clause).is_watched() {
                self.unwatch(arena, clause);
                self.waiting.push(clause);
            }
        }
    }

    /// Lays the lists out for a collected arena, with the binary clauses first in each.
    pub fn rebuild(&mut self, arena: &Arena, variables: usize, relocation: &Relocation) {
        let watched = || arena.iter().filter(|&clause| arena.header(clause).is_watched());
        self.lists.reset(variables);
        for clause in watched() {
            arena.lits(clause)[..2].iter().for_each(|&lit| self.lists.expect(lit));
        }
        self.lists.lay_out();
        for binary in [true, false] {
            for clause in watched().filter(|&clause| (arena.lits(clause).len() == 2) == binary) {
                self.enter(clause, arena.lits(clause));
            }
        }
        self.dirty.clear();
        self.is_dirty.clear();
        self.is_dirty.grow(variables);
        relocation.apply(&mut self.waiting);
        let moved = self
            .implied_lower
            .drain()
            .filter_map(|(level, old)| Some((level, relocation.get(old)?)));
        self.implied_lower = moved.collect();
    }
}
