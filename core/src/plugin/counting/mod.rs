//! Counting arguments, which take resolution exponentially many steps (Haken 1985).
//!
//! The core checks the argument itself, so this claim needs no trust. For a proof it then spells the
//! argument out, in steps that the search never sees.

mod proof;

use hashbrown::{HashMap, HashSet};

use super::Round;
use crate::proof::ProofStep;
use crate::{ClauseOwner, ClauseRef, Lit};

/// At most `bound` of these open literals are true: under the trail, the negations of any
/// `bound + 1` of them are a clause.
#[derive(Clone, Debug)]
pub struct AtMost {
    /// All different.
    pub lits: Vec<Lit>,
    /// At least 1.
    pub bound: usize,
}

impl AtMost {
    /// The number of clauses that say this of `size` literals, or `usize::MAX` if it is huge.
    pub fn clause_count(size: usize, bound: usize) -> usize {
        let times = |count: usize, at| Some(count.checked_mul(size.saturating_sub(at))? / (at + 1));
        (0..=bound.min(size)).try_fold(1, times).unwrap_or(usize::MAX)
    }
}

/// Reasoning by counting.
impl Round<'_> {
    /// Refutes the trail, if the clauses in `demands` need more true literals than `limits` allow.
    /// It then derives the clause of the false literals that were used, and returns true.
    ///
    /// The bounds must add up to less than the number of demands, and an open literal must be in
    /// as many limits as demands. If that fails, or a limit lacks a clause, nothing happens. A
    /// proof covers the argument if it allows [new variables](Self::can_define) and the bounds add up
    /// to at most 128. Under any other, nothing happens, and the technique has stood down.
    pub fn refute_by_counting(&mut self, demands: &[ClauseRef], limits: &[&AtMost]) -> bool {
        self.unprobe(0);
        demands.iter().for_each(|&clause| self.space.index.assert_current(clause));
        let mut used = demands.to_vec();
        if !self.exceeds(demands, limits) || !limits.iter().all(|it| self.has_limit(it, &mut used))
        {
            return false;
        }
        let seats: usize = limits.iter().map(|limit| limit.bound).sum();
        if self.is_proving() && (seats > proof::MOST_SEATS || !self.can_define()) {
            self.stand_down();
            return false;
        }
        let lits = used.iter().flat_map(|&clause| self.literals(clause)).copied();
        let mut conditions: Vec<Lit> = lits.filter(|&lit| self.value(lit) == Some(false)).collect();
        conditions.sort_unstable();
        conditions.dedup();
        let mut steps = self.side_steps(&conditions);
        let is_proved = if self.is_proving() {
            let open = |&clause: &ClauseRef| self.open_literals(clause).collect();
            let demands: Vec<Vec<Lit>> = demands.iter().map(open).collect();
            proof::write(self.engine, &mut steps, &demands, limits).is_some()
        } else {
            let lits = self.engine.variables.export_all(&conditions);
            self.engine.proof.log(ProofStep::Counted, lits);
            true
        };
        if is_proved {
            self.derive(&conditions);
            self.gain();
        }
        steps.delete(self.engine);
        is_proved
    }

    fn exceeds(&mut self, demands: &[ClauseRef], limits: &[&AtMost]) -> bool {
        self.spend(demands.len() + limits.len());
        let mut spare: HashMap<Lit, isize> = HashMap::new();
        limits.iter().flat_map(|it| &it.lits).for_each(|&lit| *spare.entry(lit).or_default() += 1);
        for lit in demands.iter().flat_map(|&clause| self.open_literals(clause)) {
            *spare.entry(lit).or_default() -= 1;
        }
        limits.iter().map(|limit| limit.bound).fold(0, usize::saturating_add) < demands.len()
            && demands.iter().all(|&clause| self.open_size(clause).is_some())
            && spare.values().all(|&count| count >= 0)
    }

    /// Whether all clauses of the limit are there. Adds them to `used`.
    fn has_limit(&mut self, limit: &AtMost, used: &mut Vec<ClauseRef>) -> bool {
        let members: HashSet<Lit> = limit.lits.iter().copied().collect();
        let (mut clauses, mut found) = (Vec::new(), HashSet::new());
        for &member in &limit.lits {
            self.occurrences(!member, &mut clauses);
            for &clause in &clauses {
                if self.open_size(clause) == Some(limit.bound + 1)
                    && self.open_literals(clause).all(|lit| members.contains(&!lit))
                {
                    let mut lits: Vec<Lit> = self.open_literals(clause).collect();
                    lits.sort_unstable();
                    used.extend(found.insert(lits).then_some(clause));
                }
            }
        }
        found.len() == AtMost::clause_count(limit.lits.len(), limit.bound)
    }
}
