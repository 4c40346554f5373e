//! A technique and the proof: whether there is one, and the *side steps* that it and the audit need
//! on the way to a clause. The search never sees those.

use super::Round;
use crate::engine::Engine;
use crate::proof::{Key, ProofStep};
use crate::{ClauseRef, Lit};

/// The steps logged so far, in the user's literals.
pub(super) struct SideSteps {
    /// The false literals of the trail that the derivation uses.
    conditions: Vec<i32>,
    logged: Vec<Vec<i32>>,
}

/// The proof.
impl Round<'_> {
    /// Whether a proof file is being written.
    pub fn is_proving(&self) -> bool {
        self.engine.proof.is_of_one_formula() || self.engine.proof.is_idrup()
    }

    /// Names the clauses that propagate to a conflict, in this order, if the next
    /// [derived](crate::ClauseOwner::derive) one is false. This is never needed, and a wrong hint does
    /// no harm, but it saves an LRAT proof the search for them.
    #[inline]
    pub fn hint(&mut self, clauses: &[ClauseRef]) {
        self.engine.hint_clauses(clauses);
    }

    /// Says that this technique leaves work undone because the proof could not cover it. The
    /// statistics show that, and the command warns of it.
    pub fn stand_down(&mut self) {
        self.engine.statistics.plugins[self.technique].stood_down = true;
    }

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
