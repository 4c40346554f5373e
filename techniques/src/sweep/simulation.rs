//! Simulates the formula as a circuit on random inputs, without looking for its gates.
//!
//! Encoders number the variables from the inputs to the outputs, or the other way. A clause *belongs*
//! to its last variable in that order, and forces it wherever its other literals are false. A variable
//! that is always forced is a *gate*. Where it is not, it is random.

use bisat_core::{ClauseRef, Lit, Round, Var, VarMap, gate_order};
use fastrand::Rng;

const WORDS: usize = 4;

/// One bit for each random input.
pub type Signature = [u64; WORDS];

pub struct Simulation {
    /// The open variables, inputs first.
    pub order: Vec<Var>,
    /// One more than the place in that order; 0 for a variable that is not open.
    places: VarMap<u32>,
    signatures: VarMap<Signature>,
    is_gate: VarMap<bool>,
    pub gates: usize,
}

impl Simulation {
    pub fn run(round: &mut Round, is_reversed: bool, rng: &mut Rng) -> Self {
        let mut order = round.open_variables();
        order.sort_by_key(|&var| gate_order(round.external(var.lit(true))));
        if is_reversed {
            order.reverse();
        }
        let (places, signatures, is_gate) = Default::default();
        let mut new = Self { order, places, signatures, is_gate, gates: 0 };
        new.places.grow(round.variable_count());
        new.signatures.grow(round.variable_count());
        new.is_gate.grow(round.variable_count());
        new.order.iter().zip(1..).for_each(|(&var, place)| new.places[var] = place);
        for &var in &new.order {
            new.signatures[var] = std::array::from_fn(|_| rng.u64(..));
        }

        let clauses = round.irredundant();
        round.spend(new.order.len() + 2 * clauses.len());
        let with_owner = |clause| {
            let place = |lit: &Lit| new.places[lit.var()];
            let last = round.open_size(clause).and(round.literals(clause).iter().map(place).max());
            Some((last?.checked_sub(1)?, clause))
        };
        let mut owned: Vec<(u32, ClauseRef)> = clauses.into_iter().filter_map(with_owner).collect();
        owned.sort_by_key(|&(place, _)| place);
        for group in owned.chunk_by(|a, b| a.0 == b.0) {
            new.force(round, new.order[group[0].0 as usize], group.iter().map(|it| it.1));
        }
        new
    }

    fn force(&mut self, round: &Round, var: Var, clauses: impl Iterator<Item = ClauseRef>) {
        let mut forced = [0; WORDS];
        for clause in clauses {
            let (mut is_unit, mut value) = ([u64::MAX; WORDS], 0);
            for lit in round.open_literals(clause) {
                if lit.var() == var {
                    value = if lit.is_positive() { u64::MAX } else { 0 };
                } else {
                    let is_false = self.signature(!lit);
                    is_unit = std::array::from_fn(|at| is_unit[at] & is_false[at]);
                }
            }
            // The older clause wins, since a definition tends to come before the constraints on it.
            for (at, word) in self.signatures[var].iter_mut().enumerate() {
                *word ^= (*word ^ value) & is_unit[at] & !forced[at];
                forced[at] |= is_unit[at];
            }
        }
        self.is_gate[var] = forced == [u64::MAX; WORDS];
        self.gates += usize::from(self.is_gate[var]);
    }

    pub fn signature(&self, lit: Lit) -> Signature {
        self.signatures[lit.var()].map(|word| if lit.is_positive() { word } else { !word })
    }

    pub fn is_gate(&self, var: Var) -> bool {
        self.is_gate[var]
    }

    /// Whether a clause with the variable belongs to it.
    pub fn owns(&self, var: Var, lits: &[Lit]) -> bool {
        lits.iter().all(|lit| self.places[lit.var()] <= self.places[var])
    }
}
