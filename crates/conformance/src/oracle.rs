//! The judge of unsatisfiability: exhaustive search that shares no code with the solver. It learns
//! nothing and deletes nothing, and a clause is two bit sets, so there is little to get wrong.

/// How many variables fit in a bit set.
pub const MAX_VARIABLES: usize = u128::BITS as usize;

/// A clause, or a partial assignment given by its true literals.
#[derive(Clone, Copy, Default)]
struct Literals {
    positive: u128,
    negative: u128,
}

#[derive(Default)]
pub struct Oracle {
    variables: Vec<i32>,
    clauses: Vec<Literals>,
    /// Where each open scope starts in `clauses`.
    scopes: Vec<usize>,
}

impl Oracle {
    pub fn add(&mut self, clause: &[i32]) {
        let clause = self.encode(clause);
        if clause.positive & clause.negative == 0 {
            self.clauses.push(clause);
        }
    }

    pub fn push(&mut self) {
        self.scopes.push(self.clauses.len());
    }

    pub fn pop(&mut self) {
        self.clauses.truncate(self.scopes.pop().expect("a scope is open"));
    }

    pub fn is_satisfiable(&mut self, assumptions: &[i32]) -> bool {
        let assigned = self.encode(assumptions);
        assigned.positive & assigned.negative == 0 && extends(&self.clauses, assigned)
    }

    pub fn implies(&mut self, clause: &[i32]) -> bool {
        !self.is_satisfiable(&clause.iter().map(|lit| -lit).collect::<Vec<_>>())
    }

    fn encode(&mut self, lits: &[i32]) -> Literals {
        let mut set = Literals::default();
        for &lit in lits {
            let index = self.variables.iter().position(|&var| var == lit.abs());
            let index = index.unwrap_or_else(|| {
                self.variables.push(lit.abs());
                self.variables.len() - 1
            });
            assert!(index < MAX_VARIABLES, "a variable that the problem does not have: {lit}");
            *(if lit > 0 { &mut set.positive } else { &mut set.negative }) |= 1 << index;
        }
        set
    }
}

/// Whether `assigned` extends to a model of `clauses`.
fn extends(clauses: &[Literals], mut assigned: Literals) -> bool {
    let before = assigned.positive | assigned.negative;
    let mut open = Vec::with_capacity(clauses.len());
    for clause in clauses {
        if clause.positive & assigned.positive != 0 || clause.negative & assigned.negative != 0 {
            continue;
        }
        let positive = clause.positive & !assigned.negative;
        let negative = clause.negative & !assigned.positive;
        match (positive | negative).count_ones() {
            0 => return false,
            1 => {
                assigned.positive |= positive;
                assigned.negative |= negative;
            }
            _ => open.push(Literals { positive, negative }),
        }
    }
    if assigned.positive | assigned.negative != before {
        return extends(&open, assigned);
    }
    let Some(bit) = busiest_variable(&open) else { return true };
    extends(&open, Literals { positive: assigned.positive | bit, ..assigned })
        || extends(&open, Literals { negative: assigned.negative | bit, ..assigned })
}

/// The variable that occurs most in short clauses. Any would do, but this one keeps the tree small.
fn busiest_variable(clauses: &[Literals]) -> Option<u128> {
    let mut weights = [0_u32; MAX_VARIABLES];
    for clause in clauses {
        let mut rest = clause.positive | clause.negative;
        let weight = 1 + (64 >> rest.count_ones().min(7));
        while rest != 0 {
            weights[rest.trailing_zeros() as usize] += weight;
            rest &= rest - 1;
        }
    }
    let best = (0..MAX_VARIABLES).max_by_key(|&index| weights[index])?;
    (weights[best] > 0).then(|| 1 << best)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn agrees_with_the_truth_table() {
        let mut rng = fastrand::Rng::with_seed(1);
        let mut literals = |count| -> Vec<i32> {
            (0..count).map(|_| rng.i32(1..=6) * if rng.bool() { 1 } else { -1 }).collect()
        };
        let mut answers = [0; 2];
        for round in 0..1000 {
            let clauses: Vec<_> = (0..round % 30).map(|index| literals(2 + index % 3)).collect();
            let assumptions = literals(round % 4);
            let mut oracle = Oracle::default();
            clauses.iter().for_each(|clause| oracle.add(clause));
            let expected = (0..128).any(|row: u32| {
                let holds = |lit: &i32| (row >> lit.abs() & 1 == 1) == (*lit > 0);
                assumptions.iter().all(holds) && clauses.iter().all(|it| it.iter().any(holds))
            });
            assert_eq!(oracle.is_satisfiable(&assumptions), expected, "{clauses:?}");
            answers[usize::from(expected)] += 1;
        }
        assert!(answers[0] > 100 && answers[1] > 100, "{answers:?}");
    }
}
