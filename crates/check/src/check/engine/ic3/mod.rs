//! IC3 (Bradley, VMCAI 2011; Eén, Mishchenko and Brayton, FMCAD 2011), with the heuristics of rIC3
//! (Su, Yang, Ci, Bu and Huang, CAV 2025).
//!
//! *Frame* i is a set of clauses, the *lemmas*, that hold in all states within i steps of the start.
//! A state of the last frame that hits the target is an [*obligation*](obligations). It is either
//! traced back to an initial state, or *blocked*: shown to have no predecessor in the frame before,
//! and [generalised](generalize) into a new lemma. Lemmas are pushed to later frames, and two equal
//! frames are an inductive invariant.
//!
//! A *cube* is a conjunction of latch literals, and a lemma is kept as the cube that it excludes.

mod frames;
mod generalize;
mod obligations;
mod queries;

use std::sync::Arc;

use bisat_core::Statistics;

use super::{Engine, Finding, Setting, Turn};
use crate::aiger::Trace;
use crate::check::goal::{Goal, Problem};
use crate::check::proof::Proof;
use crate::error::Error;
use crate::transition::Assignment;
use frames::{Cube, Frames};
use generalize::Effort;
use obligations::{Obligation, Obligations, State};
use queries::{Break, Queries};

/// A query may take this many ticks at first. One that needs more doubles that, and ends the turn.
const FIRST_PATIENCE: u64 = 2_000_000;
/// Counterexamples to generalisation cost many queries, so they are blocked only for an obligation
/// that is tried this often (Su et al., *Extended CTG generalization and dynamic adjustment of
/// generalization strategies in IC3*). Other variants never block them, or always.
const HIGH_PRESSURE: f32 = 3.0;
/// A goal that has taken this many is hard, and then they are always worth blocking.
const MANY_OBLIGATIONS: u64 = 3000;

pub(super) struct Ic3 {
    goal: Arc<Goal>,
    problem: Arc<Problem>,
    queries: Queries,
    frames: Frames,
    obligations: Obligations,
    /// While lemmas are being pushed: their frame, and those of it that are left.
    pushing: Option<(usize, Vec<Cube>)>,
    random: fastrand::Rng,
    variant: usize,
    patience: u64,
}

impl Ic3 {
    pub fn new(goal: &Arc<Goal>, variant: usize, setting: &Setting) -> Self {
        let problem = goal.problem();
        Self {
            goal: Arc::clone(goal),
            queries: Queries::new(&problem, setting),
            frames: Frames::new(),
            problem,
            obligations: Obligations::default(),
            pushing: None,
            random: fastrand::Rng::with_seed(setting.config.seed().wrapping_add(variant as u64)),
            variant,
            patience: FIRST_PATIENCE,
        }
    }

    /// Does the most urgent thing.
    fn step(&mut self, turn: &mut Turn) -> Result<Option<Finding>, Break> {
        let last = self.frames.last();
        if self.pushing.is_some() {
            return self.push_next_lemma();
        } else if last > turn.setting.bound {
            return Ok(Some(Finding::Exhausted));
        } else if let Some(obligation) = self.obligations.pop(last) {
            if self.queries.meets_initial_states(&obligation.state.cube) {
                return Ok(Some(Finding::Failed(self.trace(&obligation.state, turn.setting))));
            }
            let retry = obligation.clone();
            self.discharge(obligation).inspect_err(|_| self.obligations.push(retry))?;
        } else if self.queries.hits_target(last)? {
            let (cube, inputs) = self.queries.lift();
            self.obligations.push(Obligation::new(last, cube, inputs, None));
        } else {
            turn.safe_steps.iter_mut().flatten().for_each(|safe| *safe = (last + 1).max(*safe));
            self.frames.extend();
            self.pushing = Some((self.frames.take_first_changed() - 1, Vec::new()));
        }
        Ok(None)
    }

