//! The saved clauses of eliminated variables: the paper's *F+* and *F-*, in the user's literals.
//!
//! Each variable has a *record*, as has each clause with a witness. Records are numbered in the order
//! of their making. The clauses of a record mention no variable with an earlier record, unless
//! their own was only set aside. So the values of eliminated variables never depend on each other in a circle.
//!
//! A clause is one word of tags and length, then its literals without the eliminated one. From
//! 2^20 - 1 literals on, the length has a word of its own.

use crate::Rank;
use crate::engine::slots::{SLOT_NUMBERS, Slot, Slots};
use crate::engine::{Engine, Fault};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    /// Its resolvents stand for it.
    Resolved,
    /// It was new and had no resolvents. It has no place in the elimination order.
    SetAside,
    /// The variable is not eliminated. The record has one clause that left with a witness, and after
    /// it that witness, unless it is just the clause's pivot.
    Witnessed,
    /// It has been reintroduced.
    Vacant,
}

#[derive(Clone, Copy)]
struct Record {
    var: i32,
    start: u32,
    len: u32,
    kind: Kind,
}

const POSITIVE: u32 = 1;
const DEFINING: u32 = 2;
const RANK_SHIFT: u32 = 2;
const LEN_SHIFT: u32 = RANK_SHIFT + Rank::BITS;
const LONG: usize = (1 << (32 - LEN_SHIFT)) - 1;

#[derive(Clone, Copy)]
pub struct SavedClause<'a> {
    /// The literal of the eliminated variable.
    pub pivot: i32,
    pub others: &'a [i32],
    tag: u32,
}

impl SavedClause<'_> {
    #[inline]
    pub fn tag(rank: Rank, defining: bool) -> u32 {
        rank.bits() << RANK_SHIFT | if defining { DEFINING } else { 0 }
    }

    #[inline]
    pub fn rank(self) -> Rank {
        Rank::from_bits(self.tag >> RANK_SHIFT)
    }

    /// Whether it is part of a definition of the variable that holds at level 0.
    pub fn is_defining(self) -> bool {
        self.tag & DEFINING != 0
    }

    pub fn lits(self) -> impl Iterator<Item = i32> {
        std::iter::once(self.pivot).chain(self.others.iter().copied())
    }
}

#[derive(Clone, Default)]
pub struct Saved {
    records: Vec<Record>,
    words: Vec<i32>,
    /// Words of either vector that nothing uses.
    waste: usize,
}

impl Saved {
    const RECORD_WORDS: usize = size_of::<Record>() / 4;

    pub fn record_count(&self) -> usize {
        self.records.len()
    }

    #[inline]
    pub fn kind(&self, record: u32) -> Kind {
        self.records[record as usize].kind
    }

    pub fn var(&self, record: u32) -> i32 {
        self.records[record as usize].var
    }

    /// Starts the record of a variable, last in the order.
    #[inline]
    pub fn open(&mut self, engine: &mut Engine, var: i32, kind: Kind) -> u32 {
        if self.records.len() > SLOT_NUMBERS / 8 * 7 || self.words.len() > 7 << 29 {
            engine
                .fail(Fault::Capacity("14 GiB of saved clauses, for up to 469 million variables"));
        }
        debug_assert!(!matches!(engine.variables.slots.get(var), Slot::Eliminated(_)));
        let record = self.records.len() as u32;
        self.records.push(Record { var, start: self.words.len() as u32, len: 0, kind });
        if kind != Kind::Witnessed {
            engine.variables.slots.set(var, Slot::Eliminated(record));
        }
        record
    }

    /// Saves a clause that has the record's variable.
    #[inline]
    pub fn push(&mut self, record: u32, lits: impl Iterator<Item = i32>, mut tag: u32) {
        let record = &mut self.records[record as usize];
        debug_assert!(record.kind != Kind::Vacant);
        let old = record.start as usize..(record.start + record.len) as usize;
        if old.end != self.words.len() {
            record.start = self.words.len() as u32;
            self.waste += old.len();
            self.words.extend_from_within(old);
        }
        let first = self.words.len();
        self.words.push(0);
        for lit in lits {
            if lit.abs() != record.var {
                self.words.push(lit);
            } else if lit > 0 {
                tag |= POSITIVE;
            }
        }
        let len = self.words.len() - first - 1;
        self.words[first] = (tag | (len.min(LONG) as u32) << LEN_SHIFT) as i32;
        if len >= LONG {
            self.words.insert(first + 1, len as i32);
        }
        record.len = self.words.len() as u32 - record.start;
    }

    #[inline]
    pub fn clauses(&self, record: u32) -> impl Iterator<Item = SavedClause<'_>> + Clone {
        let Record { var, start, len, .. } = self.records[record as usize];
        let mut rest = &self.words[start as usize..][..len as usize];
        std::iter::from_fn(move || {
            let word = *rest.split_off_first()? as u32;
            let len = match (word >> LEN_SHIFT) as usize {
                LONG => *rest.split_off_first()? as usize,
                len => len,
            };
            let pivot = if word & POSITIVE != 0 { var } else { -var };
            Some(SavedClause { pivot, others: rest.split_off(..len)?, tag: word })
        })
    }

    /// Of a record that is `Witnessed`.
    pub fn witness(&self, record: u32) -> impl Iterator<Item = i32> {
        let mut clauses = self.clauses(record);
        let pivot = clauses.next().map(|clause| clause.pivot);
        pivot.into_iter().chain(clauses.flat_map(|witness| witness.others.iter().copied()))
    }

    pub fn vacate(&mut self, record: u32) {
        let record = &mut self.records[record as usize];
        self.waste += record.len as usize + Self::RECORD_WORDS;
        (record.len, record.kind) = (0, Kind::Vacant);
    }

    pub fn words(&self) -> usize {
        self.words.len() + Self::RECORD_WORDS * self.records.len()
    }

    /// Drops the clauses of a record for which `is_useless` holds, also from the proof.
    pub fn drop_clauses(
        &mut self,
        engine: &mut Engine,
        record: u32,
        is_useless: impl Fn(&Engine, SavedClause) -> bool,
    ) {
        if !self.clauses(record).any(|clause| is_useless(engine, clause)) {
            return;
        }
        let mut kept = Vec::new();
        for clause in self.clauses(record) {
            let lits: Vec<i32> = clause.lits().collect();
            if is_useless(engine, clause) {
                engine.log_deletion(&lits);
            } else {
                kept.push((lits, SavedClause::tag(clause.rank(), clause.is_defining())));
            }
        }
        self.waste += std::mem::take(&mut self.records[record as usize].len) as usize;
        kept.into_iter().for_each(|(lits, tag)| self.push(record, lits.into_iter(), tag));
    }

    /// Closes the holes once they are a third of all, which renumbers the records. Tells whether it has.
    pub fn tidy(&mut self, slots: &mut Slots) -> bool {
        if 3 * self.waste <= self.words() {
            return false;
        }
        self.records.retain(|record| record.kind != Kind::Vacant);
        let mut words = Vec::with_capacity(self.records.iter().map(|r| r.len as usize).sum());
        for (number, record) in self.records.iter_mut().enumerate() {
            let start = std::mem::replace(&mut record.start, words.len() as u32);
            words.extend_from_slice(&self.words[start as usize..][..record.len as usize]);
            if record.kind != Kind::Witnessed {
                slots.set(record.var, Slot::Eliminated(number as u32));
            }
        }
        self.words = words;
        self.waste = 0;
        true
    }
}
