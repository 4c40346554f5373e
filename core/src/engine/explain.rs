//! Walks from assigned literals back through their reasons.

use super::{Engine, Reason};
use crate::literal::VarSet;
use crate::{ClauseRef, Level, Lit};

impl Engine {
    /// The false literals of a reason, and maybe its true one.
    #[inline]
    pub fn reason_lits<'a>(&'a self, reason: &'a Reason) -> &'a [Lit] {
        match reason {
            Reason::None => &[],
            Reason::Binary(other) => std::slice::from_ref(other),
            Reason::Clause(clause) => self.clauses.arena.lits(*clause),
        }
    }

    /// Whether `clause`, which has the literals `lits`, is what made `lit` true.
    #[inline]
    pub fn is_reason_of(&self, clause: ClauseRef, lits: &[Lit], lit: Lit) -> bool {
        self.trail.is_true(lit)
            && match self.trail.assignment(lit.var()).reason() {
                Reason::None => false,
                Reason::Binary(other) => lits.len() == 2 && lits.contains(&other),
                Reason::Clause(reason) => reason == clause,
            }
    }

    /// Resolves the false literals `lits` with their reasons until only decisions and literals up to
    /// level `floor` are left, and returns those, as false literals. Level 0 is dropped.
    pub fn resolve_down_to(&mut self, lits: &[Lit], floor: Level) -> Vec<Lit> {
        debug_assert!(lits.iter().all(|&lit| self.trail.is_assigned(lit.var())));
        let mut visited = std::mem::take(&mut self.visited);
        let visit = |visited: &mut VarSet, lits: &[Lit]| {
            for &lit in lits.iter().filter(|&&lit| self.trail.level_of(lit) > Level::ROOT) {
                visited.insert(lit.var());
            }
        };
        visit(&mut visited, lits);
        let mut frontier = Vec::new();
        let mut next = 0;
        while let Some(&var) = visited.members().get(next) {
            next += 1;
            let assignment = self.trail.assignment(var);
            if assignment.reason() == Reason::None || assignment.level <= floor {
                frontier.push(var.lit(self.trail.is_false(var.lit(true))));
            } else if assignment.level == Level::new(1) && !self.trail.may_lack_reasons {
                // There is only one decision that it can come from.
                visit(&mut visited, self.trail.decision(assignment.level).as_slice());
            } else {
                visit(&mut visited, self.reason_lits(&assignment.reason()));
            }
        }
        self.statistics.ticks += next as u64;
        visited.clear();
        self.visited = visited;
        frontier
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_unexplained_literal_of_level_1_is_not_put_down_to_the_decision() {
        let mut engine = Engine::default();
        engine.add_variables(&[1, 2]);
        let [decided, unexplained] = [1, 2].map(|lit| engine.variables.import(lit).unwrap());
        engine.trail.decide(decided);
        engine.trail.assign_unexplained(unexplained);
        assert_eq!(engine.resolve_down_to(&[!unexplained], Level::ROOT), [!unexplained]);
    }
}
