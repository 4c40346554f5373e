//! New variables, by the extension rule (Tseitin 1968; Kullmann 1999).
//!
//! Any model of the input can be extended so that a definition holds, whatever the user adds later.
//! So its clauses count as implied, and no model needs mending for them.

use super::Round;
use crate::numbering::{FIRST_HIDDEN, MOST_HIDDEN};
use crate::proof::ProofStep;
use crate::{ClauseRef, Lit, Rank, Var};

/// New variables.
impl Round<'_> {
    /// Whether [`define`](crate::ClauseOwner::define) can make a variable. IDRUP cannot cover one,
    /// and DRAT or LRAT only after [`limit_variables`](crate::Solver::limit_variables). If the answer
    /// is no, the technique counts as having [stood down](Self::stand_down).
    pub fn can_define(&mut self) -> bool {
        let can = self.engine.proof.covers_definitions();
        if !can {
            self.stand_down();
        }
        can
    }

    /// Whether a technique has defined the variable.
    #[inline]
    pub fn is_hidden(&self, var: Var) -> bool {
        let name = self.external(var.lit(true));
        (FIRST_HIDDEN..FIRST_HIDDEN + MOST_HIDDEN).contains(&(name as u32))
            && self.engine.variables.aliases.user_literal(name).is_none()
    }

    pub(super) fn claim_definition(
        &mut self,
        clauses: &dyn Fn(Lit) -> Vec<Vec<Lit>>,
    ) -> Option<(Lit, Vec<ClauseRef>)> {
        self.unprobe(0);
        if !self.can_define() || self.engine.overflow(1, 0).is_some() {
            return None;
        }
        let name = self.engine.variables.aliases.hide_next()?;
        self.engine.add_variables(&[name]);
        self.engine.statistics.defined += 1;
        self.space.marks.grow(self.variable_count());
        self.space.index.catch_up_with_clauses(self.engine);
        let new = self.internal(name).expect("it has just been linked");

        let mut clauses = clauses(new);
        for lits in &mut clauses {
            // A checker of DRAT takes the first literal for the pivot.
            lits.sort_unstable_by_key(|&lit| (lit.var() != new.var(), lit));
            lits.dedup();
        }
        if !self.is_definition(new, &clauses) {
            let export = |lits: &Vec<Lit>| self.engine.variables.export_all(lits).collect();
            let clauses: Vec<Vec<i32>> = clauses.iter().map(export).collect();
            self.reject(format!("took {clauses:?} for a definition of the new variable {name}"));
            return None;
        }
        let added: Vec<_> = clauses.iter().map(|lits| self.add_defining_clause(lits)).collect();
        self.space.index.catch_up_with_clauses(self.engine);
        Some((new, added))
    }

    fn is_definition(&self, new: Lit, clauses: &[Vec<Lit>]) -> bool {
        let is_well_formed = |lits: &Vec<Lit>| {
            lits.first().is_some_and(|first| first.var() == new.var())
                && lits.windows(2).all(|pair| pair[0] != !pair[1])
                && !self.engine.variables.any_dead(lits)
        };
        let with = |pivot| clauses.iter().filter(move |lits| lits[0] == pivot).map(|it| &it[1..]);
        let clash = |left: &[Lit], right: &[Lit]| {
            left.iter().any(|&lit| right.binary_search(&!lit).is_ok())
        };
        clauses.iter().all(is_well_formed)
            && with(new).all(|left| with(!new).all(|right| clash(left, right)))
    }

    fn add_defining_clause(&mut self, lits: &[Lit]) -> ClauseRef {
        self.engine.proof.log(ProofStep::Definition, self.engine.variables.export_all(lits));
        self.engine.add_clause(lits, Rank::TEMPORARY)
    }
}
