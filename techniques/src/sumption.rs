//! Backward sumption under the trail: what `subsumption` and `selfsumption` have in common.
//!
//! Each clause α, smallest first by its open literals, is matched against the clauses β that share
//! its rarest variable (Eén and Biere, SAT 2005). Its false literals need not occur in β; those
//! that do not set the level from which on the match holds.

use bisat_core::{ClauseRef, Level, Lit, LitMap, Round, Sumption, VarMap};

use crate::MAX_CLAUSE_SIZE;

/// `alpha` sumes `beta` from `level` on, and at no lower level.
pub struct Match {
    pub alpha: ClauseRef,
    pub beta: ClauseRef,
    pub level: Level,
    /// For a selfsumption, the literal that `beta` can lose.
    pub pivot: Option<Lit>,
}

pub struct Matcher {
    kind: Sumption,
    max_occurrences: usize,
    in_alpha: LitMap<bool>,
    is_near: VarMap<bool>,
    open: Vec<Lit>,
    others: Vec<ClauseRef>,
}

impl Matcher {
    /// Longer lists are not searched for old clauses that might sume a new one.
    const MAX_NEIGHBOURS: usize = 32;

    pub fn new(kind: Sumption, max_occurrences: u32) -> Self {
        let (in_alpha, is_near, open, others) = Default::default();
        Self { kind, max_occurrences: max_occurrences as usize, in_alpha, is_near, open, others }
    }

    /// Shows `found` the matches in which a touched clause takes part.
    pub fn run(&mut self, round: &mut Round, mut found: impl FnMut(&mut Round, Match)) {
        self.in_alpha.grow(round.variable_count());
        self.is_near.grow(round.variable_count());
        let candidates = self.candidates(round);
        for (at, &alpha) in candidates.iter().enumerate() {
            if round.should_stop() {
                return round.postpone_clauses(&candidates[at..]);
            }
            self.match_against_others(round, alpha, &mut found);
        }
    }

    /// The touched clauses, and the old ones that have only their variables; smallest first.
    fn candidates(&mut self, round: &mut Round) -> Vec<ClauseRef> {
        let touched = round.take_touched_clauses();
        round.spend(touched.len());
        let sized = |round: &Round, clause| Some((round.open_size(clause)? as u32, clause));
        let mut candidates: Vec<_> =
            touched.iter().filter_map(|&clause| sized(round, clause)).collect();
        let mut near = Vec::new();
        for &(_, clause) in &candidates {
            let variables = round.open_literals(clause).map(Lit::var);
            near.extend(variables.filter(|&var| !std::mem::replace(&mut self.is_near[var], true)));
        }
        let oldest_touched = touched.first().copied();
        for lit in near.iter().flat_map(|var| [var.lit(true), var.lit(false)]) {
            if round.occurrence_bound(lit) > Self::MAX_NEIGHBOURS || round.should_stop() {
                continue;
            }
            round.occurrences(lit, &mut self.others);
            let is_candidate = |&clause: &ClauseRef| {
                let mut open = round.open_literals(clause);
                round.literals(clause).len() <= MAX_CLAUSE_SIZE
                    && open.next() == Some(lit)
                    && open.all(|other| self.is_near[other.var()])
                    && (Some(clause) < oldest_touched || touched.binary_search(&clause).is_err())
            };
            let old = self.others.iter().copied().filter(is_candidate);
            candidates.extend(old.filter_map(|clause| sized(round, clause)));
        }
        near.into_iter().for_each(|var| self.is_near[var] = false);
        candidates.sort_by_key(|&(size, _)| size);
        candidates.into_iter().map(|(_, clause)| clause).collect()
    }

    fn match_against_others(
        &mut self,
        round: &mut Round,
        alpha: ClauseRef,
        found: &mut impl FnMut(&mut Round, Match),
    ) {
        round.spend(1);
        if round.literals(alpha).len() > MAX_CLAUSE_SIZE || round.open_size(alpha).is_none() {
            return;
        }
        self.open.clear();
        self.open.extend(round.open_literals(alpha));
        let signs = if self.kind == Sumption::Subsumption { 1 } else { 2 };
        let cost = |lit: Lit| {
            [lit, !lit][..signs].iter().map(|&l| round.occurrence_bound(l)).sum::<usize>()
        };
        let cheapest = self.open.iter().map(|&lit| (cost(lit), lit)).min();
        let Some((_, rarest)) = cheapest.filter(|&(cost, _)| cost <= self.max_occurrences) else {
            return;
        };
        self.open.iter().for_each(|&lit| self.in_alpha[lit] = true);
        for &lit in &[rarest, !rarest][..signs] {
            round.occurrences_covering(lit, &self.open, &mut self.others);
            for &beta in self.others.iter().filter(|&&beta| beta != alpha) {
                if let Some(hit) = self.compare(round, alpha, beta) {
                    found(round, hit);
                }
            }
        }
        self.open.iter().for_each(|&lit| self.in_alpha[lit] = false);
    }

    #[inline]
    fn compare(&self, round: &Round, alpha: ClauseRef, beta: ClauseRef) -> Option<Match> {
        let lits = round.literals(beta);
        if !(self.open.len()..=MAX_CLAUSE_SIZE).contains(&lits.len()) {
            return None;
        }
        debug_assert!(self.open.iter().all(|&lit| self.in_alpha[lit]));
        let shared = lits.iter().filter(|&&lit| self.in_alpha[lit]).count();
        if shared + usize::from(self.kind == Sumption::Selfsumption) != self.open.len() {
            return None;
        }
        let pivot = match self.kind {
            Sumption::Selfsumption => Some(*lits.iter().find(|&&lit| self.in_alpha[!lit])?),
            _ => None,
        };
        round.open_size(beta)?;
        let conditions =
            round.literals(alpha).iter().filter(|&&l| !self.in_alpha[l] && !lits.contains(&l));
        let level = conditions.filter_map(|&lit| round.level_of(lit)).max().unwrap_or(Level::ROOT);
        Some(Match { alpha, beta, level, pivot })
    }
}
