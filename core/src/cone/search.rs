//! The CDCL loop of a confined query.
//!
//! Level 0 has the unit clauses of the query's layer, and is kept while the layer, the domain and
//! the clauses stay the same. So are the levels of the assumptions that a query shares with the last.
//! A learnt clause gets the layer of its query. The query's constraint is switched on by variable 0,
//! the last assumption, so the clauses that depend on it can be told and dropped with it.

use std::cmp::Reverse;
use std::sync::Arc;

use super::analyze::Analyzer;
use super::definitions::Definitions;
use super::domain::Domain;
use super::given::Given;
use super::order::Order;
use super::store::{Offset, Store};
use super::trail::{FALSE, OPEN, TRUE, Trail};
use crate::limits::Limiter;
use crate::{Answer, Lit, Statistics, Var};

const RESTART_INTERVAL: u64 = 100;
/// Between queries, no more learnt clauses than this are kept.
const MAX_LEARNT: usize = 2000;

pub struct Search {
    pub(super) definitions: Arc<Definitions>,
    pub(super) trail: Trail,
    pub(super) store: Store,
    pub(super) domain: Domain,
    pub(super) given: Given,
    pub(super) order: Order,
    pub(super) analyzer: Analyzer,
    pub(super) limiter: Limiter,
    pub(super) statistics: Statistics,
    pub(super) layer: u32,
    pub(super) constraint: Option<Offset>,
    /// Whether level 0 has the units of `layer`.
    has_units: bool,
    /// The assumptions whose levels the trail may still have.
    pub(super) assumed: Vec<Lit>,
    learnt: Vec<Offset>,
    /// The constraint, and what was learnt from it.
    passing: Vec<Offset>,
    buffer: Vec<Lit>,
}

fn switch() -> Lit {
    Var::new(0).lit(true)
}

impl Search {
    pub fn new(definitions: Arc<Definitions>) -> Self {
        let variables = definitions.variables() as usize + 1;
        let mut trail = Trail::new(variables);
        trail.mark(switch().var(), OPEN);
        Self {
            definitions,
            trail,
            store: Store::new(variables),
            domain: Domain::new(variables),
            given: Given::new(variables),
            order: Order::new(variables),
            analyzer: Analyzer::new(variables),
            limiter: Limiter::default(),
            statistics: Statistics { ticks: variables as u64, ..Statistics::default() },
            layer: 0,
            constraint: None,
            has_units: false,
            assumed: Vec::new(),
            learnt: Vec::new(),
            passing: Vec::new(),
            buffer: Vec::new(),
        }
    }

    /// There is no answer if it takes more conflicts than `patience`, or if that is 0.
    pub fn solve(
        &mut self,
        layer: u32,
        assumptions: &[Lit],
        constraint: Option<&[Lit]>,
        patience: u64,
    ) -> Option<Answer> {
        let shared = self.assumed.iter().zip(assumptions).take_while(|(old, new)| old == new);
        self.end_last_query(shared.count());
        assumptions.clone_into(&mut self.assumed);
        if self.statistics.queries == 0 {
            self.order.estimate_costs(&self.definitions, &self.given.is_rest);
        }
        self.statistics.queries += 1;
        self.statistics.ticks += 10 + assumptions.len() as u64;
        self.limiter.start_query(&self.statistics);
        self.confine(assumptions.iter().chain(constraint.unwrap_or_default()).copied());
        if !self.assign_units(layer) || constraint.is_some_and(|it| !self.constrain(it)) {
            return Some(Answer::Unsatisfiable);
        }
        let mut conflicts = 0;
        while conflicts < patience {
            if let Some(conflict) = self.propagate() {
                if self.trail.level() == 0 {
                    self.unassign_all();
                    return Some(Answer::Unsatisfiable);
                }
                conflicts += 1;
                self.learn(conflict);
                if conflicts.is_multiple_of(RESTART_INTERVAL) {
                    self.statistics.restarts += 1;
                    self.backtrack(1 + assumptions.len());
                }
            } else if self.limiter.is_stopped(&self.statistics) {
                return Some(Answer::Unknown);
            } else if let Some(answer) = self.decide(assumptions) {
                return Some(answer);
            }
        }
        None
    }

    pub(super) fn backtrack(&mut self, level: usize) {
        self.trail.backtrack(Some(level), |lit| self.order.unassign(lit));
    }

    pub(super) fn unassign_all(&mut self) {
        self.order.start_query();
        self.trail.backtrack(None, |lit| self.order.save_phase(lit));
        self.has_units = false;
    }

    /// Keeps the levels of the `shared` first assumptions, as far as the constraint has no part in them.
    fn end_last_query(&mut self, shared: usize) {
        self.order.start_query();
        self.analyzer.start_query();
        self.backtrack(shared);
        if self.trail.values[switch()] != OPEN {
            self.unassign_all();
        }
        self.constraint = None;
        self.passing.drain(..).rev().for_each(|clause| self.store.remove(clause));
        if self.learnt.len() > MAX_LEARNT {
            self.reduce();
        }
        if self.store.is_wasteful() {
            self.collect();
        }
    }

