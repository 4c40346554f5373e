//! Recursive minimisation (Sörensson and Biere, SAT 2009): a literal can leave the learnt clause if
//! the others imply it through the reasons on the trail.

use super::{Analyzer, Mark};
use crate::engine::{Engine, Reason};
use crate::{Level, Var};

const MAX_DEPTH: u32 = 200;

impl Analyzer {
    pub(super) fn reason_is_implied(&mut self, engine: &Engine, var: Var, depth: u32) -> bool {
        let reason = engine.trail.assignment(var).reason();
        let mut others = engine.reason_lits(&reason).iter().filter(|lit| lit.var() != var);
        reason != Reason::None && others.all(|lit| self.is_implied(engine, lit.var(), depth + 1))
    }

    #[inline]
    pub(super) fn is_implied(&mut self, engine: &Engine, var: Var, depth: u32) -> bool {
        match self.marks[var] {
            Mark::Seen | Mark::Implied => return true,
            Mark::NotImplied => return false,
            Mark::Unknown => {}
        }
        let assignment = engine.trail.assignment(var);
        if assignment.level == Level::ROOT {
            return true;
        }
        // It takes an earlier literal of the same level to imply one.
        let earliest = self.levels[assignment.level.index()].earliest;
        if earliest == 0 || assignment.position < earliest || depth > MAX_DEPTH {
            return false;
        }
        let is_implied = self.reason_is_implied(engine, var, depth);
        self.marks[var] = if is_implied { Mark::Implied } else { Mark::NotImplied };
        self.judged.push(var);
        is_implied
    }
}
