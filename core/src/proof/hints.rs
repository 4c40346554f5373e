//! What the engine knows for free about why a lemma holds: the clauses that propagate, in order.
//!
//! A hint names a clause by its [`Key`], so no clause of the search carries a number. Hints only save
//! time. If they are missing or wrong, [LRAT](super::lrat) finds its own by propagation.

use crate::engine::{Engine, Reason};
use crate::{ClauseRef, Lit, Var, VarMap};

/// A hash of a clause in the user's literals, whatever their order.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub struct Key(u32);

impl Key {
    const MIXER: u64 = 0x9e37_79b9_7f4a_7c15;

    #[inline]
    pub fn of(lits: impl IntoIterator<Item = i32>) -> Self {
        lits.into_iter().fold(Self::default(), Self::with)
    }

    #[inline]
    pub fn with(self, lit: i32) -> Self {
        let product = (lit as u64).wrapping_mul(Self::MIXER);
        // After only one round, a literal and its negation would often come out the same.
        let mixed = (product ^ product >> 32).wrapping_mul(Self::MIXER);
        Self(self.0.wrapping_add((mixed >> 32) as u32))
    }

    /// Spread over the 64 bits that a hash table wants.
    #[inline]
    pub fn spread(self) -> u64 {
        u64::from(self.0).wrapping_mul(Self::MIXER).rotate_left(32)
    }
}

#[derive(Clone, Copy)]
enum Task {
    /// Go into the reason of this false literal.
    Explain(Lit),
    /// The literals of this reason have all been explained.
    Cite(Key),
}

/// The hints for the next lemma.
#[derive(Default)]
pub struct Hints {
    pub keys: Vec<Key>,
    tasks: Vec<Task>,
    /// All are false between lemmas.
    is_explained: VarMap<bool>,
    explained: Vec<Var>,
}

impl Hints {
    #[inline]
    fn mark(&mut self, var: Var) {
        self.is_explained[var] = true;
        self.explained.push(var);
    }

    /// Has the clause cited after the reasons of its literals.
    #[inline]
    fn schedule(&mut self, engine: &Engine, lits: &[Lit]) {
        self.tasks.push(Task::Cite(Key::of(engine.variables.export_all(lits))));
        for &lit in lits {
            // A branch here would be hard to predict.
            self.tasks.push(Task::Explain(lit));
            self.tasks.truncate(self.tasks.len() - usize::from(self.is_explained[lit.var()]));
        }
    }

    fn follow_reasons(&mut self, engine: &Engine, lemma: &[Lit], conflict: Option<ClauseRef>) {
        self.is_explained.grow(engine.variables.count());
        lemma
            .iter()
            .filter(|&&lit| engine.trail.is_false(lit))
            .for_each(|lit| self.mark(lit.var()));
        if let Some(conflict) = conflict {
            self.schedule(engine, engine.clauses.arena.lits(conflict));
        } else {
            let implied = lemma.iter().find(|&&lit| engine.trail.is_true(lit));
            self.tasks.extend(implied.map(|&lit| Task::Explain(!lit)));
        }
        while let Some(task) = self.tasks.pop() {
            match task {
                Task::Cite(key) => self.keys.push(key),
                Task::Explain(lit) if self.is_explained[lit.var()] => {}
                Task::Explain(lit) => {
                    self.mark(lit.var());
                    match engine.trail.assignment(lit.var()).reason() {
                        Reason::None => {}
                        Reason::Binary(other) => self.schedule(engine, &[!lit, other]),
                        Reason::Clause(it) => self.schedule(engine, engine.clauses.arena.lits(it)),
                    }
                }
            }
        }
        self.explained.drain(..).for_each(|var| self.is_explained[var] = false);
    }
}

impl Engine {
    /// Hints that the reasons on the trail lead from the false literals of the next lemma to the
    /// `conflict`, or else to its true literal.
    #[inline]
    pub fn hint_reasons(&mut self, lemma: &[Lit], conflict: Option<ClauseRef>) {
        if let Some(mut hints) = self.proof.hints.take() {
            hints.follow_reasons(self, lemma, conflict);
            self.proof.hints = Some(hints);
        }
    }

    /// Hints that these clauses propagate to a conflict, in this order, if the next lemma is false.
    #[inline]
    pub fn hint_clauses(&mut self, clauses: &[ClauseRef]) {
        if let Some(mut hints) = self.proof.hints.take() {
            hints.keys.extend(clauses.iter().map(|&clause| self.key_of(clause)));
            self.proof.hints = Some(hints);
        }
    }

    #[inline]
    pub fn key_of(&self, clause: ClauseRef) -> Key {
        Key::of(self.variables.export_all(self.clauses.arena.lits(clause)))
    }
}

#[cfg(test)]
mod tests {
    use super::Key;

    /// Equal keys make hints fail, which shows in nothing but the time.
    #[test]
    fn similar_clauses_have_different_keys() {
        let lits = || (-100..=100).filter(|&lit| lit != 0);
        let pairs = lits().flat_map(|a| lits().filter(move |&b| a < b).map(move |b| [a, b]));
        let mut keys: Vec<u32> = pairs.map(|pair| Key::of(pair).0).collect();
        keys.sort_unstable();
        assert!(keys.windows(2).filter(|pair| pair[0] == pair[1]).count() <= 2);
    }
}
