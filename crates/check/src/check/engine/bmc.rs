//! Bounded checking on the `mapped` encoding, with one query for each open target at each bound.
//! Where another engine has shown a target to be safe, that is taken as a fact without a query.

use bisat_core::{Answer, Solver, Statistics};

use super::{Engine, Finding, Setting, Turn};
use crate::check::goal::Goal;
use crate::encoding::{Encoder, InitialState, encoder};
use crate::error::Error;
use crate::options::Options;

pub(super) struct Bmc {
    solver: Solver,
    encoder: Box<dyn Encoder>,
    targets: Vec<usize>,
    frames: usize,
    /// How many of the targets are done in the newest frame.
    done: usize,
    /// The assumption of a query that has no answer yet.
    pending: Option<i32>,
    /// How many targets it has looked at. Each costs a little even without a query.
    visits: u64,
}

const TICKS_PER_VISIT: u64 = 200;

impl Bmc {
    pub fn new(goal: &Goal, setting: &Setting) -> Self {
        let options = Options { stop: setting.stop.clone(), ..Options::default() };
        let options = options.audit(setting.config.audit());
        Self {
            solver: setting.solver(&setting.config),
            encoder: encoder((*goal.base).clone(), InitialState::Reset, &options),
            targets: goal.targets.clone(),
            frames: 0,
            done: goal.targets.len(),
            pending: None,
            visits: 0,
        }
    }

    /// Whether the next target is hit in the newest frame.
    fn is_hit(&mut self, is_known_safe: bool) -> Result<Answer, Error> {
        if self.pending.is_none() {
            self.pending = self.encoder.query(self.targets[self.done], &mut self.solver)?;
        }
        let Some(assumption) = self.pending else { return Ok(Answer::Unsatisfiable) };
        let answer =
            if is_known_safe { Answer::Unsatisfiable } else { self.solver.solve(&[assumption])? };
        if answer == Answer::Unsatisfiable {
            self.encoder.refute(&mut self.solver)?;
        }
        Ok(answer)
    }
}

impl Engine for Bmc {
    fn work(&mut self, turn: &mut Turn) -> Result<Finding, Error> {
        while let Some(limits) = turn.limits(&self.statistics()) {
            self.solver.set_limits(limits);
            self.visits += 1;
            if self.done == self.targets.len() {
                if self.frames > turn.setting.bound {
                    return Ok(Finding::Exhausted);
                }
                self.encoder.add_frame(&mut self.solver)?;
                (self.frames, self.done) = (self.frames + 1, 0);
            }
            if let Some(safe_steps) = &mut turn.safe_steps[self.done] {
                match self.is_hit(*safe_steps >= self.frames)? {
                    Answer::Unknown => break,
                    Answer::Unsatisfiable => *safe_steps = self.frames.max(*safe_steps),
                    Answer::Satisfiable => {
                        (self.pending, self.done) = (None, self.done + 1);
                        let trace = self.encoder.trace(&turn.setting.model, &self.solver);
                        return Ok(Finding::Failed(trace));
                    }
                }
            }
            (self.pending, self.done) = (None, self.done + 1);
        }
        Ok(Finding::Open)
    }

    fn statistics(&self) -> Statistics {
        let mut statistics = self.solver.statistics();
        statistics.ticks += self.encoder.ticks() + TICKS_PER_VISIT * self.visits;
        statistics
    }
}
