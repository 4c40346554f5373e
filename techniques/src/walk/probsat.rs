//! probSAT (Balint and Schöning, SAT 2012), which is at its best on large random formulas.
//!
//! It flips a variable of a random false clause. Each clause that the flip would break makes it
//! less likely by a constant factor.

use bisat_core::Lit;
use fastrand::Rng;

use super::Walker;
use super::assignment::Assignment;
use super::formula::Formula;

/// The factors that the paper found best for clauses of 3 to 7 literals, after a guess for 2.
const FACTORS: [f64; 6] = [2.0, 2.5, 2.85, 3.7, 5.1, 7.4];

pub struct ProbSat {
    /// By the number of broken clauses.
    chances: [f64; 64],
}

impl ProbSat {
    pub fn new(formula: &Formula) -> Self {
        let place = (formula.mean_size() - 2.0).clamp(0.0, 4.99);
        let (low, high) = (FACTORS[place as usize], FACTORS[place as usize + 1]);
        let (factor, mut chance) = (low + (high - low) * place.fract(), 1.0);
        let chances = std::array::from_fn(|_| {
            chance /= factor;
            chance
        });
        Self { chances }
    }
}

impl Walker for ProbSat {
    const COUNTS_MAKES: bool = false;
    const INITIAL_WEIGHT: u32 = 1;

    #[inline]
    fn step(&mut self, assignment: &mut Assignment, rng: &mut Rng) {
        let lits = assignment.draw_false_clause(rng);
        let chance = |lit: &Lit| {
            let broken = assignment.score(lit.var()).unsigned_abs() as usize;
            self.chances[broken.min(self.chances.len() - 1)]
        };
        let mut left = rng.f64() * lits.iter().map(chance).sum::<f64>();
        let drawn = lits.iter().find(|lit| {
            left -= chance(lit);
            left <= 0.0
        });
        let var = drawn.unwrap_or(&lits[0]).var();
        assignment.steps += 4 + lits.len();
        assignment.flip(var);
    }
}
