//! The `mapped` encoding: as few variables and clauses as can be had quickly.
//!
//! Once for each model, the circuit is simplified and mapped to a [netlist] of cells. For
//! each query, the cells it needs are [copied](copy) into one hashed [network],
//! [settled](settle) and [swept](sweep) there, and only then [loaded](load) into the solver. What
//! is known to be true (constraints, refuted targets) is [taken apart](facts) in the network, where
//! it simplifies all later frames.

mod audit;
mod cells;
mod copy;
mod cover;
mod cut;
mod facts;
mod frame;
mod freeze;
mod load;
mod mapping;
mod netlist;
mod network;
mod prover;
mod settle;
mod sweep;
#[cfg(test)]
mod tests;
mod trace;
mod truth;

pub(crate) use cells::Cells;

use super::{Encoder, InitialState};
use crate::aiger::{Literal, Model, Trace};
use crate::backend::Backend;
use crate::error::Error;
use crate::options::Options;
use crate::transition::{Lifting, Sticky, TransitionSystem};
use audit::Auditor;
use copy::Copier;
use load::Loader;
use netlist::Netlist;
use network::Network;
use settle::Settler;
use sweep::Sweeper;

/// Sweeping ends when the network outgrows this, as it takes some hundred bytes for each node.
const MAX_SWEPT_NODES: usize = 2_000_000;
/// What it costs to make a node and to load it.
const TICKS_PER_NODE: usize = 50;

pub(super) struct Mapped {
    sweeper: Option<Sweeper>,
    auditor: Option<Auditor>,
    copier: Copier,
    network: Network,
    settler: Settler,
    loader: Loader,
    sticky: Sticky,
    lifting: Lifting,
    feedback: bool,
    frame: usize,
    /// The target of the last query.
    asked: Literal,
    /// Whether the facts contradict each other, so that no trace hits a target from here on.
    is_dead_end: bool,
}

impl Mapped {
    pub fn new(system: TransitionSystem, initial: InitialState, options: &Options) -> Self {
        // Simplifying relies on the resets, so they must go first.
        let system = match initial {
            InitialState::Reset => system.simplify(),
            InitialState::Free => system.without_resets().simplify(),
        };
        let sticky = Sticky::find(&system);
        let netlist = Netlist::new(&system, &sticky.latches, &sticky.conjuncts);
        let sweeper = Sweeper::new(netlist.cells.len(), options);
        Self {
            network: Network::new(),
            settler: Settler::new(),
            loader: Loader::new(netlist.cells.len()),
            sticky,
            lifting: system.lifting().clone(),
            auditor: (options.audit && sweeper.is_some()).then(Auditor::new),
            sweeper,
            copier: Copier::new(netlist),
            feedback: options.feedback,
            frame: 0,
            asked: Literal::FALSE,
            is_dead_end: false,
        }
    }

    fn unroll(&mut self, literal: Literal, frame: usize, solver: &dyn Backend) -> Literal {
        self.copier.copy(literal, frame, &mut self.network, |network, literal| {
            let literal = network.resolve(literal);
            let loaded = self.loader.get(literal).filter(|_| self.feedback);
            loaded.and_then(|loaded| solver.fixed(loaded)).map_or(literal, Literal::from)
        })
    }

    fn settle(&mut self, literal: Literal) -> Result<Literal, Error> {
        let settled = self.settler.settle(literal, &mut self.network, |network, node| {
            let equal = self.sweeper.as_mut()?.merge(network, node);
            if let Some(auditor) = &mut self.auditor {
                auditor.check(network, node, equal);
            }
            equal
        });
        match &self.auditor {
            Some(auditor) if auditor.has_objected() => Err(Error::WrongMerge { step: self.frame }),
            _ => Ok(settled),
        }
    }

    /// Makes literals of the network true for good.
    fn impose(&mut self, mut facts: Vec<Literal>, solver: &mut dyn Backend) -> Result<(), Error> {
        self.split(&mut facts, solver)?;
        facts::define(&mut facts, &mut self.network, &mut self.settler);
        for fact in &mut facts {
            *fact = self.settle(*fact)?;
        }
        self.split(&mut facts, solver)?;
        for fact in facts {
            let fact = self.network.resolve(fact);
            self.is_dead_end |= fact == Literal::FALSE;
            if fact.constant().is_none() {
                self.loader.load(fact, &self.network, solver)?;
                self.network.replace(fact, Literal::TRUE);
                self.announce(fact, solver)?;
            }
        }
        Ok(())
    }

    fn split(&mut self, facts: &mut Vec<Literal>, solver: &mut dyn Backend) -> Result<(), Error> {
        let replaced = facts::split(facts, &mut self.network);
        replaced.into_iter().try_for_each(|fact| self.announce(fact, solver))
    }

    /// A literal has been replaced by true. Tells each solver that has a variable for it.
    fn announce(&mut self, fact: Literal, solver: &mut dyn Backend) -> Result<(), Error> {
        if let Some(sweeper) = &mut self.sweeper {
            sweeper.note(fact);
        }
        if let Some(auditor) = &mut self.auditor {
            auditor.note(fact);
        }
        self.loader.get(fact).map_or(Ok(()), |unit| Ok(solver.add_clause(&[unit])?))
    }
}

impl Encoder for Mapped {
    fn add_frame(&mut self, solver: &mut dyn Backend) -> Result<(), Error> {
        self.frame = self.copier.add_frame();
        self.loader.freezer.start_bound(solver);
        if self.network.len() > MAX_SWEPT_NODES {
            (self.sweeper, self.auditor) = (None, None);
        }
        if let Some(sweeper) = self.sweeper.as_mut().filter(|_| self.feedback) {
            sweeper.grant_share_of(solver.ticks());
        }
        if self.is_dead_end {
            return Ok(());
        }
        let netlist = &self.copier.netlist;
        let mut facts: Vec<_> = netlist.constraints.iter().map(|&one| (one, self.frame)).collect();
        if let Some(frame) = self.sticky.last_step(self.frame) {
            facts.extend(netlist.sticky.iter().map(|&latch| (latch, frame)));
        }
        let facts =
            facts.into_iter().map(|(fact, frame)| self.unroll(fact, frame, solver)).collect();
        self.impose(facts, solver)
    }

    fn query(&mut self, target: usize, solver: &mut dyn Backend) -> Result<Option<i32>, Error> {
        if self.is_dead_end {
            return Ok(None);
        }
        let target = self.unroll(self.copier.netlist.targets[target], self.frame, solver);
        self.asked = match self.settle(target)? {
            Literal::FALSE => return Ok(None),
            // The solver must still find a trace that keeps the constraints.
            Literal::TRUE => self.network.leaf(),
            target => target,
        };
        self.loader.load(self.asked, &self.network, solver).map(Some)
    }

    fn refute(&mut self, solver: &mut dyn Backend) -> Result<(), Error> {
        self.impose(vec![!self.asked], solver)
    }

    fn trace(&self, model: &Model, solver: &dyn Backend) -> Trace {
        let values = trace::read(&self.copier, &self.network, &self.loader, solver);
        self.lifting.trace(model, self.frame + 1, values)
    }

    fn ticks(&self) -> u64 {
        let visits = (self.frame + 1) * self.copier.netlist.cells.len();
        let copying = TICKS_PER_NODE * self.network.len() + visits;
        copying as u64 + self.sweeper.as_ref().map_or(0, Sweeper::ticks)
    }
}
