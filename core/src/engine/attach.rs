//! Brings any clause into the search at any level.
//!
//! The clause gets its two best literals as watches. If it is unit, its literal is assigned at the
//! clause's true level; if it is false, it is reported and goes on waiting.

use super::clause::{ClauseRef, State};
use super::trail::Reason;
use super::{Engine, Trail};
use crate::{Level, Lit};

impl Engine {
    /// Sweeps the dirty watch lists, then attaches the waiting clauses up to the first false one.
    pub(super) fn attach_waiting(&mut self) -> Option<ClauseRef> {
        self.statistics.ticks += self.watches.sweep(&self.clauses.arena);
        self.watches.prepare_for_waiting(&self.clauses.arena);
        let mut waiting = std::mem::take(&mut self.watches.waiting);
        let falsified = waiting.iter().position(|&clause| !self.attach(clause));
        waiting.drain(..falsified.unwrap_or(waiting.len()));
        self.watches.waiting = waiting;
        self.watches.waiting.first().copied()
    }

    /// Fails if the clause is false.
    fn attach(&mut self, clause: ClauseRef) -> bool {
        let header = self.clauses.arena.header(clause);
        if !header.is_active() || header.is_watched() {
            return true;
        }
        self.statistics.ticks += 1;
        let lits = self.clauses.arena.lits_mut(clause);
        debug_assert!(!self.variables.any_dead(lits));
        if lits.len() < 2 || self.trail.is_false(lits[0]) || self.trail.is_false(lits[1]) {
            move_best_two_to_front(lits, &self.trail);
        }
        match *lits {
            [] => return false,
            [first, ..] if self.trail.is_false(first) => return false,
            [unit] => {
                self.trail.fix(unit);
                self.clauses.set_state(clause, State::Moved);
                return true;
            }
            [first, second, ..] if self.trail.is_false(second) => {
                let level = self.trail.level_of(second);
                if !self.trail.is_true(first) {
                    self.trail.assign(first, level, Reason::Clause(clause));
                } else if self.trail.level_of(first) > level {
                    self.watches.implied_lower.push((self.trail.level_of(first), clause));
                }
            }
            _ => {}
        }
        self.watches.watch(&mut self.clauses.arena, clause);
        true
    }

    /// Assigns the last open literal of a waiting clause at once, for a technique to build on.
    pub fn assign_if_unit(&mut self, clause: ClauseRef) -> bool {
        let lits = self.clauses.arena.lits(clause);
        let mut open = lits.iter().filter(|&&lit| !self.trail.is_false(lit));
        let (Some(&unit), None) = (open.next(), open.next()) else { return false };
        if self.trail.is_true(unit) {
            return false;
        }
        let others = lits.iter().filter(|&&lit| lit != unit);
        let level = others.map(|&lit| self.trail.level_of(lit)).max().unwrap_or(Level::ROOT);
        self.trail.assign(unit, level, Reason::Clause(clause));
        true
    }
}

/// The best watches are those that are not false, or else will lose their value first.
fn move_best_two_to_front(lits: &mut [Lit], trail: &Trail) {
    let quality = |lit| if trail.is_false(lit) { trail.level_of(lit).index() } else { usize::MAX };
    for front in 0..lits.len().min(2) {
        let best = (front..lits.len()).rev().max_by_key(|&at| quality(lits[at]));
        lits.swap(front, best.unwrap_or(front));
    }
}