    /// Fails if the units of the layer contradict its clauses.
    fn assign_units(&mut self, layer: u32) -> bool {
        if self.has_units && layer == self.layer {
            return true;
        }
        self.unassign_all();
        self.layer = layer;
        let Self { given, domain, trail, .. } = self;
        let mut is_consistent = layer >= given.refuted_below;
        let mut assign = |lit: Lit| match trail.values[lit] {
            OPEN if given.unit_below[lit] > layer => trail.assign(lit, Offset::NONE),
            FALSE if given.unit_below[lit] > layer => is_consistent = false,
            _ => {}
        };
        if given.units.len() < 2 * domain.variables.len() {
            given.units.iter().copied().for_each(assign);
        } else {
            domain.variables.iter().for_each(|var| _ = [false, true].map(|it| assign(var.lit(it))));
        }
        self.statistics.ticks += given.units.len().min(2 * domain.variables.len()) as u64 / 8;
        self.has_units = is_consistent && self.propagate().is_none();
        self.has_units
    }

    /// Fails if the clause is false at level 0.
    fn constrain(&mut self, clause: &[Lit]) -> bool {
        if clause.iter().all(|&lit| self.trail.values[lit] == FALSE) {
            self.backtrack(0);
        }
        let lits = &mut self.buffer;
        lits.clear();
        lits.push(!switch());
        lits.extend(clause);
        lits[1..].sort_unstable();
        lits.dedup();
        let is_open = |&at: &usize| self.trail.values[lits[at]] != FALSE;
        let Some(open) = (1..lits.len()).find(is_open) else { return false };
        lits.swap(1, open);
        self.constraint = Some(self.store.add(lits, self.layer, None));
        self.passing.extend(self.constraint);
        true
    }

    /// Ends the query if an assumption is false, there is a model, or no decision is left.
    #[inline]
    fn decide(&mut self, assumptions: &[Lit]) -> Option<Answer> {
        let level = self.trail.level();
        let last = (level == assumptions.len()).then(switch);
        let assumption = assumptions.get(level).copied().or(last);
        let lit = match assumption {
            Some(lit) if self.trail.values[lit] == FALSE => {
                self.analyzer.trace_failure(lit, &self.trail, &self.store.arena);
                self.statistics.ticks += self.analyzer.seen.len() as u64;
                return Some(Answer::Unsatisfiable);
            }
            Some(lit) => lit,
            None => {
                let decision = self.order.next(&self.trail).or_else(|| self.next_justification());
                let Some(lit) = decision else { return Some(Answer::Satisfiable) };
                if self.limiter.is_out_of_conflicts(&self.statistics)
                    || self.limiter.is_out_of_decisions(&self.statistics)
                {
                    return Some(Answer::Unknown);
                }
                self.statistics.decisions += 1;
                self.statistics.ticks += 1;
                lit
            }
        };
        self.trail.open_level();
        if self.trail.values[lit] != TRUE {
            self.trail.assign(lit, Offset::NONE);
        }
        None
    }

    fn learn(&mut self, conflict: Offset) {
        let query = self.statistics.queries;
        let level = self.analyzer.analyze(conflict, &self.trail, &mut self.store.arena, query);
        self.statistics.conflicts += 1;
        self.statistics.ticks += 10 + 2 * self.analyzer.seen.len() as u64;
        self.order.bump(&self.analyzer.seen);
        self.backtrack(level);
        let lits = &self.analyzer.clause;
        let is_passing = lits.contains(&!switch());
        let mut reason = Offset::NONE;
        if lits.len() > 1 {
            reason = self.store.add(lits, self.layer, None);
            self.store.arena.note_use(reason, query);
            if is_passing { &mut self.passing } else { &mut self.learnt }.push(reason);
        } else if !is_passing {
            self.given.add_unit(lits[0], self.layer);
        }
        self.trail.assign(lits[0], reason);
    }

    /// Keeps the half of the learnt clauses that was used last.
    fn reduce(&mut self) {
        self.unassign_all();
        self.statistics.reductions += 1;
        self.statistics.ticks += 4 * self.learnt.len() as u64;
        self.learnt.sort_by_cached_key(|&clause| Reverse(self.store.arena.last_use(clause)));
        self.learnt.drain(self.learnt.len() / 2..).for_each(|clause| self.store.remove(clause));
    }

    /// Compacts the store. That also drops the watches of definitions that are no longer asked about.
    fn collect(&mut self) {
        self.statistics.collections += 1;
        let old = self.store.clear();
        self.reload();
        self.reattach();
        for clause in &mut self.learnt {
            let new = self.store.add(old.lits(*clause), old.layer(*clause), None);
            self.store.arena.note_use(new, old.last_use(*clause).into());
            *clause = new;
        }
    }
}
