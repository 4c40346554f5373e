//! The clause store: the arena, and the counts that follow each clause's state and rank.
//!
//! Propagation trusts each clause's length, literals and watched flag without a check, so only the
//! engine can write those. Everyone else changes a header through the methods of [`Clauses`].

mod arena;
mod header;

pub use arena::{Arena, ClauseRef, Relocation};
pub use header::{Header, State};

use crate::{Lit, Rank};

/// How many clauses of each kind the arena holds.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Census {
    pub temporaries: usize,
    pub irredundant: usize,
    pub stashed: usize,
    pub garbage_words: usize,
}

impl Census {
    #[inline]
    fn share(&mut self, header: Header) -> (&mut usize, usize) {
        match header.state() {
            State::Active if header.is_temporary() => (&mut self.temporaries, 1),
            State::Active => (&mut self.irredundant, 1),
            State::Stashed => (&mut self.stashed, 1),
            State::Deleted | State::Moved => {
                (&mut self.garbage_words, Header::WORDS + header.len())
            }
        }
    }

    #[inline]
    pub fn add(&mut self, header: Header) {
        let (count, amount) = self.share(header);
        *count += amount;
    }

    #[inline]
    fn remove(&mut self, header: Header) {
        let (count, amount) = self.share(header);
        *count -= amount;
    }
}

#[derive(Clone, Default)]
pub struct Clauses {
    pub arena: Arena,
    pub census: Census,
    /// Every clause that began as a temporary, including some that have left or been promoted.
    born_temporary: Vec<ClauseRef>,
    /// Indexed clauses that are new, restored or shorter under the trail, until the techniques are told.
    touched: Vec<ClauseRef>,
}

impl Clauses {
    #[inline]
    pub(super) fn add(&mut self, lits: &[Lit], rank: Rank) -> ClauseRef {
        let header = Header::new(lits.len(), rank);
        let clause = self.arena.push(header, lits);
        self.census.add(header);
        if rank == Rank::TEMPORARY {
            self.born_temporary.push(clause);
        }
        clause
    }

    /// Only such a clause may become a temporary again.
    pub fn was_born_temporary(&self, clause: ClauseRef) -> bool {
        self.born_temporary.binary_search(&clause).is_ok()
    }

    pub(super) fn set_state(&mut self, clause: ClauseRef, state: State) {
        self.change(clause, |header| header.set_state(state));
    }

    pub fn set_rank(&mut self, clause: ClauseRef, rank: Rank) {
        self.change(clause, |header| header.set_rank(rank));
    }

    /// Notes that conflict analysis has just derived the clause.
    #[inline]
    pub fn mark_learnt(&mut self, clause: ClauseRef, glue: u32) {
        let header = self.arena.header_mut(clause);
        header.set_learnt(true);
        header.set_glue(glue);
        header.set_life(Header::MAX_LIFE);
    }

    /// Notes that a temporary has taken part in a conflict, in which it had this glue.
    #[inline]
    pub fn mark_used(&mut self, clause: ClauseRef, glue: u32) {
        let header = self.arena.header_mut(clause);
        header.set_life(Header::MAX_LIFE);
        header.set_glue(glue.min(header.glue()));
    }

    /// Notes that a reduction has passed.
    #[inline]
    pub fn age(&mut self, clause: ClauseRef) {
        let header = self.arena.header_mut(clause);
        header.set_life(header.life().saturating_sub(1));
    }

    /// Makes `heir` at least as worth keeping as the learnt clause that it replaces.
    pub fn inherit(&mut self, heir: ClauseRef, learnt: Header) {
        let header = self.arena.header_mut(heir);
        header.set_learnt(true);
        header.set_glue(header.glue().min(learnt.glue()));
        header.set_life(header.life().max(learnt.life()));
    }

    #[inline]
    pub fn mark_indexed(&mut self, clause: ClauseRef) {
        self.arena.header_mut(clause).set_indexed(true);
    }

    pub fn set_tried(&mut self, clause: ClauseRef, tried: bool) {
        self.arena.header_mut(clause).set_tried(tried);
    }

    #[inline]
    fn change(&mut self, clause: ClauseRef, change: impl FnOnce(&mut Header)) {
        let header = self.arena.header_mut(clause);
        self.census.remove(*header);
        change(header);
        self.census.add(*header);
    }

    #[inline]
    pub fn touch(&mut self, clause: ClauseRef) {
        let header = self.arena.header_mut(clause);
        if header.is_indexed() && !header.is_touched() {
            header.set_touched(true);
            self.touched.push(clause);
        }
    }

    pub fn take_touched(&mut self) -> Vec<ClauseRef> {
        self.touched.iter().for_each(|&clause| self.arena.header_mut(clause).set_touched(false));
        std::mem::take(&mut self.touched)
    }

    pub fn relocate(&mut self, relocation: &Relocation) {
        relocation.apply(&mut self.born_temporary);
        relocation.apply(&mut self.touched);
    }

    /// The active temporaries, oldest first.
    pub fn temporaries(&mut self) -> Vec<ClauseRef> {
        let mut temporaries = Vec::with_capacity(self.census.temporaries);
        self.born_temporary.retain(|&clause| {
            let header = self.arena.header(clause);
            if header.is_active() && header.is_temporary() {
                temporaries.push(clause);
            }
            !header.is_garbage() && header.rank() != Rank::PERVASIVE
        });
        temporaries
    }
}
