//! Takes a technique's claims, checks them, and has the ownership module carry them out.
//!
//! What is cheap is always checked. That a claim is true is checked only by the audit.

use super::Round;
use crate::audit::is_contradictory;
use crate::engine::clause::State;
use crate::ownership::{Elimination, Sealed};
use crate::{ClauseOwner, ClauseRef, Level, Lit, Rank, Var};

impl Sealed for Round<'_> {}

impl ClauseOwner for Round<'_> {
    #[inline]
    fn rank(&self, clause: ClauseRef) -> Rank {
        self.engine.clauses.arena.header(clause).rank()
    }

    fn derive(&mut self, lits: &[Lit]) -> ClauseRef {
        if self.probe_depth() > 0 {
            self.engine.hint_reasons(lits, self.probe_conflict);
        }
        self.unprobe(0);
        let marks = &mut self.space.marks;
        let mut open = lits.to_vec();
        open.retain(|&lit| {
            self.engine.trail.fixed_value(lit) != Some(false)
                && !std::mem::replace(&mut marks[lit], true)
        });
        let is_tautology = open.iter().any(|&lit| marks[!lit]);
        open.iter().for_each(|&lit| marks[lit] = false);
        let clause = self.engine.add_lemma(&open, Rank::TEMPORARY);
        if is_tautology || self.engine.variables.any_dead(&open) {
            let lits = self.exported(clause);
            self.reject(format!("derived {lits:?}, a tautology or with an eliminated variable"));
            self.engine.remove_clause(clause, State::Deleted);
        } else if self.engine.assign_if_unit(clause) {
            self.gain();
        }
        self.space.index.catch_up_with_clauses(self.engine);
        clause
    }

    fn retire(&mut self, clause: ClauseRef, witnesses: &[ClauseRef], level: Level) {
        self.unprobe(0);
        self.space.index.assert_current(clause);
        self.vet_witnesses(witnesses);
        if !self.is_active(clause) {
            return;
        }
        if let Err(fault) = self.check_retirement(clause, witnesses, level) {
            let witnesses: Vec<_> = witnesses.iter().map(|&other| self.exported(other)).collect();
            let clause = self.exported(clause);
            return self.reject(format!(
                "retired {clause:?} at level {level} by {witnesses:?}, but {fault}"
            ));
        }
        self.space.ownership.retire(self.engine, clause, witnesses, level);
        for &witness in witnesses {
            self.space.index.notice_promotion(self.engine, witness);
        }
        self.gain();
    }

    fn eliminate(&mut self, var: Var, definition: &[ClauseRef]) -> bool {
        self.unprobe(0);
        if !self.can_eliminate(var) {
            return false;
        }
        self.vet_witnesses(definition);
        let condition = Elimination::condition(self.engine, definition);
        for &clause in definition {
            self.space.ownership.promote(self.engine, clause, Rank::deputy(condition));
            self.space.index.notice_promotion(self.engine, clause);
        }
        let mut sides = std::mem::take(&mut self.space.sides);
        for (side, sign) in sides.iter_mut().zip([true, false]) {
            self.occurrences(var.lit(sign), side);
            side.retain(|&clause| {
                let is_needed = self.rank(clause) != Rank::TEMPORARY
                    && self.satisfaction_level(clause) != Some(Level::ROOT);
                if !is_needed {
                    self.engine.remove_clause(clause, State::Deleted);
                }
                is_needed
            });
        }
        let job =
            Elimination { var, positive: &sides[0], negative: &sides[1], definition, condition };
        let is_sound = definition.is_empty() || self.defines(&job);
        if is_sound {
            self.space.ownership.eliminate(self.engine, &job, &mut self.space.marks);
            self.space.index.notice_elimination(var);
            self.space.index.catch_up_with_clauses(self.engine);
            self.gain();
        } else {
            let clauses: Vec<_> = definition.iter().map(|&clause| self.exported(clause)).collect();
            let var = self.external(var.lit(true));
            self.reject(format!("took {clauses:?} for a definition of {var}"));
        }
        self.space.sides = sides;
        is_sound
    }

    fn remove_redundant(
        &mut self,
        clause: ClauseRef,
        witness: &[Lit],
        support: &[ClauseRef],
        level: Level,
    ) -> bool {
        self.claim_redundancy(clause, witness, support, level)
    }

    fn define(&mut self, clauses: &dyn Fn(Lit) -> Vec<Vec<Lit>>) -> Option<(Lit, Vec<ClauseRef>)> {
        self.claim_definition(clauses)
    }
}

impl Round<'_> {
    /// A temporary that no list holds may have an eliminated variable, and must not be promoted.
    pub(super) fn vet_witnesses(&mut self, clauses: &[ClauseRef]) {
        clauses.iter().for_each(|&clause| self.space.index.assert_current(clause));
        if clauses.iter().any(|&clause| !self.engine.clauses.arena.header(clause).is_indexed()) {
            self.space.index.purge_temporaries(self.engine);
        }
    }

    /// Whether these clauses can stand for `clause` from `level` on.
    pub(super) fn check_stand_ins(
        &self,
        clause: ClauseRef,
        witnesses: &[ClauseRef],
        level: Level,
    ) -> Result<(), &'static str> {
        let is_usable = |&witness: &ClauseRef| {
            witness != clause
                && (self.is_active(witness)
                    || self.satisfaction_level(witness) == Some(Level::ROOT))
        };
        if level > self.level {
            return Err("the round is at a lower level");
        }
        if !witnesses.iter().all(is_usable) {
            return Err("a witness is the clause itself, or not active");
        }
        Ok(())
    }

    fn check_retirement(
        &self,
        clause: ClauseRef,
        witnesses: &[ClauseRef],
        level: Level,
    ) -> Result<(), &'static str> {
        self.check_stand_ins(clause, witnesses, level)?;
        if self.engine.proof.is_audited() {
            let mut clauses = self.under_trail(witnesses, level, None);
            let is_implied = self.under_trail(&[clause], level, None).pop().is_none_or(|lits| {
                clauses.extend(lits.iter().map(|lit| vec![-lit]));
                is_contradictory(clauses)
            });
            if !is_implied {
                return Err("it does not follow from them under the trail");
            }
        }
        Ok(())
    }

    fn defines(&self, job: &Elimination) -> bool {
        let is_listed = |clause| job.positive.contains(clause) || job.negative.contains(clause);
        let leaves_no_choice =
            || is_contradictory(self.under_trail(job.definition, job.condition, Some(job.var)));
        job.definition.iter().all(is_listed)
            && (!self.engine.proof.is_audited() || leaves_no_choice())
    }

    /// What is left of the clauses at `level`, in the user's literals and without `skipped`.
    pub(super) fn under_trail(
        &self,
        clauses: &[ClauseRef],
        level: Level,
        skipped: Option<Var>,
    ) -> Vec<Vec<i32>> {
        let is_open = |lit: &&Lit| {
            self.level_of(**lit).is_none_or(|own| own > level) && Some(lit.var()) != skipped
        };
        let open =
            |&clause| self.literals(clause).iter().filter(is_open).map(|&l| self.external(l));
        let is_unsatisfied =
            |c: &&ClauseRef| self.satisfaction_level(**c).is_none_or(|own| own > level);
        clauses.iter().filter(is_unsatisfied).map(|clause| open(clause).collect()).collect()
    }

    pub(super) fn exported(&self, clause: ClauseRef) -> Vec<i32> {
        self.engine.variables.export_all(self.literals(clause)).collect()
    }
}
