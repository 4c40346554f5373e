//! SAT sweeping of the unrolled network (Kuehlmann, *Dynamic transition relation simplification for
//! bounded property checking*): a new node that provably equals an older one, or a constant, is
//! replaced by it before the solver sees it.
//!
//! Simulation finds candidates, and the [prover](super::prover) checks them. Where a model compares
//! two versions of a design, each merge makes the next proof small, and the target often ends up
//! false. Elsewhere the [budget] soon stops the search.

mod budget;
mod classes;
mod history;
mod patterns;

use super::network::{Function, Network};
use super::prover::Prover;
use crate::aiger::Literal;
use crate::options::Options;
use budget::{Budget, Purpose};
use classes::Classes;
use history::History;
use patterns::Patterns;

/// How many candidates a node is compared with at most.
const MAX_TRIES: usize = 3;
/// The prover's conflict limit for a new pair of cells, and for one that was equal in the last frame.
const EXPLORE_CONFLICTS: u64 = 100;
const REPEAT_CONFLICTS: u64 = 1000;

pub(super) struct Sweeper {
    patterns: Patterns,
    classes: Classes,
    history: History,
    prover: Prover,
    budget: Budget,
}

impl Sweeper {
    /// `cells` is the size of the netlist. There is no sweeper if sweeping is off.
    pub fn new(cells: usize, options: &Options) -> Option<Self> {
        Some(Self {
            budget: Budget::new(options)?,
            patterns: Patterns::new(),
            classes: Classes::default(),
            history: History::new(cells),
            prover: Prover::new(options.stop.clone()),
        })
    }

    /// Allows more work in proportion to all that the main solver has done.
    pub fn grant_share_of(&mut self, ticks: u64) {
        self.budget.grant_share_of(ticks);
    }

    pub fn ticks(&self) -> u64 {
        self.prover.ticks() + self.patterns.ticks + self.classes.ticks
    }

    /// Takes note of a literal that has been replaced by true.
    pub fn note(&mut self, fact: Literal) {
        self.prover.note(fact);
    }

    /// A settled literal that equals a node. It must see every node as that is settled.
    pub fn merge(&mut self, network: &Network, node: usize) -> Option<Literal> {
        self.patterns.push(node);
        if network.function(node) == Function::Leaf {
            self.history.kept(network.origin(node), node);
            return None;
        }
        let cell = network.origin(node);
        let equal = self
            .within_budget(Purpose::Repeat, |this| this.repeat(network, node))
            .or_else(|| self.within_budget(Purpose::Explore, |this| this.explore(network, node)));
        match equal {
            Some(equal) => {
                self.budget.reward();
                self.history.merged(cell, network.origin(equal.node()));
                self.prover.forget(node);
                self.patterns.pop();
            }
            None => self.history.kept(cell, node),
        }
        equal.map(|equal| network.resolve(equal))
    }

    /// Runs a search if the account for its purpose can pay for it, and charges that account.
    fn within_budget(
        &mut self,
        purpose: Purpose,
        search: impl FnOnce(&mut Self) -> Option<Literal>,
    ) -> Option<Literal> {
        if !self.budget.allows(purpose, self.patterns.backlog()) {
            return None;
        }
        let before = self.ticks();
        let found = search(self);
        self.budget.spend(purpose, self.ticks() - before);
        found
    }

    /// Tries what worked for the last copy of the same cell.
    fn repeat(&mut self, network: &Network, node: usize) -> Option<Literal> {
        let cell = network.origin(node);
        let expected = self.history.expected(cell)?;
        self.patterns.catch_up(network);
        let other =
            expected.into_iter().find_map(|other| self.patterns.agreeing(node, other as usize))?;
        let is_equal = self.is_equal(network, node, other, REPEAT_CONFLICTS);
        if is_equal != Some(true) {
            self.history.drop_partner(cell);
        }
        is_equal?.then_some(other)
    }

    /// Tries the nodes that simulation cannot tell from this one.
    fn explore(&mut self, network: &Network, node: usize) -> Option<Literal> {
        if !self.history.is_due(network.origin(node)) {
            return None;
        }
        self.patterns.catch_up(network);
        let mut last = None;
        for _ in 0..MAX_TRIES {
            let other =
                self.classes.candidate(&self.patterns, node).filter(|&new| last != Some(new))?;
            if self.is_equal(network, node, other, EXPLORE_CONFLICTS)? {
                return Some(other);
            }
            last = Some(other);
        }
        None
    }

    /// Asks the prover, and keeps a counterexample as a pattern.
    fn is_equal(
        &mut self,
        network: &Network,
        node: usize,
        other: Literal,
        limit: u64,
    ) -> Option<bool> {
        let (one, other) = (Literal::positive(node), network.resolve(other));
        for case in [[!other, one], [other, !one]] {
            if self.prover.solve(network, case, limit)? {
                self.patterns.refine(|leaf| self.prover.value(leaf));
                return Some(false);
            }
        }
        Some(true)
    }
}
