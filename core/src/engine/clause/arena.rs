//! The flat store of all active and stashed clauses.
//!
//! A clause is a [`Header`] followed by its literals, and is named by the offset of its first word.
//! Offsets have 31 bits, which limits the arena to 8 GiB. Nothing is freed until a collection
//! copies the survivors to a new arena.

use super::header::Header;
use crate::Lit;

/// Names a clause until the end of the round.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct ClauseRef(u32);

impl ClauseRef {
    #[inline]
    pub(crate) fn at(offset: u32) -> Self {
        Self(offset)
    }

    #[inline]
    pub(crate) fn offset(self) -> u32 {
        self.0
    }
}

/// The words are typed as literals, which most of them are.
#[derive(Clone, Default)]
pub struct Arena {
    words: Vec<Lit>,
}

impl Arena {
    pub const MAX_WORDS: usize = (1 << 31) - 1;

    pub fn with_capacity(words: usize) -> Self {
        Self { words: Vec::with_capacity(words) }
    }

    pub(in crate::engine) fn release_spare_memory(&mut self) {
        crate::engine::pool::release_spare_memory(&mut self.words);
    }

    #[inline]
    pub fn words(&self) -> usize {
        self.words.len()
    }

    #[inline]
    pub(in crate::engine) fn push(&mut self, header: Header, lits: &[Lit]) -> ClauseRef {
        debug_assert_eq!(header.len(), lits.len());
        let clause = self.end();
        self.words.extend([Lit::default(); Header::WORDS]);
        self.words.extend_from_slice(lits);
        assert!(self.words.len() <= Self::MAX_WORDS, "the solver stops well before this limit");
        *self.header_mut(clause) = header;
        clause
    }

    #[inline]
    pub fn header(&self, clause: ClauseRef) -> Header {
        let words = &self.words[clause.0 as usize..][..Header::WORDS];
        // SAFETY: a header is two `u32`s of any value, and a literal is a transparent `u32`.
        unsafe { *words.as_ptr().cast() }
    }

    #[inline]
    pub(in crate::engine) fn header_mut(&mut self, clause: ClauseRef) -> &mut Header {
        let words = &mut self.words[clause.0 as usize..][..Header::WORDS];
        // SAFETY: as in `header`.
        unsafe { &mut *words.as_mut_ptr().cast() }
    }

    #[inline]
    pub fn lits(&self, clause: ClauseRef) -> &[Lit] {
        &self.words[clause.0 as usize + Header::WORDS..][..self.header(clause).len()]
    }

    #[inline]
    pub(in crate::engine) fn lits_mut(&mut self, clause: ClauseRef) -> &mut [Lit] {
        let len = self.header(clause).len();
        &mut self.words[clause.0 as usize + Header::WORDS..][..len]
    }

    /// Where the next clause will go.
    #[inline]
    pub fn end(&self) -> ClauseRef {
        ClauseRef(self.words.len() as u32)
    }

    /// The clause behind this one, or the end.
    #[inline]
    pub fn after(&self, clause: ClauseRef) -> ClauseRef {
        ClauseRef(clause.0 + (Header::WORDS + self.header(clause).len()) as u32)
    }

    /// All clauses, garbage included, oldest first.
    pub fn iter(&self) -> impl Iterator<Item = ClauseRef> {
        let inside = |clause| (clause < self.end()).then_some(clause);
        std::iter::successors(inside(ClauseRef(0)), move |&clause| inside(self.after(clause)))
    }

    /// For propagation, which checks no bounds.
    #[inline]
    pub(in crate::engine) fn words_mut(&mut self) -> &mut [Lit] {
        &mut self.words
    }
}

/// An arena that has been collected. It only knows where its clauses went.
pub struct Relocation(Arena);

impl Relocation {
    const NOWHERE: u32 = u32::MAX;

    pub fn new(old: Arena) -> Self {
        Self(old)
    }

    /// The clauses that have not been given a place yet are intact.
    pub fn old(&self) -> &Arena {
        &self.0
    }

    /// Overwrites the second word of the header. The length stays readable.
    pub fn place(&mut self, old: ClauseRef, new: Option<ClauseRef>) {
        self.0.words[old.0 as usize + 1] = Lit::from_code(new.map_or(Self::NOWHERE, |new| new.0));
    }

    pub fn get(&self, old: ClauseRef) -> Option<ClauseRef> {
        let new = self.0.words[old.0 as usize + 1].code();
        (new != Self::NOWHERE).then_some(ClauseRef(new))
    }

    pub fn apply(&self, clauses: &mut Vec<ClauseRef>) {
        clauses.retain_mut(|clause| self.get(*clause).map(|new| *clause = new).is_some());
    }
}
