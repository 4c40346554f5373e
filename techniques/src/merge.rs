//! Replaces one of two equivalent literals by the other, for all techniques that find such pairs.
//!
//! Each clause with the newer literal is derived again with the older one, and retired. Then only
//! the equivalence is left to save when the variable is eliminated, so it is cheap to bring back.

use bisat_core::{ClauseOwner, ClauseRef, Level, Lit, Round};

/// The false literals that a derivation has used, and so must carry.
#[derive(Default)]
pub struct Conditions(Vec<Lit>);

impl Conditions {
    pub fn of(round: &mut Round, clauses: impl Iterator<Item = ClauseRef>) -> Self {
        let is_condition =
            |&lit: &Lit| round.value(lit) == Some(false) && round.level_of(lit) > Some(Level::ROOT);
        let mut lits: Vec<Lit> =
            clauses.flat_map(|c| round.literals(c)).copied().filter(is_condition).collect();
        lits.sort_unstable();
        lits.dedup();
        round.shorten_conditions(&mut lits, &[]);
        Self(lits)
    }

    pub fn derive(&self, round: &mut Round, lits: &[Lit]) -> ClauseRef {
        if self.0.is_empty() { round.derive(lits) } else { round.derive(&[lits, &self.0].concat()) }
    }

    fn level(&self, round: &Round) -> Level {
        self.0.iter().filter_map(|&lit| round.level_of(lit)).max().unwrap_or(Level::ROOT)
    }
}

/// Two literals that are equivalent under some conditions.
pub struct Equivalence<'a> {
    pub lits: [Lit; 2],
    pub conditions: &'a Conditions,
    /// Unit propagation shows each direction, if need be after a split on this literal.
    pub split: Option<Lit>,
}

/// Merges two literals, the older one first, whose two implications have been derived. Returns the
/// one that stays.
pub fn merge_proved(round: &mut Round, lits: [Lit; 2], implications: &[ClauseRef]) -> Option<Lit> {
    let conditions = &Conditions::of(round, implications.iter().copied());
    Equivalence { lits, conditions, split: None }.merge_in_order(round)
}

impl Equivalence<'_> {
    /// Does nothing if neither variable can be eliminated. Returns the literal that stays.
    pub fn merge(&self, round: &mut Round) -> Option<Lit> {
        let lits = [self.lits[0].min(self.lits[1]), self.lits[0].max(self.lits[1])];
        Equivalence { lits, ..*self }.merge_in_order(round)
    }

    /// The same, but takes the first literal for the older one.
    fn merge_in_order(&self, round: &mut Round) -> Option<Lit> {
        let [older, newer] = self.lits;
        let (from, to) =
            if round.can_eliminate(newer.var()) { (newer, older) } else { (older, newer) };
        if !round.can_eliminate(from.var()) || !round.is_open(to.var()) {
            return None;
        }
        let level = self.conditions.level(round);
        let [up, down] = [self.implication(round, to, from), self.implication(round, !to, !from)];
        let (mut clauses, mut lits) = (Vec::new(), Vec::new());
        for (old, new, back, forth) in [(from, to, up, down), (!from, !to, down, up)] {
            round.occurrences(old, &mut clauses);
            for &clause in clauses.iter().filter(|&&clause| clause != back) {
                lits.clear();
                lits.extend(
                    round.literals(clause).iter().map(|&lit| if lit == old { new } else { lit }),
                );
                if lits.contains(&!new) {
                    round.retire(clause, &[back], level);
                } else if let Some(level) = round.satisfaction_level(clause) {
                    round.retire(clause, &[], level);
                } else {
                    round.hint(&[forth, clause]);
                    let rewritten = self.conditions.derive(round, &lits);
                    round.retire(clause, &[rewritten, back], level);
                }
            }
        }
        // A rewritten clause may have been a unit, and then propagation does the rest.
        if round.is_open(to.var()) {
            round.eliminate(from.var(), &[up, down]);
        }
        Some(to)
    }

    fn implication(&self, round: &mut Round, premise: Lit, conclusion: Lit) -> ClauseRef {
        let split =
            self.split.filter(|lit| lit.var() != premise.var() && lit.var() != conclusion.var());
        let half = split.map(|lit| self.conditions.derive(round, &[!premise, conclusion, lit]));
        let whole = self.conditions.derive(round, &[!premise, conclusion]);
        if let Some(half) = half {
            round.retire(half, &[whole], Level::ROOT);
        }
        whole
    }
}
