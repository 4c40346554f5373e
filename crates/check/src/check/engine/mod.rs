//! The engines. Each works in *turns* of a given number of ticks, and goes on where it left off.

mod bmc;
mod ic3;
mod induction;
mod scorr;

use std::sync::Arc;

use bisat_core::{Config, Limits, Solver, Statistics};

use super::goal::Goal;
use super::proof::Proof;
use super::report::Method;
use crate::aiger::{Model, Trace};
use crate::error::Error;
use crate::stop::Stop;
use crate::transition::TransitionSystem;

/// A way to decide a [`Goal`].
pub(super) trait Engine: Send {
    /// Works until it finds something, or the turn is over.
    fn work(&mut self, turn: &mut Turn) -> Result<Finding, Error>;

    /// The work of its solvers so far. The ticks include its own.
    fn statistics(&self) -> Statistics;
}

/// How a turn ends. Nothing here is believed before it has been checked.
pub(super) enum Finding {
    /// With the depth that the engine has reached.
    Proved(Proof, usize),
    /// The trace hits a target of the goal in its last step.
    Failed(Trace),
    Open,
    /// Open, and the engine can go on once the goal is known to be safe for this many steps.
    Waiting(usize),
    /// Open, and the engine has nothing more to try.
    Exhausted,
    /// The goal holds, but no certificate can say why. The lane goes on with IC3, whose proofs fit.
    Uncertifiable,
    /// A system with the same answers that is no larger. The engine may find a smaller one yet.
    Simplified(Arc<TransitionSystem>),
}

/// What all engines of a check have in common.
pub(super) struct Setting {
    pub model: Arc<Model>,
    pub config: Config,
    /// The last step to look at.
    pub bound: usize,
    pub needs_certificate: bool,
    pub stop: Stop,
}

impl Setting {
    pub fn solver(&self, config: &Config) -> Solver {
        let mut solver = Solver::new(config);
        solver.set_interrupter(self.stop.interrupter.clone());
        solver.set_limits(Limits::default().deadline(self.stop.deadline));
        solver
    }
}

/// What an engine may spend, and what it shares with the others.
pub(super) struct Turn<'a> {
    pub setting: &'a Setting,
    /// The turn is over when the engine's ticks reach this.
    pub last_tick: u64,
    /// Or its conflicts this.
    pub last_conflict: u64,
    /// For each target of the goal that is open, in how many first steps it is not hit. The engine
    /// raises these as it learns more.
    pub safe_steps: Vec<Option<usize>>,
}

impl Turn<'_> {
    /// The limits for the next query of an engine that has done this work, unless the turn is over.
    pub fn limits(&self, done: &Statistics) -> Option<Limits> {
        let ticks = self.last_tick.checked_sub(done.ticks)?;
        let conflicts = self.last_conflict.checked_sub(done.conflicts).filter(|&left| left > 0)?;
        let limits = Limits::default().ticks(ticks).conflicts(conflicts);
        (!self.setting.stop.is_due()).then(|| limits.deadline(self.setting.stop.deadline))
    }

    /// In how many first steps no open target of the goal is hit.
    pub fn all_safe_steps(&self) -> usize {
        self.safe_steps.iter().flatten().copied().min().unwrap_or(0)
    }
}

/// Engines of one method differ by their `variant`, so that more threads try more ways.
pub(super) fn start(
    method: Method,
    variant: usize,
    goal: &Arc<Goal>,
    setting: &Setting,
) -> Box<dyn Engine> {
    match method {
        Method::Bmc => Box::new(bmc::Bmc::new(goal, setting)),
        Method::Induction => Box::new(induction::Induction::new(goal, setting)),
        Method::Ic3 => Box::new(ic3::Ic3::new(goal, variant, setting)),
        Method::Scorr => Box::new(scorr::Scorr::new(goal)),
    }
}
