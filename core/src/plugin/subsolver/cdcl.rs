//! The sub-solver's search: plain conflict-driven clause learning, which records its resolutions.
//!
//! Lemmas keep their literals of level 0, so each follows from just the clauses that were resolved.
//! A watched literal is false only if the other one is true, or propagation has not reached it.

use std::collections::BinaryHeap;
use std::ops::Range;

use super::queue::Queue;
use crate::{ClauseRef, Lit, LitMap, Var, VarMap};

/// Its tables fit into the cache, so that several visits to a clause take the time of one tick.
const VISITS_PER_TICK: usize = 2;

pub enum Origin {
    Added(ClauseRef),
    /// From these clauses: the conflict, and then the reasons from the last to the first.
    Learnt(Vec<u32>),
}

/// Under the `failed` assumptions, `clauses` propagate to a conflict, in this order.
#[derive(Default)]
pub struct Refutation {
    pub failed: Vec<Lit>,
    pub clauses: Vec<u32>,
}

#[derive(Clone, Copy, Default)]
struct Variable {
    level: u32,
    reason: Option<u32>,
    phase: bool,
    is_seen: bool,
}

#[derive(Default)]
pub struct Cdcl {
    lits: Vec<Lit>,
    clauses: Vec<(Range<usize>, Origin)>,
    /// The clauses that are too short for two watches.
    short: Vec<u32>,
    watches: LitMap<Vec<u32>>,
    is_true: LitMap<bool>,
    variables: VarMap<Variable>,
    queue: Queue,
    trail: Vec<Lit>,
    /// Where each level above 0 starts on the trail.
    starts: Vec<usize>,
    propagated: usize,
    visits: usize,
}

impl Cdcl {
    pub fn clear(&mut self) {
        self.reset();
        let used = self.is_true.as_slice().len();
        self.watches.as_mut_slice()[..used].iter_mut().for_each(Vec::clear);
        self.lits.clear();
        self.clauses.clear();
        self.short.clear();
        self.is_true.clear();
        self.variables.clear();
        self.queue.clear();
    }

    pub fn add_variable(&mut self) -> Var {
        let var = Var::new(self.variables.as_slice().len());
        self.variables.grow(var.index() + 1);
        self.is_true.grow(var.index() + 1);
        self.watches.grow(var.index() + 1);
        self.queue.bump(var);
        var
    }

    pub fn add(&mut self, lits: &[Lit], clause: ClauseRef) {
        self.reset();
        self.store(lits, Origin::Added(clause));
    }

    pub fn set_phase(&mut self, lit: Lit) {
        self.variables[lit.var()].phase = lit.is_positive();
    }

    #[inline]
    pub fn value(&self, lit: Lit) -> Option<bool> {
        (self.is_true[lit] || self.is_true[!lit]).then(|| self.is_true[lit])
    }

    pub fn lits(&self, clause: u32) -> &[Lit] {
        &self.lits[self.clauses[clause as usize].0.clone()]
    }

    pub fn origin(&self, clause: u32) -> &Origin {
        &self.clauses[clause as usize].1
    }

    /// Whether each clause has a true literal other than this one of the model.
    pub fn is_dispensable(&self, lit: Lit) -> bool {
        let has_other =
            |&clause: &u32| self.lits(clause).iter().any(|&l| l != lit && self.is_true[l]);
        self.variables[lit.var()].reason.is_none() && self.watches[lit].iter().all(has_other)
    }

    /// These clauses and all that they were learnt from, oldest first.
    pub fn ancestors(&self, clauses: &[u32]) -> Vec<u32> {
        let mut waiting: BinaryHeap<u32> = clauses.iter().copied().collect();
        let mut found = Vec::new();
        while let Some(clause) = waiting.pop() {
            if found.last() != Some(&clause) {
                found.push(clause);
                if let Origin::Learnt(parents) = self.origin(clause) {
                    waiting.extend(parents);
                }
            }
        }
        found.reverse();
        found
    }

    pub fn take_ticks(&mut self) -> usize {
        std::mem::take(&mut self.visits).div_ceil(VISITS_PER_TICK)
    }

    /// After each conflict, `should_stop` is given the ticks since its last call.
    pub fn solve(
        &mut self,
        assumptions: &[Lit],
        mut should_stop: impl FnMut(usize) -> bool,
    ) -> Option<Result<(), Refutation>> {
        self.reset();
        let mut conflict = self.assign_short_clauses();
        loop {
            if let Some(clause) = conflict.take().or_else(|| self.propagate()) {
                if self.starts.is_empty() {
                    let lits = self.lits(clause).to_vec();
                    let mut refutation = self.explain(&lits);
                    refutation.clauses.push(clause);
                    return Some(Err(refutation));
                }
                self.learn(clause);
                if should_stop(self.take_ticks()) {
                    return None;
                }
            } else if let Some(&lit) = assumptions.get(self.starts.len()) {
                if self.is_true[!lit] {
                    let mut refutation = self.explain(&[lit]);
                    refutation.failed.push(lit);
                    return Some(Err(refutation));
                }
                self.decide(lit);
            } else {
                let is_open =
                    |var: Var| !self.is_true[var.lit(true)] && !self.is_true[var.lit(false)];
                let Some(var) = self.queue.next(is_open) else { return Some(Ok(())) };
                self.decide(var.lit(self.variables[var].phase));
            }
        }
    }

