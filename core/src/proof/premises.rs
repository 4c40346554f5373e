//! Makes the steps of a context valid in the one proof that all contexts share.
//!
//! A context's *premises* are the assumptions that it has as unit clauses. What it derives holds
//! only under them, so each of its lemmas is logged with their negations. And since contexts start
//! as copies, they share clauses: one may be deleted from the proof only by a context that has
//! logged it since it was last copied.

use hashbrown::HashMap;

#[derive(Default)]
pub struct Premises {
    lits: Vec<i32>,
    /// Where each is in `lits`.
    places: HashMap<i32, usize>,
    /// The lemmas that no other context has, sorted, each with the number of premises at its time.
    own_lemmas: HashMap<Vec<i32>, Vec<usize>>,
}

impl Premises {
    pub fn extend(&mut self, lits: &[i32]) {
        for &lit in lits {
            if self.places.try_insert(lit, self.lits.len()).is_ok() {
                self.lits.push(lit);
            }
        }
    }

    pub fn fork(&mut self) -> Self {
        self.own_lemmas.clear();
        Self { lits: self.lits.clone(), places: self.places.clone(), own_lemmas: HashMap::new() }
    }

    /// Turns a lemma into the one to log, and tells whether there is one.
    pub fn add_lemma(&mut self, lemma: &mut Vec<i32>) -> bool {
        let key = sorted(lemma);
        let is_logged = self.weaken(lemma, self.lits.len());
        if is_logged && key.len() > 1 {
            self.own_lemmas.entry(key).or_default().push(self.lits.len());
        }
        is_logged
    }

    /// Turns a clause into the one to delete, and tells whether there is one.
    pub fn delete(&mut self, clause: &mut Vec<i32>) -> bool {
        let key = sorted(clause);
        let Some(counts) = self.own_lemmas.get_mut(&key) else { return false };
        let count = counts.pop().expect("an empty list is removed");
        if counts.is_empty() {
            self.own_lemmas.remove(&key);
        }
        self.weaken(clause, count)
    }

    /// All that a closing context may delete, in an order that is the same in every run.
    pub fn take_own_lemmas(&mut self) -> Vec<Vec<i32>> {
        let mut lemmas = Vec::new();
        for (lemma, counts) in std::mem::take(&mut self.own_lemmas) {
            for count in counts {
                let mut logged = lemma.clone();
                self.weaken(&mut logged, count);
                lemmas.push(logged);
            }
        }
        lemmas.sort_unstable();
        lemmas
    }

    /// Adds the negations of the first `count` premises. Fails if that makes a tautology.
    fn weaken(&self, clause: &mut Vec<i32>, count: usize) -> bool {
        let is_premise = |lit: i32| self.places.get(&lit).is_some_and(|&place| place < count);
        clause.retain(|&lit| !is_premise(-lit));
        clause.extend(self.lits[..count].iter().map(|lit| -lit));
        !clause.iter().any(|&lit| is_premise(lit))
    }
}

fn sorted(lits: &[i32]) -> Vec<i32> {
    let mut lits = lits.to_vec();
    lits.sort_unstable();
    lits
}
