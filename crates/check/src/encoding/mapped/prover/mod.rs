//! A small CDCL solver for the thousands of questions that sweeping asks.
//!
//! Most of them are satisfiable or have a proof of a few conflicts, and the general solver would
//! spend its time giving values to all of a large network. This one works on the nodes themselves,
//! and decides only what the question depends on (Zhang, Jiang and Mishchenko, *A circuit-based SAT
//! solver for logic synthesis*).

mod clauses;
mod frontier;
mod learn;
#[cfg(test)]
mod tests;
mod trail;

use super::cover::Covers;
use super::network::Network;
use crate::aiger::Literal;
use crate::stop::Stop;
use clauses::{Clauses, PERMANENT};
use frontier::Frontier;
use learn::Learner;
use trail::{ClauseId, DECIDED, Trail};

const RESTART_INTERVAL: u64 = 20;
/// Learnt clauses up to this size stay.
const SHORT: usize = 4;
/// The least size of the clause store, in words, that is worth a reduction.
const MIN_REDUCTION: usize = 1 << 16;

pub(super) struct Prover {
    trail: Trail,
    clauses: Clauses,
    learner: Learner,
    frontier: Frontier,
    covers: Covers,
    loaded: Vec<bool>,
    /// How many words of learnt clauses have come in since the last reduction.
    learnt: usize,
    /// Whether the facts contradict each other.
    is_refuted: bool,
    stop: Stop,
}

impl Prover {
    pub fn new(stop: Stop) -> Self {
        let (trail, clauses, learner, frontier, covers, loaded) = Default::default();
        let mut prover = Self {
            trail,
            clauses,
            learner,
            frontier,
            covers,
            loaded,
            learnt: 0,
            is_refuted: false,
            stop,
        };
        prover.grow(1);
        prover.loaded[0] = true;
        prover.trail.assign(Literal::TRUE, DECIDED);
        prover
    }

    pub fn ticks(&self) -> u64 {
        self.clauses.ticks + self.frontier.ticks
    }

    /// The value of a node in the last satisfiable search, if it needed one.
    pub fn value(&self, node: usize) -> Option<bool> {
        self.trail.value(Literal::positive(node))
    }

    /// Takes note of a settled literal that has been replaced by true.
    pub fn note(&mut self, fact: Literal) {
        if self.loaded.get(fact.node()) == Some(&true) {
            self.backtrack_fully();
            self.add(&mut vec![fact]);
        }
    }

    /// Forgets a node that nothing reads.
    pub fn forget(&mut self, node: usize) {
        self.clauses.forget(node);
    }

    /// Whether two settled literals can be true together, or `None` after so many conflicts or
    /// a stop.
    pub fn solve(&mut self, network: &Network, both: [Literal; 2], limit: u64) -> Option<bool> {
        self.backtrack_fully();
        self.load(network, both);
        self.frontier.reset(&self.trail);
        let mut conflicts = 0;
        while !self.is_refuted {
            if let Some(conflict) = self.clauses.propagate(&mut self.trail) {
                self.learn(conflict, network);
                conflicts += 1;
                if conflicts >= limit || self.stop.is_due() {
                    return None;
                }
                if conflicts % RESTART_INTERVAL == 0 {
                    self.backtrack_fully();
                }
                continue;
            }
            let decision = match both.get(self.trail.level() as usize) {
                Some(&assumption) => assumption,
                None => match self.frontier.decide(network, &self.trail) {
                    Some(decision) => decision,
                    None => return Some(true),
                },
            };
            if self.trail.level() == 0 {
                self.frontier.restart(&self.trail);
            }
            self.trail.open_level();
            match self.trail.value(decision) {
                None => self.trail.assign(decision, DECIDED),
                Some(true) => {}
                Some(false) => break,
            }
        }
        Some(false)
    }

    fn learn(&mut self, conflict: ClauseId, network: &Network) {
        if self.trail.level() == 0 {
            self.is_refuted = true;
            return;
        }
        let bump = |node| self.frontier.bump(node);
        let level = self.learner.analyze(conflict, &mut self.clauses, &self.trail, bump);
        self.trail.backtrack(level);
        self.frontier.backtrack(network, &self.trail);
        let clause = &self.learner.clause;
        let reason = match clause.len() {
            1 => DECIDED,
            size => self.clauses.add(clause, if size <= SHORT { PERMANENT } else { 1 }),
        };
        self.learnt += clause.len();
        self.trail.assign(clause[0], reason);
    }

    /// Goes to level 0 with nothing left to propagate, and reduces the clauses if it is time to.
    fn backtrack_fully(&mut self) {
        self.trail.backtrack(0);
        self.is_refuted |= self.clauses.propagate(&mut self.trail).is_some();
        if !self.is_refuted && self.learnt > MIN_REDUCTION.max(self.clauses.size() / 3) {
            self.clauses.reduce(&self.trail);
            self.learnt = 0;
        }
    }

    fn grow(&mut self, nodes: usize) {
        self.loaded.resize(nodes, false);
        self.trail.grow(nodes);
        self.clauses.grow(nodes);
        self.learner.grow(nodes);
        self.frontier.grow(nodes);
    }

    /// Adds the clauses of all that the roots depend on. An input that has been replaced by a
    /// constant gets that value.
    fn load(&mut self, network: &Network, roots: [Literal; 2]) {
        self.grow(network.len());
        let (mut stack, mut clause) = (roots.to_vec(), Vec::new());
        let mut covers = std::mem::take(&mut self.covers);
        while let Some(literal) = stack.pop() {
            if std::mem::replace(&mut self.loaded[literal.node()], true) {
                continue;
            }
            if let Some(value) = network.resolve(literal).constant() {
                self.add(&mut vec![literal ^ !value]);
                continue;
            }
            let inputs = network.inputs(literal.node());
            stack.extend(inputs);
            let (function, output) =
                (network.function(literal.node()), Literal::positive(literal.node()));
            covers.clauses(function, output, inputs, &mut clause, |clause| self.add(clause));
        }
        self.covers = covers;
    }

    /// Adds a clause at level 0.
    fn add(&mut self, clause: &mut Vec<Literal>) {
        if clause.iter().any(|&literal| self.trail.value(literal) == Some(true)) {
            return;
        }
        clause.retain(|&literal| self.trail.value(literal).is_none());
        match clause[..] {
            [] => self.is_refuted = true,
            [unit] => self.trail.assign(unit, DECIDED),
            _ => drop(self.clauses.add(clause, PERMANENT)),
        }
    }
}
