//! Vivification (Piette, Hamadi and Saïs, ECAI 2008; Luo et al., IJCAI 2017): falsifies the
//! literals of a clause one by one, and keeps only those that propagation turns out to need.
//!
//! The literals go most frequent first, and the clauses in that lexicographic order, so that
//! neighbours share their first decisions. Each clause is tried once, the lower tiers first.

use std::cmp::Reverse;

use bisat_core::{
    Budget, ClauseOwner, ClauseRef, Level, Lit, LitMap, Plugin, Preserves, Rank, Round, Technique,
};
use typed_arena::Arena;

use crate::MAX_CLAUSE_SIZE;

crate::delay::options_with_delay! {
    /// Options of `vivify`.
    pub struct VivifyOptions {
        /// Vivify the learnt clauses up to this glue.
        max_glue: u32 = 6, 0..=63;
        /// The share of the ticks that goes to irredundant clauses.
        irredundant_share: f64 = 0.2, 0.0..=1.0;
        /// Ticks that it may spend for each tick of the search.
        effort: f64 = 0.2, 0.0..=1000.0;
    }
}

/// A low estimate of the ticks for one clause, to sort no more than there may be time for.
const TICKS_PER_CLAUSE: u64 = 100;

pub struct Vivify {
    options: VivifyOptions,
    frequency: LitMap<u32>,
    /// The literals that the probes in force have falsified.
    probed: Vec<Lit>,
}

impl Plugin for Vivify {
    const NAME: &'static str = "vivify";
    const DESCRIPTION: &'static str = "Shortens learnt and irredundant clauses by propagation";
    type Options = VivifyOptions;

    fn new(options: VivifyOptions, _seed: u64) -> Self {
        Self { options, frequency: LitMap::default(), probed: Vec::new() }
    }
}

impl Technique for Vivify {
    fn preserves(&self) -> Preserves {
        Preserves::Equivalence
    }

    fn budget(&self) -> Budget {
        Budget::new(self.options.effort, 0).with_delay(self.options.delay)
    }

    fn run(&mut self, round: &mut Round) {
        self.frequency.grow(round.variable_count());
        let reserved = (round.remaining_ticks() as f64 * self.options.irredundant_share) as u64;
        let mut learnt = round.temporaries();
        learnt.retain(|&clause| {
            !round.is_tried(clause) && round.glue(clause) <= self.options.max_glue
        });
        learnt.sort_by_key(|&clause| (round.glue(clause), Reverse(clause)));
        self.vivify_all(round, &learnt, reserved);

        if self.options.irredundant_share > 0.0 && !round.should_stop() {
            let is_due = |round: &Round, clause| {
                round.rank(clause) != Rank::TEMPORARY
                    && !round.is_tried(clause)
                    && is_eligible(round, clause)
            };
            let mut irredundant = round.take_touched_clauses();
            round.spend(irredundant.len());
            irredundant.retain(|&clause| is_due(round, clause));
            irredundant.reverse();
            self.vivify_all(round, &irredundant, 0);
            irredundant.retain(|&clause| !round.is_tried(clause));
            round.postpone_clauses(&irredundant);
        }
    }
}

fn is_eligible(round: &Round, clause: ClauseRef) -> bool {
    round.literals(clause).len() <= MAX_CLAUSE_SIZE && round.open_size(clause) > Some(2)
}

impl Vivify {
    /// Takes the clauses in batches, until only `reserved` ticks are left.
    fn vivify_all(&mut self, round: &mut Round, mut clauses: &[ClauseRef], reserved: u64) {
        let has_time =
            |round: &mut Round| !round.should_stop() && round.remaining_ticks() > reserved;
        while !clauses.is_empty() && round.propagate() && has_time(round) {
            let affordable = 1 + (round.remaining_ticks() - reserved) / TICKS_PER_CLAUSE;
            let batch;
            (batch, clauses) = clauses.split_at(clauses.len().min(affordable as usize));
            let scratch = Arena::new();
            for (lits, clause) in self.schedule(round, batch, &scratch) {
                if !has_time(round) {
                    break;
                }
                self.vivify(round, clause, lits);
            }
        }
        round.unprobe(0);
    }

    fn schedule<'a>(
        &mut self,
        round: &mut Round,
        clauses: &[ClauseRef],
        scratch: &'a Arena<Lit>,
    ) -> Vec<(&'a [Lit], ClauseRef)> {
        round.spend(2 * clauses.len());
        let long = || clauses.iter().copied().filter(|&clause| is_eligible(round, clause));
        long().flat_map(|clause| round.literals(clause)).for_each(|&lit| self.frequency[lit] += 1);
        let key = |lit: &Lit| (Reverse(self.frequency[*lit]), *lit);
        let sorted = |clause| {
            let lits = scratch.alloc_extend(round.open_literals(clause));
            lits.sort_unstable_by_key(key);
            (&*lits, clause)
        };
        let mut schedule: Vec<_> = long().map(sorted).collect();
        schedule.sort_by(|left, right| left.0.iter().map(key).cmp(right.0.iter().map(key)));
        long().flat_map(|clause| round.literals(clause)).for_each(|&lit| self.frequency[lit] = 0);
        schedule
    }

    fn vivify(&mut self, round: &mut Round, clause: ClauseRef, lits: &[Lit]) {
        round.set_tried(clause, true);
        let Some(mut shorter) = self.falsify(round, lits) else { return };
        let base = round.level();
        let is_open = |lit: &&Lit| round.level_of(**lit) > Some(base);
        let was_open = lits.iter().filter(|&&lit| round.level_of(lit).is_none_or(|own| own > base));
        if shorter.iter().filter(is_open).count() >= was_open.count() {
            return;
        }
        let own = round.literals(clause).to_vec();
        round.shorten_conditions(&mut shorter, &own);
        let foreign = shorter.iter().filter(|lit| !own.contains(lit));
        let level = foreign.filter_map(|&lit| round.level_of(lit)).max().unwrap_or(Level::ROOT);
        let heir = round.derive(&shorter);
        round.set_tried(heir, true);
        round.retire(clause, &[heir], level);
        round.propagate();
    }

    /// Probes the negations of the literals, and explains the conflict or true literal it meets.
    fn falsify(&mut self, round: &mut Round, lits: &[Lit]) -> Option<Vec<Lit>> {
        // A probe that has failed is in force but not listed.
        round.unprobe(self.probed.len());
        self.probed.truncate(round.probe_depth());
        let mut depth = 0;
        for &lit in lits {
            if self.probed.get(depth) == Some(&lit) {
                depth += 1;
                continue;
            }
            let kept = Level::new(round.level().index() + depth);
            if round.level_of(lit).is_none_or(|own| own > kept) {
                round.unprobe(depth);
                self.probed.truncate(depth);
            }
            match round.value(lit) {
                Some(false) => {}
                Some(true) => return round.explain(lit),
                None if round.probe(!lit) => {
                    self.probed.push(lit);
                    depth += 1;
                }
                None => return round.explain_conflict(),
            }
        }
        None
    }
}