    /// Blocks the obligation in its frame, or finds it a predecessor.
    fn discharge(&mut self, mut obligation: Obligation) -> Result<(), Break> {
        let (state, frame) = (Arc::clone(&obligation.state), obligation.frame);
        if let Some(blocked) = self.frames.last_blocking(&state.cube, frame) {
            self.obligations.push(obligation.postponed_to(blocked + 1));
            return Ok(());
        }
        obligation.pressure += 1.0;
        let cube = self.queries.most_active_first(&state.cube);
        if let Some(core) = self.queries.block(&cube, frame, false)? {
            let is_stubborn =
                obligation.pressure.max(obligation.successor_pressure) > HIGH_PRESSURE;
            let effort = match self.variant % 3 {
                0 if is_stubborn || self.obligations.total() > MANY_OBLIGATIONS => {
                    Effort::Counterexamples
                }
                2 => Effort::Counterexamples,
                _ => Effort::Plain,
            };
            let blocked = self.learn(core, frame, effort)?;
            self.obligations.push(obligation.postponed_to(blocked + 1));
        } else {
            let (cube, inputs) = self.queries.lift();
            self.obligations.push(Obligation::new(frame - 1, cube, inputs, Some(&obligation)));
            self.obligations.push(obligation);
        }
        Ok(())
    }

    fn push_next_lemma(&mut self) -> Result<Option<Finding>, Break> {
        let Some((frame, left)) = &mut self.pushing else { return Ok(None) };
        let frame = *frame;
        if let Some(cube) = left.last().cloned() {
            if self.frames.has(&cube, frame) {
                let ordered = self.queries.most_active_first(&cube);
                match self.queries.block(&ordered, frame + 1, false)? {
                    Some(core) => self.frames.add(core, frame + 1, &mut self.queries),
                    None => self.frames.note_obstacle(&cube, frame, &self.queries),
                }
            }
            left.pop();
        } else if self.frames.is_fixpoint(frame) {
            return Ok(Some(Finding::Proved(self.proof(frame), self.frames.last() - 1)));
        } else if frame + 1 < self.frames.last() {
            self.pushing = Some((frame + 1, self.frames.movable(frame + 1)));
        } else {
            self.pushing = None;
            self.frames.take_first_changed();
        }
        Ok(None)
    }

    fn proof(&self, frame: usize) -> Proof {
        let clause = |cube: &Cube| cube.iter().map(|&latch| !self.problem.origin(latch)).collect();
        Proof { lemmas: self.frames.cubes_from(frame).map(clause).collect(), ..self.goal.proof() }
    }

    /// The path from an initial state in `first` to the target.
    fn trace(&self, first: &State, setting: &Setting) -> Trace {
        let path = std::iter::successors(Some(first), |state| state.successor.as_deref());
        let inputs = path.clone().enumerate().map(|(step, state)| (step, &*state.inputs));
        let values = inputs.chain([(0, &*first.cube)]).flat_map(|(step, literals)| {
            literals.iter().map(move |&leaf| {
                let literal = self.problem.cells.literal(leaf);
                Assignment { node: literal.node(), step, value: !literal.is_negated() }
            })
        });
        self.problem.system.lifting().trace(&setting.model, path.count(), values)
    }
}

impl Engine for Ic3 {
    fn work(&mut self, turn: &mut Turn) -> Result<Finding, Error> {
        while let Some(limits) = turn.limits(&self.statistics()) {
            self.queries.solver.set_limits(limits.ticks(self.patience));
            match self.step(turn) {
                Ok(None) => {}
                Ok(Some(finding)) => return Ok(finding),
                Err(Break::Error(error)) => return Err(error.into()),
                Err(Break::Limit) => {
                    self.patience = self.patience.saturating_mul(2);
                    break;
                }
            }
        }
        Ok(Finding::Open)
    }

    fn statistics(&self) -> Statistics {
        let mut statistics = self.queries.solver.statistics();
        statistics.ticks += self.frames.ticks;
        statistics
    }
}
