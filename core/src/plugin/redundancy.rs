//! Checks the claim that a clause is redundant with a witness.

use super::Round;
use crate::audit::is_contradictory;
use crate::engine::clause::State;
use crate::{ClauseOwner, ClauseRef, Level, Lit, Rank};

impl Round<'_> {
    pub(super) fn claim_redundancy(
        &mut self,
        clause: ClauseRef,
        witness: &[Lit],
        support: &[ClauseRef],
        level: Level,
    ) -> bool {
        self.unprobe(0);
        self.space.index.assert_current(clause);
        self.vet_witnesses(support);
        let is_unflippable =
            |&lit: &Lit| self.engine.variables.unflippable.contains(&self.external(lit).abs());
        // No technique has seen a clause that is still waiting.
        if !self.is_active(clause)
            || !witness.iter().all(|lit| self.can_eliminate(lit.var()))
            || witness.iter().any(is_unflippable)
            || self.space.ownership.needs_repair()
        {
            return false;
        }
        let mut witness = witness.to_vec();
        witness.sort_unstable();
        witness.dedup();
        if let Err(fault) = self.check_redundancy(clause, &witness, support, level) {
            let witness: Vec<i32> = self.engine.variables.export_all(&witness).collect();
            let clause = self.exported(clause);
            self.reject(format!(
                "removed {clause:?} at level {level} with the witness {witness:?}, but {fault}"
            ));
            return false;
        }
        if self.rank(clause) == Rank::TEMPORARY {
            self.engine.remove_clause(clause, State::Deleted);
        } else {
            witness.sort_by_key(|lit| !self.literals(clause).contains(lit));
            let level = level.max(self.engine.lowest_elimination);
            self.space.ownership.remove_redundant(self.engine, clause, &witness, support, level);
            support.iter().for_each(|&it| self.space.index.notice_promotion(self.engine, it));
        }
        self.gain();
        true
    }

    /// `witness` is sorted.
    fn check_redundancy(
        &self,
        clause: ClauseRef,
        witness: &[Lit],
        support: &[ClauseRef],
        level: Level,
    ) -> Result<(), String> {
        self.check_stand_ins(clause, support, level)?;
        if witness.windows(2).any(|pair| pair[0] == !pair[1]) {
            return Err("the witness contradicts itself".into());
        }
        if !witness.iter().any(|lit| self.literals(clause).contains(lit)) {
            return Err("the witness has no literal of the clause".into());
        }
        match self.engine.proof.is_audited().then(|| self.harmed(clause, witness, support, level)) {
            Some(Some(other)) => Err(format!("that can falsify {:?}", self.exported(other))),
            _ => Ok(()),
        }
    }

    /// A clause that the witness can make false. It reads the arena, since the lists are what the
    /// technique has relied on. The support counts as irredundant, which it is about to be.
    fn harmed(
        &self,
        clause: ClauseRef,
        witness: &[Lit],
        support: &[ClauseRef],
        level: Level,
    ) -> Option<ClauseRef> {
        let mut premises = self.under_trail(support, level, None);
        let falsified = self.under_trail(&[clause], level, None).pop()?;
        premises.extend(falsified.iter().map(|lit| vec![-lit]));
        let witness: Vec<i32> = self.engine.variables.export_all(witness).collect();
        let is_harmed = |&other: &ClauseRef| {
            let Some(lits) = self.under_trail(&[other], level, None).pop() else { return false };
            let is_flipped = |lit: &i32| witness.contains(&-lit);
            let rest = lits.iter().filter(|lit| !is_flipped(lit)).map(|lit| vec![-lit]);
            lits.iter().any(is_flipped)
                && !lits.iter().any(|lit| witness.contains(lit))
                && !is_contradictory(
                    premises.iter().cloned().chain(rest).chain([lits.clone()]).collect(),
                )
        };
        let is_irredundant = |&other: &ClauseRef| {
            self.is_active(other)
                && (self.rank(other) != Rank::TEMPORARY || support.contains(&other))
        };
        self.engine.clauses.arena.iter().filter(is_irredundant).find(is_harmed)
    }
}
