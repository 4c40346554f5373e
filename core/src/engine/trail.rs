//! The current assignment, in the order it was made.
//!
//! Each literal has its true level: the highest level among the other literals of its reason. That
//! can be lower than the level of the decision before it (Nadel and Ryvchin, SAT 2018). Backtracking
//! keeps such literals and has them propagated again, which finds the implications that they missed
//! (Möhle and Biere, SAT 2019). A literal always comes after the literals of its reason.

use super::clause::{ClauseRef, Relocation};
use crate::literal::Renumbering;
use crate::{Level, Lit, LitMap, Var, VarMap};

pub const TRUE: i8 = 1;
pub const FALSE: i8 = -1;

/// Why a literal is true.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reason {
    /// A decision, a literal of level 0, or one that a user's propagator has not explained yet.
    None,
    /// A binary clause with this false literal.
    Binary(Lit),
    Clause(ClauseRef),
}

#[derive(Clone, Copy, Default)]
pub struct Assignment {
    pub level: Level,
    pub position: u32,
    reason: u32,
}

impl Assignment {
    #[inline]
    pub fn new(level: Level, position: usize, reason: Reason) -> Self {
        let reason = match reason {
            _ if level == Level::ROOT => u32::MAX,
            Reason::None => u32::MAX,
            Reason::Binary(lit) => lit.code() << 1 | 1,
            Reason::Clause(clause) => clause.offset() << 1,
        };
        Self { level, position: position as u32, reason }
    }

    #[inline]
    pub fn reason(self) -> Reason {
        match self.reason {
            code if code & 1 == 0 => Reason::Clause(ClauseRef::at(code >> 1)),
            u32::MAX => Reason::None,
            code => Reason::Binary(Lit::from_code(code >> 1)),
        }
    }
}

#[derive(Clone, Copy)]
struct Frame {
    start: usize,
    /// `None` for an assumption that was true already.
    decision: Option<Lit>,
}

/// The start of the trail: this many levels have been opened in it, and it has this many literals.
#[derive(Clone, Copy, Default)]
pub struct Prefix {
    pub level: Level,
    pub position: usize,
}

#[derive(Clone, Default)]
pub struct Trail {
    pub(super) values: LitMap<i8>,
    pub(super) assignments: VarMap<Assignment>,
    pub(super) lits: Vec<Lit>,
    /// The literals of level 0 since the last collection, in the order they were found.
    pub(super) fixed: Vec<Lit>,
    pub(super) propagated: usize,
    frames: Vec<Frame>,
    /// The literals before this position have been handed out by `take_unreported`.
    reported: usize,
    /// What a user's propagator has been told of, and still stands.
    pub told: Prefix,
    /// Such a propagator has assigned a literal, so a level may have more roots than its decision.
    pub(super) may_lack_reasons: bool,
}

impl Trail {
    pub fn grow(&mut self, variables: usize) {
        self.values.grow(variables);
        self.assignments.grow(variables);
    }

    #[inline]
    pub fn level(&self) -> Level {
        Level::new(self.frames.len())
    }

    #[inline]
    pub fn value(&self, lit: Lit) -> Option<bool> {
        let value = self.values[lit];
        (value != 0).then_some(value > 0)
    }

    #[inline]
    pub fn is_true(&self, lit: Lit) -> bool {
        self.values[lit] > 0
    }

    #[inline]
    pub fn is_false(&self, lit: Lit) -> bool {
        self.values[lit] < 0
    }

    #[inline]
    pub fn is_assigned(&self, var: Var) -> bool {
        self.values[var.lit(true)] != 0
    }

    /// The value at level 0.
    #[inline]
    pub fn fixed_value(&self, lit: Lit) -> Option<bool> {
        self.value(lit).filter(|_| self.level_of(lit) == Level::ROOT)
    }

    /// Of an assigned variable.
    #[inline]
    pub fn assignment(&self, var: Var) -> Assignment {
        self.assignments[var]
    }

    /// Of an assigned literal.
    #[inline]
    pub fn level_of(&self, lit: Lit) -> Level {
        self.assignments[lit.var()].level
    }

    /// The lowest level at which one of the literals is true.
    #[inline]
    pub fn satisfaction_level(&self, lits: &[Lit]) -> Option<Level> {
        lits.iter().filter(|&&lit| self.is_true(lit)).map(|&lit| self.level_of(lit)).min()
    }

    #[inline]
    pub fn lits(&self) -> &[Lit] {
        &self.lits
    }

    pub fn fixed(&self) -> &[Lit] {
        &self.fixed
    }

    /// The decision of a level above 0.
    pub fn decision(&self, level: Level) -> Option<Lit> {
        self.frames[level.index() - 1].decision
    }

