//! A dense copy of the irredundant clauses as they are under the trail, for local search.

use bisat_core::{Lit, Round};

/// Clauses are numbered from 0. Each has at least two literals, as the trail is propagated.
pub struct Formula {
    lits: Vec<Lit>,
    /// Where each clause starts in `lits`, and where the last one ends.
    clause_starts: Vec<u32>,
    occurrences: Vec<u32>,
    /// The same for the list of each literal in `occurrences`.
    occurrence_starts: Vec<u32>,
}

impl Formula {
    pub fn of(round: &mut Round) -> Self {
        let (mut lits, mut clause_starts) = (Vec::new(), vec![0]);
        let clauses = round.irredundant();
        for &clause in &clauses {
            if round.open_size(clause).is_some_and(|size| size > 0) {
                lits.extend(round.open_literals(clause));
                clause_starts.push(lits.len() as u32);
            }
        }
        round.spend(clauses.len() / 2 + lits.len() / 2);
        drop(clauses);

        // A counting sort: each list is filled from its end, which leaves its start behind.
        let mut occurrence_starts = vec![0; 2 * round.variable_count() + 1];
        lits.iter().for_each(|lit| occurrence_starts[lit.index()] += 1);
        (1..occurrence_starts.len())
            .for_each(|at| occurrence_starts[at] += occurrence_starts[at - 1]);
        let mut occurrences = vec![0; lits.len()];
        for (clause, ends) in (0..).zip(clause_starts.windows(2)) {
            for lit in &lits[ends[0] as usize..ends[1] as usize] {
                occurrence_starts[lit.index()] -= 1;
                occurrences[occurrence_starts[lit.index()] as usize] = clause;
            }
        }
        Self { lits, clause_starts, occurrences, occurrence_starts }
    }

    pub fn clause_count(&self) -> usize {
        self.clause_starts.len() - 1
    }

    pub fn mean_size(&self) -> f64 {
        self.lits.len() as f64 / self.clause_count().max(1) as f64
    }

    #[inline]
    pub fn lits(&self, clause: u32) -> &[Lit] {
        slice(&self.lits, &self.clause_starts, clause as usize)
    }

    #[inline]
    pub fn clauses_with(&self, lit: Lit) -> &[u32] {
        slice(&self.occurrences, &self.occurrence_starts, lit.index())
    }
}

#[inline]
fn slice<'a, T>(items: &'a [T], starts: &[u32], at: usize) -> &'a [T] {
    &items[starts[at] as usize..starts[at + 1] as usize]
}
