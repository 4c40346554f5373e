//! Learns the first-UIP clause of a conflict, and finds the assumptions behind a failure.

use super::store::{Arena, Offset};
use super::trail::Trail;
use crate::{Lit, LitMap, Var, VarMap};

/// How far minimisation follows reasons.
const MAX_DEPTH: usize = 30;

#[derive(Clone, Copy, Default, PartialEq)]
enum Mark {
    #[default]
    None,
    /// In the clause, or implied by its literals.
    Seen,
    Needed,
}

#[derive(Default)]
pub struct Analyzer {
    /// The asserted literal, then one of the highest level below, then the rest.
    pub clause: Vec<Lit>,
    /// The variables that took part in the conflict.
    pub seen: Vec<Var>,
    marks: VarMap<Mark>,
    minimized: Vec<Var>,
    failed: Vec<Lit>,
    is_failed: LitMap<bool>,
}

impl Analyzer {
    pub fn new(variables: usize) -> Self {
        let mut analyzer = Self::default();
        analyzer.marks.grow(variables);
        analyzer.is_failed.grow(variables);
        analyzer
    }

    /// Returns the level at which the clause is unit.
    pub fn analyze(
        &mut self,
        conflict: Offset,
        trail: &Trail,
        arena: &mut Arena,
        query: u64,
    ) -> usize {
        self.seen.clear();
        self.clause.clear();
        self.clause.push(Lit::default());
        let (mut reason, mut open, mut earlier) = (conflict, 0, trail.lits.iter().rev());
        self.clause[0] = loop {
            arena.note_use(reason, query);
            for &lit in arena.lits(reason) {
                let level = trail.assignments[lit.var()].level as usize;
                if level > 0 && self.see(lit.var()) {
                    if level == trail.level() { open += 1 } else { self.clause.push(lit) }
                }
            }
            let last = earlier.find(|lit| self.marks[lit.var()] == Mark::Seen);
            let &last = last.expect("a conflict has a literal of its level");
            open -= 1;
            if open == 0 {
                break !last;
            }
            reason = trail.assignments[last.var()].reason;
        };
        self.minimize(trail, arena);
        self.clear_marks();
        let level = |at: usize| trail.assignments[self.clause[at].var()].level as usize;
        let Some(highest) = (1..self.clause.len()).max_by_key(|&at| level(at)) else { return 0 };
        let level = level(highest);
        self.clause.swap(1, highest);
        level
    }

    /// Notes a false assumption as failed, with those that have made it false.
    pub fn trace_failure(&mut self, assumption: Lit, trail: &Trail, arena: &Arena) {
        self.fail(assumption);
        self.seen.clear();
        self.see(assumption.var());
        let mut next = 0;
        while let Some(&var) = self.seen.get(next) {
            next += 1;
            let assignment = trail.assignments[var];
            if assignment.level == 0 {
                continue;
            } else if assignment.reason == Offset::NONE {
                self.fail(var.lit(trail.value(var.lit(true)) == Some(true)));
            } else {
                arena.lits(assignment.reason).iter().for_each(|lit| _ = self.see(lit.var()));
            }
        }
        self.clear_marks();
    }

    pub fn fail(&mut self, assumption: Lit) {
        self.is_failed[assumption] = true;
        self.failed.push(assumption);
    }

    #[inline]
    pub fn has_failed(&self, assumption: Lit) -> bool {
        self.is_failed[assumption]
    }

    pub fn start_query(&mut self) {
        self.failed.drain(..).for_each(|lit| self.is_failed[lit] = false);
    }

    /// Tells whether the variable is new.
    #[inline]
    fn see(&mut self, var: Var) -> bool {
        let is_new = std::mem::replace(&mut self.marks[var], Mark::Seen) == Mark::None;
        if is_new {
            self.seen.push(var);
        }
        is_new
    }

    fn clear_marks(&mut self) {
        self.seen.iter().for_each(|&var| self.marks[var] = Mark::None);
        self.minimized.drain(..).for_each(|var| self.marks[var] = Mark::None);
    }

    fn minimize(&mut self, trail: &Trail, arena: &Arena) {
        let mut clause = std::mem::take(&mut self.clause);
        let asserted = clause[0];
        clause.retain(|&lit| lit == asserted || !self.is_implied(lit.var(), trail, arena, 0));
        self.clause = clause;
    }

    /// Whether the variable's value follows from other literals of the clause.
    fn is_implied(&mut self, var: Var, trail: &Trail, arena: &Arena, depth: usize) -> bool {
        let reason = trail.assignments[var].reason;
        if reason == Offset::NONE || depth > MAX_DEPTH {
            return false;
        }
        arena.lits(reason).iter().map(|lit| lit.var()).all(|cause| {
            if cause == var || trail.assignments[cause].level == 0 {
                return true;
            }
            if self.marks[cause] == Mark::None {
                let is_implied = self.is_implied(cause, trail, arena, depth + 1);
                self.marks[cause] = if is_implied { Mark::Seen } else { Mark::Needed };
                self.minimized.push(cause);
            }
            self.marks[cause] == Mark::Seen
        })
    }
}
