//! One turn of one engine, with the check of what it finds. It needs no lock.

use std::sync::Arc;

use crate::aiger::{Literal, Trace};
use crate::check::engine::{self, Engine, Finding, Setting, Turn};
use crate::check::goal::Goal;
use crate::check::proof::{Invariant, Proof};
use crate::check::report::Method;
use crate::check::verify::{Objection, verify};
use crate::error::Error;
use crate::property::Property;
use crate::transition::TransitionSystem;
use crate::witness::{Replay, Witness};

/// The other engines start again on a simpler system if it has at most this share of the latches, or
/// of the nodes.
const RESTART_PERCENT: usize = 95;

/// The parts of a check that never change.
pub(in crate::check) struct Task {
    pub setting: Setting,
    /// By the position of the target.
    pub properties: Vec<Property>,
    /// The system that proofs are checked on.
    pub original: TransitionSystem,
}

pub(in crate::check) struct Job {
    pub(super) lane: usize,
    pub(super) method: Method,
    pub(super) variant: usize,
    pub(super) goal: Arc<Goal>,
    /// None before its first turn.
    pub(super) engine: Option<Box<dyn Engine>>,
    pub(super) last_tick: u64,
    pub(super) last_conflict: u64,
    pub(super) safe_steps: Vec<Option<usize>>,
    pub(super) known: Arc<Invariant>,
}

/// A [`Finding`] that has been checked.
pub(in crate::check) enum Progress {
    Proved(Proof, usize),
    /// With the position of each target that the trace hits.
    Failed(Vec<(usize, Witness)>),
    Open,
    Waiting(usize),
    Exhausted,
    Uncertifiable,
    /// A system that is worth a new start, and a proof for the targets that have become false.
    Simplified {
        base: Option<Arc<TransitionSystem>>,
        proof: Option<Proof>,
    },
}

impl Job {
    pub fn run(&mut self, task: &Task) -> Result<Progress, Error> {
        let setting = &task.setting;
        let start = || engine::start(self.method, self.variant, &self.goal, setting);
        let engine = self.engine.get_or_insert_with(start);
        let (last_tick, last_conflict) = (self.last_tick, self.last_conflict);
        let safe_steps = std::mem::take(&mut self.safe_steps);
        let mut turn = Turn { setting, last_tick, last_conflict, safe_steps };
        let finding = engine.work(&mut turn)?;
        self.safe_steps = turn.safe_steps;
        Ok(match finding {
            Finding::Proved(proof, depth) => {
                self.verify(proof, task)?.map_or(Progress::Open, |it| Progress::Proved(it, depth))
            }
            Finding::Failed(trace) => Progress::Failed(self.replay(trace, task)?),
            Finding::Open => Progress::Open,
            Finding::Waiting(steps) => Progress::Waiting(steps),
            Finding::Exhausted => Progress::Exhausted,
            Finding::Uncertifiable => Progress::Uncertifiable,
            Finding::Simplified(system) => self.adopt(system, task)?,
        })
    }

    /// Gives the proof back, unless the check was stopped.
    fn verify(&self, proof: Proof, task: &Task) -> Result<Option<Proof>, Error> {
        match verify(&task.original, &self.known, &proof, &task.setting) {
            Ok(()) => Ok(Some(proof)),
            Err(Objection::Stopped) => Ok(None),
            Err(Objection::Error(error)) => Err(error),
            Err(Objection::Wrong(fault)) => Err(Error::WrongProof {
                property: task.properties[proof.targets[0]].to_string(),
                engine: self.method.to_string(),
                fault: fault.into(),
            }),
        }
    }

    fn replay(&self, trace: Trace, task: &Task) -> Result<Vec<(usize, Witness)>, Error> {
        let step = trace.inputs.len() - 1;
        let replay = Replay::new(&task.setting.model, trace);
        let witness = |(target, &property)| Some((target, replay.as_ref()?.witness(property)?));
        let witnesses: Vec<_> = task.properties.iter().enumerate().filter_map(witness).collect();
        if witnesses.iter().any(|(target, _)| self.goal.targets.binary_search(target).is_ok()) {
            return Ok(witnesses);
        }
        Err(Error::Spurious { property: task.properties[self.goal.targets[0]].to_string(), step })
    }

    fn adopt(&self, system: Arc<TransitionSystem>, task: &Task) -> Result<Progress, Error> {
        let mut targets = self.goal.targets.clone();
        let mut is_open = self.safe_steps.iter().map(Option::is_some);
        targets
            .retain(|&it| is_open.next() == Some(true) && system.targets()[it] == Literal::FALSE);
        let proof = Proof { merges: system.lifting().into(), targets, ..Proof::default() };
        let proof = if proof.targets.is_empty() { None } else { self.verify(proof, task)? };
        let size = |system: &TransitionSystem| [system.latches(), system.nodes().len()];
        let mut sizes = size(&system).into_iter().zip(size(&self.goal.base));
        let is_smaller = sizes.any(|(new, old)| 100 * new < RESTART_PERCENT * old);
        Ok(Progress::Simplified { base: is_smaller.then_some(system), proof })
    }
}
