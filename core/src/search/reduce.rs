//! Thins out the temporaries, in three tiers by glue (Audemard and Simon, IJCAI 2009; Oh, SAT 2015).
//!
//! Tier 1 stays unless it goes unused for long, and tier 2 while it is used between reductions. Of
//! the rest, those with the highest glue go. Deputies are never looked at.

use std::cmp::Reverse;

use crate::config::SearchOptions;
use crate::engine::Engine;
use crate::engine::clause::{Header, State};

#[derive(Clone)]
pub struct Reducer {
    next: u64,
    options: SearchOptions,
}

impl Reducer {
    pub fn new(options: &SearchOptions) -> Self {
        Self { next: (options.reduce_interval.powi(2) as u64).max(1), options: *options }
    }

    #[inline]
    pub fn is_due(&self, engine: &Engine) -> bool {
        engine.statistics.conflicts >= self.next
    }

    pub fn reduce(&mut self, engine: &mut Engine) {
        let mut candidates = Vec::new();
        for clause in engine.clauses.temporaries() {
            let header = engine.clauses.arena.header(clause);
            engine.clauses.age(clause);
            let lits = engine.clauses.arena.lits(clause);
            let is_reason = || lits[..2].iter().any(|&lit| engine.is_reason_of(clause, lits, lit));
            if !self.is_protected(header) && !is_reason() {
                candidates.push((Reverse((header.glue(), header.len())), clause));
            }
        }
        candidates.sort_unstable();
        candidates.truncate((candidates.len() as f64 * self.options.reduce_fraction) as usize);
        for (_, clause) in candidates {
            engine.remove_clause(clause, State::Deleted);
        }
        let statistics = &mut engine.statistics;
        statistics.reductions += 1;
        let interval = self.options.reduce_interval * (statistics.conflicts as f64).sqrt();
        self.next = statistics.conflicts + (interval as u64).max(1);
    }

    fn is_protected(&self, header: Header) -> bool {
        header.len() <= 2
            || header.glue() <= self.options.tier1_glue && header.life() > 0
            || header.glue() <= self.options.tier2_glue && header.life() == Header::MAX_LIFE
    }
}
