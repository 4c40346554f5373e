//! The irredundant clauses of one variable as they are under the trail, copied out for repeated reading.

use bisat_core::{ClauseOwner, ClauseRef, Level, Lit, Rank, Round, Var};

use crate::MAX_CLAUSE_SIZE;

/// A clause of the variable, with the place of its other open literals.
#[derive(Clone, Copy)]
pub struct Entry {
    pub clause: ClauseRef,
    pub pivot: Lit,
    /// It is pervasive, and has the same open literals at level 0.
    pub is_global: bool,
    start: u32,
    end: u32,
}

#[derive(Default)]
pub struct Neighbourhood {
    entries: Vec<Entry>,
    positives: usize,
    /// The short temporaries that the variable occurs in as well.
    pub temporaries: usize,
    lits: Vec<Lit>,
    found: Vec<ClauseRef>,
}

impl Neighbourhood {
    /// Fails if either sign has more than `limit` clauses, or a very long one.
    pub fn load(&mut self, round: &mut Round, var: Var, limit: usize) -> bool {
        self.entries.clear();
        self.lits.clear();
        self.temporaries = 0;
        for pivot in [var.lit(true), var.lit(false)] {
            self.positives = self.entries.len();
            round.occurrences(pivot, &mut self.found);
            let all = self.found.len();
            self.found.retain(|&clause| round.rank(clause) != Rank::TEMPORARY);
            self.temporaries += all - self.found.len();
            let is_long = |&clause: &ClauseRef| round.literals(clause).len() > MAX_CLAUSE_SIZE;
            if self.found.len() > limit || self.found.iter().any(is_long) {
                return false;
            }
            for &clause in &self.found {
                let start = self.lits.len() as u32;
                let mut is_global = round.rank(clause) == Rank::PERVASIVE;
                let mut is_gone = false;
                for &lit in round.literals(clause) {
                    let Some(value) = round.value(lit) else {
                        if lit != pivot {
                            self.lits.push(lit);
                        }
                        continue;
                    };
                    match round.level_of(lit) {
                        Some(Level::ROOT) => is_gone |= value,
                        // Its resolvents are counted like any others.
                        _ if value => self.lits.push(lit),
                        _ => is_global = false,
                    }
                }
                if !is_gone {
                    self.entries.push(Entry {
                        clause,
                        pivot,
                        is_global,
                        start,
                        end: self.lits.len() as u32,
                    });
                }
            }
        }
        true
    }

    pub fn all(&self) -> &[Entry] {
        &self.entries
    }

    pub fn side(&self, positive: bool) -> &[Entry] {
        let (with, against) = self.entries.split_at(self.positives);
        if positive { with } else { against }
    }

    /// The literals that are not false, but for the variable's own.
    #[inline]
    pub fn others(&self, entry: &Entry) -> &[Lit] {
        &self.lits[entry.start as usize..entry.end as usize]
    }
}