    fn store(&mut self, lits: &[Lit], origin: Origin) -> u32 {
        let number = self.clauses.len() as u32;
        self.clauses.push((self.lits.len()..self.lits.len() + lits.len(), origin));
        self.lits.extend(lits);
        match lits {
            [first, second, ..] => {
                [first, second].iter().for_each(|l| self.watches[**l].push(number))
            }
            _ => self.short.push(number),
        }
        number
    }

    /// Returns a false one, if there is any.
    fn assign_short_clauses(&mut self) -> Option<u32> {
        for at in 0..self.short.len() {
            let clause = self.short[at];
            match *self.lits(clause) {
                [unit] if self.is_true[unit] => {}
                [unit] if !self.is_true[!unit] => self.assign(unit, Some(clause)),
                _ => return Some(clause),
            }
        }
        None
    }

    fn decide(&mut self, lit: Lit) {
        self.starts.push(self.trail.len());
        if !self.is_true[lit] {
            self.assign(lit, None);
        }
    }

    #[inline]
    fn assign(&mut self, lit: Lit, reason: Option<u32>) {
        let (level, phase) = (self.starts.len() as u32, lit.is_positive());
        self.variables[lit.var()] = Variable { level, reason, phase, is_seen: false };
        self.is_true[lit] = true;
        self.trail.push(lit);
    }

    fn reset(&mut self) {
        self.starts.clear();
        self.unassign_from(0);
    }

    fn unassign_from(&mut self, start: usize) {
        for lit in self.trail.drain(start..) {
            self.is_true[lit] = false;
            self.queue.unassign(lit.var());
        }
        self.propagated = start;
    }

    fn propagate(&mut self) -> Option<u32> {
        let mut conflict = None;
        while conflict.is_none() && self.propagated < self.trail.len() {
            let falsified = !self.trail[self.propagated];
            self.propagated += 1;
            let mut watching = std::mem::take(&mut self.watches[falsified]);
            self.visits += 1 + watching.len();
            watching.retain(|&clause| {
                conflict.is_some() || self.visit(clause, falsified, &mut conflict)
            });
            self.watches[falsified] = watching;
        }
        conflict
    }

    /// Tells whether the clause still watches `falsified`.
    #[inline]
    fn visit(&mut self, clause: u32, falsified: Lit, conflict: &mut Option<u32>) -> bool {
        let lits = &mut self.lits[self.clauses[clause as usize].0.clone()];
        let other = if lits[0] == falsified { lits[1] } else { lits[0] };
        if self.is_true[other] {
            return true;
        }
        if let Some(at) = (2..lits.len()).find(|&at| !self.is_true[!lits[at]]) {
            (lits[0], lits[1], lits[at]) = (other, lits[at], falsified);
            self.watches[lits[1]].push(clause);
            return false;
        }
        if self.is_true[!other] {
            *conflict = Some(clause);
        } else {
            self.assign(other, Some(clause));
        }
        true
    }

    /// Resolves to the first unique implication point, and jumps back to where the lemma is unit.
    fn learn(&mut self, conflict: u32) {
        let level = self.starts.len() as u32;
        let (mut lemma, mut parents, mut seen) = (vec![Lit::default()], Vec::new(), Vec::new());
        let (mut clause, mut unresolved, mut position) = (conflict, 0, self.trail.len());
        lemma[0] = loop {
            parents.push(clause);
            for &lit in &self.lits[self.clauses[clause as usize].0.clone()] {
                let variable = &mut self.variables[lit.var()];
                if !std::mem::replace(&mut variable.is_seen, true) {
                    seen.push(lit.var());
                    if variable.level == level { unresolved += 1 } else { lemma.push(lit) }
                }
            }
            let is_seen = |lit: &Lit| self.variables[lit.var()].is_seen;
            position = self.trail[..position].iter().rposition(is_seen).expect("one is unresolved");
            let lit = self.trail[position];
            unresolved -= 1;
            match self.variables[lit.var()].reason {
                Some(reason) if unresolved > 0 => clause = reason,
                _ => break !lit,
            }
        };
        self.visits += parents.len() + seen.len();
        for &var in seen.iter().rev() {
            self.variables[var].is_seen = false;
            self.queue.bump(var);
        }
        let level_of = |lit: Lit| self.variables[lit.var()].level as usize;
        lemma[1..].sort_unstable_by_key(|&lit| std::cmp::Reverse(level_of(lit)));
        let target = lemma.get(1).map_or(0, |&lit| level_of(lit));
        self.unassign_from(self.starts[target]);
        self.starts.truncate(target);
        let number = self.store(&lemma, Origin::Learnt(parents));
        self.assign(lemma[0], Some(number));
    }

    /// Follows false literals back to the assumptions, which are the only decisions so far.
    fn explain(&mut self, lits: &[Lit]) -> Refutation {
        let mut refutation = Refutation::default();
        lits.iter().for_each(|lit| self.variables[lit.var()].is_seen = true);
        for &lit in self.trail.iter().rev() {
            let Variable { is_seen: true, reason, .. } = self.variables[lit.var()] else {
                continue;
            };
            if let Some(reason) = reason {
                refutation.clauses.push(reason);
                for other in &self.lits[self.clauses[reason as usize].0.clone()] {
                    self.variables[other.var()].is_seen = true;
                }
            } else {
                refutation.failed.push(lit);
            }
            self.variables[lit.var()].is_seen = false;
            self.visits += 1;
        }
        refutation.clauses.reverse();
        refutation
    }
}
