//! Steps that a proof and the audit need on the way to a clause, and that the search never sees.

use super::Round;
use crate::Lit;
use crate::engine::Engine;
use crate::proof::{Key, ProofStep};

/// The steps logged so far, in the user's literals.
pub(super) struct SideSteps {
    /// The false literals of the trail that the derivation uses.
    conditions: Vec<i32>,
    logged: Vec<Vec<i32>>,
}

impl Round<'_> {
    pub(super) fn side_steps(&self, conditions: &[Lit]) -> SideSteps {
        let conditions = self.engine.variables.export_all(conditions).collect();
        SideSteps { conditions, logged: Vec::new() }
    }
}

impl SideSteps {
    /// Logs the clause with the conditions added, unless that is a tautology. Returns its key, for hints.
    pub fn lemma(&mut self, engine: &mut Engine, lits: &[i32]) -> Key {
        let mut lits = [lits, &self.conditions].concat();
        lits.sort_unstable_by_key(|&lit| (lit.abs(), lit));
        lits.dedup();
        let key = Key::of(lits.iter().copied());
        if lits.windows(2).all(|pair| pair[0] != -pair[1]) {
            engine.proof.lemma(lits.iter().copied());
            self.logged.push(lits);
        }
        key
    }

    /// Logs a clause that helps to define the new variable of its first literal.
    pub fn definition(&mut self, engine: &mut Engine, lits: Vec<i32>) {
        engine.proof.log(ProofStep::Definition, lits.iter().copied());
        self.logged.push(lits);
    }

    /// Once the clause that they lead to has been derived.
    pub fn delete(self, engine: &mut Engine) {
        self.logged.into_iter().rev().for_each(|lits| engine.proof.delete(lits));
    }
}
