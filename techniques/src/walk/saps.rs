//! Scaling and probabilistic smoothing (Hutter, Tompkins and Hoos, CP 2002), which is at its best
//! on structured formulas, such as those of colouring.
//!
//! It flips greedily. In a local minimum it scales up the weights of the false clauses, and now
//! and then it smooths all weights back toward their first value.

use fastrand::Rng;

use super::Walker;
use super::assignment::Assignment;

/// In tenths.
const SCALING: u32 = 13;
const SMOOTHING: u32 = 7;
/// One local minimum in so many ends in smoothing, and one in so many in a random flip.
const SMOOTHING_PERIOD: u32 = 20;
const NOISE_PERIOD: u32 = 200;
const HEAVIEST: u32 = 1 << 26;

#[derive(Default)]
pub struct Saps {
    /// The clauses whose weight is not the initial one.
    heavy: Vec<u32>,
}

impl Walker for Saps {
    const COUNTS_MAKES: bool = true;
    const INITIAL_WEIGHT: u32 = 100;

    #[inline]
    fn step(&mut self, assignment: &mut Assignment, rng: &mut Rng) {
        if let Some(var) = assignment.most_promising() {
            assignment.flip(var);
        } else if rng.u32(..NOISE_PERIOD) == 0 {
            let lits = assignment.draw_false_clause(rng);
            assignment.flip(lits[rng.u32(..lits.len() as u32) as usize].var());
        } else {
            self.scale(assignment);
            if rng.u32(..SMOOTHING_PERIOD) == 0 {
                self.smooth(assignment);
            }
        }
    }
}

impl Saps {
    fn scale(&mut self, assignment: &mut Assignment) {
        for at in 0..assignment.false_clauses().len() {
            let clause = assignment.false_clauses()[at];
            let weight = assignment.weight(clause);
            if weight == Self::INITIAL_WEIGHT {
                self.heavy.push(clause);
            }
            assignment.set_weight(clause, (weight * SCALING / 10).min(HEAVIEST));
        }
    }

    fn smooth(&mut self, assignment: &mut Assignment) {
        self.heavy.retain(|&clause| {
            let excess = (assignment.weight(clause) - Self::INITIAL_WEIGHT) * SMOOTHING / 10;
            assignment.set_weight(clause, Self::INITIAL_WEIGHT + excess);
            excess > 0
        });
    }
}
