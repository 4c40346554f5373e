//! Clauses that have left with a *witness*: literals that mend any model in which the clause is false.
//!
//! Each gets a record among those of the eliminated variables, and a model is mended from the last
//! record to the first (Järvisalo, Heule and Biere, IJCAR 2012). A witness was checked against the
//! clauses of its time only. It may *harm* any other that has the negation of one of its literals, so
//! its own clause comes back first (Fazekas, Biere and Scholl, SAT 2019). Above level 0 that takes
//! these rules:
//!
//! 1. Whatever enters the search is *protected*: the witnesses that could harm it are undone. That is
//!    a new clause, an assumption, a resolvent of repair, and a stashed or saved clause that returns.
//! 2. So is each literal that gets fixed, since it lets clauses outside the search be dropped.
//! 3. A witness is undone with the levels that its claim needs, and with the level of its clause if
//!    that is a deputy.
//!
//! Learnt clauses need no rule: they follow from the input, which the mended model satisfies.

use hashbrown::HashMap;

use super::saved::{Saved, SavedClause};
use super::{Kind, Ownership};
use crate::engine::clause::State;
use crate::engine::{Collection, Engine};
use crate::{ClauseRef, Level, Lit, Rank};

#[derive(Clone, Default)]
pub struct Witnesses {
    /// The records whose witness has the literal. Some may be vacant.
    records: HashMap<i32, Vec<u32>>,
    /// How many of the trail's fixed literals have been protected.
    protected_units: usize,
}

impl Witnesses {
    #[inline]
    pub fn is_empty(&self) -> bool {
        self.records.is_empty()
    }

    /// Whether mending a model may change the literal's value.
    #[inline]
    pub fn may_flip(&self, lit: i32) -> bool {
        !self.is_empty() && (self.records.contains_key(&lit) || self.records.contains_key(&-lit))
    }

    /// After the records have been renumbered.
    pub fn rebuild(&mut self, saved: &Saved) {
        if !self.is_empty() {
            self.records.clear();
            let all = 0..saved.record_count() as u32;
            all.filter(|&it| saved.kind(it) == Kind::Witnessed).for_each(|it| self.list(saved, it));
        }
    }

    fn list(&mut self, saved: &Saved, record: u32) {
        saved.witness(record).for_each(|lit| self.records.entry(lit).or_default().push(record));
    }
}

impl Ownership {
    /// The first literal of `witness` is in the clause.
    pub fn remove_redundant(
        &mut self,
        engine: &mut Engine,
        clause: ClauseRef,
        witness: &[Lit],
        support: &[ClauseRef],
        level: Level,
    ) {
        let rank = engine.clauses.arena.header(clause).rank();
        let level = level.max(rank.level().expect("a temporary is deleted, not saved"));
        support.iter().for_each(|&other| self.promote(engine, other, Rank::deputy(level)));

        let pivot = engine.variables.export(witness[0]);
        let record = self.saved.open(engine, pivot.abs(), Kind::Witnessed);
        let tag = SavedClause::tag(rank, false);
        self.saved.push(
            record,
            engine.variables.export_all(engine.clauses.arena.lits(clause)),
            tag,
        );
        if witness.len() > 1 {
            self.saved.push(record, engine.variables.export_all(witness), tag);
        }
        self.witnesses.list(&self.saved, record);
        if level > Level::ROOT {
            self.stash.at(level).witnesses.push(pivot);
        }
        engine.remove_clause(clause, State::Moved);
        engine.statistics.witnessed += 1;
    }

    /// Undoes the witnesses that could harm a clause with these literals, and then those that could
    /// harm the clauses that this brings back.
    #[inline]
    pub fn protect(&mut self, engine: &mut Engine, lits: impl IntoIterator<Item = i32>) {
        if !self.witnesses.is_empty() {
            self.undo_witnesses(engine, lits.into_iter().map(|lit| -lit).collect());
        }
    }

    /// The same for an incoming clause.
    #[inline]
    pub(super) fn protect_incoming(&mut self, engine: &mut Engine, clause: usize) {
        if !self.witnesses.is_empty() {
            self.protect(engine, self.incoming.lits(clause).to_vec());
        }
    }

    /// The same for the literals that have been fixed since the last call.
    #[inline]
    pub fn protect_units(&mut self, engine: &mut Engine) {
        let seen =
            std::mem::replace(&mut self.witnesses.protected_units, engine.trail.fixed().len());
        if !self.witnesses.is_empty() {
            let mut units = std::mem::take(&mut self.incoming.units);
            units.extend(engine.variables.export_all(&engine.trail.fixed()[seen..]));
            self.protect(engine, units);
        }
        self.incoming.units.clear();
    }

    /// A collection takes the fixed literals off the trail.
    pub(super) fn relocate_units(&mut self, collection: &Collection) {
        let seen = std::mem::take(&mut self.witnesses.protected_units);
        if !self.witnesses.is_empty() {
            self.incoming.units.extend(&collection.units[seen..]);
        }
    }

    /// Brings back each clause whose witness has one of `lits`, and protects it.
    pub(super) fn undo_witnesses(&mut self, engine: &mut Engine, mut lits: Vec<i32>) {
        while let Some(lit) = lits.pop() {
            for record in self.witnesses.records.remove(&lit).unwrap_or_default() {
                let Some(clause) = self.saved.clauses(record).next() else { continue };
                self.incoming.push(clause.lits(), clause.rank());
                lits.extend(clause.lits().map(|lit| -lit));
                self.saved.vacate(record);
                engine.statistics.unwitnessed += 1;
                engine.statistics.ticks += 2;
            }
        }
    }
}
