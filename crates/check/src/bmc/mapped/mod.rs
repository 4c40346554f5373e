//! The `mapped` encoding: as few variables and clauses as can be had quickly.
//!
//! Once for each model, the circuit is simplified and mapped to a [netlist] of cells. For
//! each query, the cells it needs are [unrolled](unroll) into one hashed [network],
//! [settled](settle) and [swept](sweep) there, and only then [loaded](load) into the solver. What
//! is known to be true (constraints, refuted targets) is [taken apart](facts) in the network, where
//! it simplifies all later frames.

mod cover;
mod cut;
mod facts;
mod hints;
mod load;
mod mapping;
mod netlist;
mod network;
mod prover;
mod settle;
mod sweep;
mod trace;
mod truth;
mod unroll;

use super::backend::Backend;
use super::circuit::{Circuit, Sticky};
use super::encoder::Encoder;
use super::error::Error;
use super::options::Options;
use super::witness::Trace;
use crate::aiger::Literal;
use load::Loader;
use netlist::Netlist;
use network::Network;
use settle::Settler;
use sweep::Sweeper;
use unroll::Unroller;

/// Sweeping ends when the network outgrows this, as it takes some hundred bytes for each node.
const MAX_SWEPT_NODES: usize = 2_000_000;

pub(super) struct Mapped {
    sweeper: Option<Sweeper>,
    unroller: Unroller,
    network: Network,
    settler: Settler,
    loader: Loader,
    sticky: Sticky,
    feedback: bool,
    frame: usize,
    /// The target of the last query.
    asked: Literal,
    /// Whether the facts contradict each other, so that no trace is this long.
    is_dead_end: bool,
}

impl Mapped {
    pub fn new(circuit: Circuit, options: &Options) -> Self {
        let circuit = circuit.simplify();
        let sticky = Sticky::find(&circuit);
        let netlist = Netlist::new(&circuit, &sticky.latches, &sticky.conjuncts);
        Self {
            network: Network::new(),
            settler: Settler::new(),
            loader: Loader::new(netlist.cells.len()),
            sticky,
            sweeper: Sweeper::new(netlist.cells.len(), options.sweeping),
            unroller: Unroller::new(netlist),
            feedback: options.feedback,
            frame: 0,
            asked: Literal::FALSE,
            is_dead_end: false,
        }
    }

    fn unroll(&mut self, literal: Literal, frame: usize, solver: &dyn Backend) -> Literal {
        self.unroller.unroll(literal, frame, &mut self.network, |network, literal| {
            let literal = network.resolve(literal);
            let loaded = self.loader.get(literal).filter(|_| self.feedback);
            loaded.and_then(|loaded| solver.fixed(loaded)).map_or(literal, Literal::from)
        })
    }

    fn settle(&mut self, literal: Literal) -> Literal {
        self.settler.settle(literal, &mut self.network, |network, node| {
            self.sweeper.as_mut()?.merge(network, node)
        })
    }

    /// Makes literals of the network true for good.
    fn impose(&mut self, mut facts: Vec<Literal>, solver: &mut dyn Backend) -> Result<(), Error> {
        self.split(&mut facts, solver)?;
        facts::define(&mut facts, &mut self.network, &mut self.settler);
        facts.iter_mut().for_each(|fact| *fact = self.settle(*fact));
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

    /// Tells the solvers that know of a literal that it has been replaced by true.
    fn announce(&mut self, fact: Literal, solver: &mut dyn Backend) -> Result<(), Error> {
        if let Some(sweeper) = &mut self.sweeper {
            sweeper.note(fact);
        }
        self.loader.get(fact).map_or(Ok(()), |unit| Ok(solver.add_clause(&[unit])?))
    }
}

impl Encoder for Mapped {
    fn add_frame(&mut self, solver: &mut dyn Backend) -> Result<(), Error> {
        self.frame = self.unroller.add_frame();
        self.loader.hints.start_bound(solver);
        self.sweeper.take_if(|_| self.network.len() > MAX_SWEPT_NODES);
        if let Some(sweeper) = self.sweeper.as_mut().filter(|_| self.feedback) {
            sweeper.keep_up_with(solver.ticks());
        }
        if self.is_dead_end {
            return Ok(());
        }
        let netlist = &self.unroller.netlist;
        let mut facts: Vec<_> = netlist.constraints.iter().map(|&one| (one, self.frame)).collect();
        if let Some(frame) = self.sticky.frame(self.frame) {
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
        let target = self.unroll(self.unroller.netlist.targets[target], self.frame, solver);
        self.asked = match self.settle(target) {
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

    fn read_trace(&self, solver: &dyn Backend, trace: &mut Trace) {
        trace::read(&self.unroller, &self.network, &self.loader, solver, trace);
    }
}
