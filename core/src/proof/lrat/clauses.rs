//! The elaborator's copy of the live clauses, which it finds by their keys.
//!
//! A clause is its id, its number of copies, its length and its literals, all in one flat list. The
//! solver may have a clause several times, and it stays until the last copy is deleted.

use hashbrown::HashTable;

use super::Key;
use super::writer::Id;
use crate::Lit;

const ID: usize = 0;
const COPIES: usize = 1;
const LEN: usize = 2;
const HEADER: usize = 3;

/// Where a clause starts, until the next compaction.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub struct Place(u32);

#[derive(Default)]
pub struct Clauses {
    /// Typed as literals, which most of them are.
    words: Vec<Lit>,
    places: HashTable<(Key, Place)>,
    garbage_words: usize,
}

impl Clauses {
    pub fn reserve(&mut self, clauses: usize) {
        self.places.reserve(clauses, |(key, _)| key.spread());
    }

    /// Whether places are about to outgrow their 32 bits.
    pub fn is_full(&self) -> bool {
        self.words.len() > u32::MAX as usize / 8 * 7
    }

    #[inline]
    fn field(&self, clause: Place, field: usize) -> u32 {
        self.words[clause.0 as usize + field].code()
    }

    #[inline]
    fn set_field(&mut self, clause: Place, field: usize, value: u32) {
        self.words[clause.0 as usize + field] = Lit::from_code(value);
    }

    #[inline]
    pub fn id(&self, clause: Place) -> Id {
        self.field(clause, ID) as Id
    }

    #[inline]
    pub fn is_live(&self, clause: Place) -> bool {
        self.field(clause, COPIES) > 0
    }

    #[inline]
    pub fn lits(&self, clause: Place) -> &[Lit] {
        &self.words[clause.0 as usize + HEADER..][..self.field(clause, LEN) as usize]
    }

    #[inline]
    pub fn lits_mut(&mut self, clause: Place) -> &mut [Lit] {
        let len = self.field(clause, LEN) as usize;
        &mut self.words[clause.0 as usize + HEADER..][..len]
    }

    /// Where the next clause will go.
    #[inline]
    pub fn end(&self) -> Place {
        Place(self.words.len() as u32)
    }

    #[inline]
    pub fn after(&self, clause: Place) -> Place {
        Place(clause.0 + HEADER as u32 + self.field(clause, LEN))
    }

    /// Where two clauses share the key, this may be the wrong one.
    #[inline]
    pub fn find_any(&self, key: Key) -> Option<Place> {
        self.places.find(key.spread(), |entry| entry.0 == key).map(|entry| entry.1)
    }

    /// A clause with this key that `is_wanted`.
    #[inline]
    pub fn find(&self, key: Key, is_wanted: impl Fn(&[Lit]) -> bool) -> Option<Place> {
        let matches = |&(own, clause): &(Key, Place)| own == key && is_wanted(self.lits(clause));
        self.places.find(key.spread(), matches).map(|&(_, clause)| clause)
    }

    pub fn add(&mut self, key: Key, id: Id, lits: &[Lit]) {
        self.places.insert_unique(key.spread(), (key, self.end()), |(key, _)| key.spread());
        self.words.extend([id as u32, 1, lits.len() as u32].map(Lit::from_code));
        self.words.extend_from_slice(lits);
    }

    pub fn add_copy(&mut self, clause: Place) {
        self.set_field(clause, COPIES, self.field(clause, COPIES) + 1);
    }

    /// Tells whether that was the last one.
    pub fn remove_copy(&mut self, key: Key, clause: Place) -> bool {
        self.set_field(clause, COPIES, self.field(clause, COPIES) - 1);
        if self.is_live(clause) {
            return false;
        }
        if let Ok(entry) = self.places.find_entry(key.spread(), |entry| entry.1 == clause) {
            entry.remove();
        }
        self.garbage_words += HEADER + self.lits(clause).len();
        true
    }

    pub fn is_mostly_garbage(&self) -> bool {
        self.garbage_words > self.words.len() / 2
    }

    pub fn compact(&mut self) {
        let mut words = Vec::with_capacity(self.words.len());
        let mut clause = Place::default();
        while clause != self.end() {
            let next = self.after(clause);
            if self.is_live(clause) {
                let moved = words.len() as u32;
                words.extend_from_slice(&self.words[clause.0 as usize..next.0 as usize]);
                // The old id is no longer needed, and makes way for the new place.
                self.set_field(clause, ID, moved);
            }
            clause = next;
        }
        for (_, clause) in &mut self.places {
            clause.0 = self.words[clause.0 as usize + ID].code();
        }
        (self.words, self.garbage_words) = (words, 0);
    }
}