    /// How many literals were assigned before the decision of a level above 0.
    pub fn start_of(&self, level: Level) -> usize {
        self.frames[level.index() - 1].start
    }

    /// Opens a level, with a decision unless `lit` is true already.
    #[inline]
    pub fn decide(&mut self, lit: Lit) {
        debug_assert!(!self.is_false(lit));
        let decision = (!self.is_true(lit)).then_some(lit);
        self.frames.push(Frame { start: self.lits.len(), decision });
        if decision.is_some() {
            self.assign(lit, self.level(), Reason::None);
        }
    }

    /// Opens a level without a decision.
    pub fn open_level(&mut self) {
        self.frames.push(Frame { start: self.lits.len(), decision: None });
    }

    #[inline]
    pub fn assign(&mut self, lit: Lit, level: Level, reason: Reason) {
        debug_assert!(self.value(lit).is_none() && level <= self.level());
        self.values[lit] = TRUE;
        self.values[!lit] = FALSE;
        self.assignments[lit.var()] = Assignment::new(level, self.lits.len(), reason);
        self.lits.push(lit);
        if level == Level::ROOT {
            self.fixed.push(lit);
        }
    }

    /// Assigns a literal for a user's propagator, at the current level, which may be too high.
    pub fn assign_unexplained(&mut self, lit: Lit) {
        self.may_lack_reasons = true;
        self.assign(lit, self.level(), Reason::None);
    }

    /// Gives such a literal its reason. It keeps its level.
    pub fn explain(&mut self, lit: Lit, reason: ClauseRef) {
        let Assignment { level, position, .. } = self.assignments[lit.var()];
        self.assignments[lit.var()] =
            Assignment::new(level, position as usize, Reason::Clause(reason));
    }

    /// Makes a literal that is not false true at level 0, without backtracking.
    pub fn fix(&mut self, lit: Lit) {
        debug_assert!(!self.is_false(lit));
        if !self.is_true(lit) {
            self.assign(lit, Level::ROOT, Reason::None);
        } else if self.level_of(lit) > Level::ROOT {
            let position = self.assignments[lit.var()].position as usize;
            self.assignments[lit.var()] = Assignment::new(Level::ROOT, position, Reason::None);
            self.fixed.push(lit);
        }
    }

    /// Undoes the levels above `level`, and shows each literal that loses its value.
    #[inline]
    pub fn backtrack(&mut self, level: Level, mut unassigned: impl FnMut(Lit)) {
        let Some(&Frame { start, .. }) = self.frames.get(level.index()) else { return };
        let mut kept = start;
        for position in start..self.lits.len() {
            let lit = self.lits[position];
            let assignment = &mut self.assignments[lit.var()];
            if assignment.level > level {
                self.values[lit] = 0;
                self.values[!lit] = 0;
                unassigned(lit);
            } else {
                assignment.position = kept as u32;
                self.lits[kept] = lit;
                kept += 1;
            }
        }
        self.lits.truncate(kept);
        self.frames.truncate(level.index());
        self.propagated = self.propagated.min(start);
        self.reported = self.reported.min(start);
        self.told.level = self.told.level.min(level);
        self.told.position = self.told.position.min(start);
    }

    /// The positions of the literals that were assigned or moved since the last call.
    pub fn take_unreported(&mut self) -> std::ops::Range<usize> {
        std::mem::replace(&mut self.reported, self.lits.len())..self.lits.len()
    }

    /// Follows a collection, which drops fixed variables and keeps every reason.
    pub fn relocate(&mut self, renumbering: &Renumbering, relocation: &Relocation) {
        let mut kept_before = Vec::with_capacity(self.lits.len() + 1);
        let mut kept = 0;
        for &lit in &self.lits {
            kept_before.push(kept as u32);
            let old = self.assignments[lit.var()];
            let reason = match old.reason() {
                Reason::None => Some(Reason::None),
                Reason::Binary(other) => renumbering.lit(other).map(Reason::Binary),
                Reason::Clause(clause) => relocation.get(clause).map(Reason::Clause),
            };
            let reason = reason.expect("reasons survive a collection");
            self.assignments[lit.var()] = Assignment::new(old.level, kept, reason);
            kept += usize::from(renumbering.lit(lit).is_some());
        }
        kept_before.push(kept as u32);
        for frame in &mut self.frames {
            frame.start = kept_before[frame.start] as usize;
            frame.decision = frame.decision.and_then(|lit| renumbering.lit(lit));
        }
        self.propagated = kept_before[self.propagated] as usize;
        self.reported = kept_before[self.reported] as usize;
        self.told.position = kept_before[self.told.position] as usize;
        renumbering.apply_to_lits(&mut self.lits);
        self.values.renumber(renumbering);
        self.assignments.renumber(renumbering);
        self.fixed.clear();
    }
}
