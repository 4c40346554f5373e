//! Sums of XORs, which unit propagation cannot follow.
//!
//! The core checks each summand against its clauses and adds them up itself, so this claim needs no
//! trust. For a proof or the audit it then spells the sum out, in steps that only they get to see.

mod proof;

use super::Round;
use crate::{ClauseOwner, ClauseRef, Lit, Var};

/// A constraint on how many of some variables are true, with the clauses that say so.
#[derive(Clone, Debug)]
pub struct Xor {
    /// In order, and at most [`MAX_SIZE`](Self::MAX_SIZE).
    pub variables: Vec<Var>,
    /// Whether an odd number of them is true.
    pub is_odd: bool,
    /// They rule out each assignment of the other parity. Their literals on other variables are false.
    pub clauses: Vec<ClauseRef>,
}

impl Xor {
    /// The most variables of a summand, and of a sum.
    pub const MAX_SIZE: usize = 8;
}

/// Reasoning about parity.
impl Round<'_> {
    /// Derives the clauses of the sum of `xors`, each with the false literals that they have used.
    /// Variables cancel in pairs, and at most [`Xor::MAX_SIZE`] may be left.
    ///
    /// A proof that allows no [new variables](Self::can_define) covers only sums that stay short on
    /// the way. For any other, this returns `None`, and the technique has stood down.
    pub fn derive_sum(&mut self, xors: &[&Xor]) -> Option<Vec<ClauseRef>> {
        self.unprobe(0);
        let mut conditions = Vec::new();
        for xor in xors {
            xor.clauses.iter().for_each(|&clause| self.space.index.assert_current(clause));
            self.spend(xor.clauses.len());
            if !self.is_encoded(xor, &mut conditions) {
                let clauses: Vec<_> = xor.clauses.iter().map(|&it| self.exported(it)).collect();
                self.reject(format!("took {clauses:?} for an XOR that they do not imply"));
                return None;
            }
        }
        let variables = cancel_pairs(xors.iter().flat_map(|xor| &xor.variables).copied().collect());
        if variables.len() > Xor::MAX_SIZE {
            self.reject(format!("derived an XOR of {} variables", variables.len()));
            return None;
        }
        conditions.sort_unstable();
        conditions.dedup();

        let mut steps = self.side_steps(&conditions);
        let is_proved = !self.engine.proof.is_on() || proof::write(self.engine, &mut steps, xors);
        let is_odd = xors.iter().fold(false, |sum, xor| sum ^ xor.is_odd);
        let derived = is_proved.then(|| self.derive_xor(&variables, is_odd, &conditions));
        steps.delete(self.engine);
        if !is_proved {
            self.stand_down();
        }
        derived
    }

    fn derive_xor(
        &mut self,
        variables: &[Var],
        is_odd: bool,
        conditions: &[Lit],
    ) -> Vec<ClauseRef> {
        let mut derived = Vec::new();
        for values in wrong_assignments(variables.len(), is_odd) {
            let lits = variables.iter().enumerate().map(|(at, var)| var.lit(values >> at & 1 == 0));
            let lits: Vec<Lit> = lits.collect();
            if !lits.iter().any(|&lit| conditions.contains(&!lit)) {
                derived.push(self.derive(&[&lits, conditions].concat()));
            }
        }
        derived
    }

    /// Whether the clauses imply the XOR. Adds the false literals that this needs to `conditions`.
    fn is_encoded(&self, xor: &Xor, conditions: &mut Vec<Lit>) -> bool {
        if xor.variables.len() > Xor::MAX_SIZE || !xor.variables.is_sorted_by(|a, b| a < b) {
            return false;
        }
        // For each clause: the variables that it has, and their values that make it false.
        let mut patterns = Vec::with_capacity(xor.clauses.len());
        for &clause in &xor.clauses {
            let (mut mask, mut values) = (0, 0);
            for &lit in self.literals(clause) {
                if let Ok(at) = xor.variables.binary_search(&lit.var()) {
                    mask |= 1 << at;
                    values |= u32::from(!lit.is_positive()) << at;
                } else if self.value(lit) == Some(false) {
                    conditions.push(lit);
                } else {
                    return false;
                }
            }
            patterns.push((mask, values));
        }
        wrong_assignments(xor.variables.len(), xor.is_odd)
            .all(|wrong| patterns.iter().any(|&(mask, values)| wrong & mask == values))
    }
}

/// The assignments that an XOR rules out, with one bit for each variable.
fn wrong_assignments(size: usize, is_odd: bool) -> impl Iterator<Item = u32> {
    (0..1u32 << size).filter(move |values| (values.count_ones() % 2 == 1) != is_odd)
}

/// Those that occur an odd number of times, in order.
fn cancel_pairs<T: Copy + Ord>(mut items: Vec<T>) -> Vec<T> {
    items.sort_unstable();
    items.chunk_by(|a, b| a == b).filter(|run| run.len() % 2 == 1).map(|run| run[0]).collect()
}
