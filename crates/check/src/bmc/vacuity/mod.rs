//! Finds the step from which no trace meets the constraints. From there on every property is safe,
//! whatever the circuit does.
//!
//! As long as a random [walk] meets the constraints, there is nothing more to do. Where it is stuck,
//! they are unrolled into a solver of their own, and the walk goes on from that solver's trace. A
//! trace that meets the constraints contains all shorter ones, so a few queries suffice.
//!
//! The checker's solver would not do. Its encoding leaves out traces that can no longer hit a target,
//! so it may run out of traces where the constraints do not.

mod walk;

use std::fmt;

use bisat_core::{Limits, Solver};

use crate::aiger::{Literal, Model};
use crate::backend::Backend;
use crate::encoding::{Encoder, InitialState, encoder};
use crate::error::Error;
use crate::options::{Options, Sweeping};
use crate::transition::TransitionSystem;
use walk::Walk;

/// A query waits until it is about this many times the steps that are known to be met.
const GROWTH: usize = 4;
/// Constraints can be much harder to meet than a property is to prove, so a query may give up.
const MAX_CONFLICTS: u64 = 20_000;

/// Why "safe" may mean less than it seems to. It prints as a warning.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Vacuity {
    /// No trace meets the constraints in this step and all before it. Shorter traces do.
    From(usize),
    /// Traces meet the constraints in the steps before this one. For more steps, the solver gave up.
    UndecidedFrom(usize),
}

impl fmt::Display for Vacuity {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::From(step) => write!(
                out,
                "no trace meets the constraints in step {step}, so the check is empty from step \
                 {step} on"
            ),
            Self::UndecidedFrom(step) => write!(
                out,
                "no trace was found in time that meets the constraints from step {step} on, so the \
                 check may be empty there"
            ),
        }
    }
}

/// Follows a [`Checker`](super::Checker) bound by bound, and finds out whether it checks anything.
/// It costs nothing if the model has no constraints.
///
/// ```
/// # mod bisat { pub use {bisat_check::bmc, bisat_circuit::aiger, bisat_presets::*}; }
/// use bisat::bmc::{Vacuity, VacuityCheck};
///
/// // The constraint says that a latch is 0, but it is 1 from step 1 on.
/// let model = bisat::aiger::parse(b"aag 1 0 1 0 0 1 1\n2 1\n2\n3\n")?;
/// let mut check = VacuityCheck::new(&model, 1, bisat::Limits::default(), |_| ());
/// assert_eq!(check.next_bound()?, None);
/// assert_eq!(check.next_bound()?, Some(Vacuity::From(1)));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct VacuityCheck<'a, F> {
    model: &'a Model,
    last_bound: usize,
    limits: Limits,
    prepare: F,
    /// It is `met` steps long.
    walk: Option<Walk>,
    unrolling: Option<Unrolling>,
    /// How many steps the checker has done.
    steps: usize,
    /// How many steps a trace is known to meet the constraints in.
    met: usize,
    is_over: bool,
}

struct Unrolling {
    encoder: Box<dyn Encoder>,
    solver: Solver,
    frames: usize,
}

impl<'a, F: FnMut(&mut Solver)> VacuityCheck<'a, F> {
    /// For a check of bounds 0 to `last_bound`. Each solver that it makes gets the `limits`, with a
    /// conflict limit of its own, and goes through `prepare`, which may give it a way to be stopped.
    pub fn new(model: &'a Model, last_bound: usize, limits: Limits, prepare: F) -> Self {
        let (limits, is_over) = (limits.conflicts(MAX_CONFLICTS), model.constraints().is_empty());
        let (walk, unrolling) = (None, None);
        Self { model, last_bound, limits, prepare, walk, unrolling, steps: 0, met: 0, is_over }
    }

    /// Moves the last bound, for a check that finds out on its way how far it goes.
    pub fn set_last_bound(&mut self, last_bound: usize) {
        self.last_bound = last_bound;
    }

    /// Call it whenever a bound is safe. It reports once at most, and no later than at the last bound
    /// or at four times the steps that it reports on.
    ///
    /// # Errors
    ///
    /// If the unrolled constraints are too large.
    pub fn next_bound(&mut self) -> Result<Option<Vacuity>, Error> {
        if self.is_over {
            return Ok(None);
        }
        self.steps += 1;
        let walk = self.walk.get_or_insert_with(|| Walk::new(constraints_of(self.model)));
        if self.met + 1 == self.steps && walk.extend() {
            self.met = self.steps;
            return Ok(None);
        }
        self.unroll(self.steps)?;
        if self.steps < GROWTH * self.met && self.steps <= self.last_bound {
            return Ok(None);
        }
        let vacuity = self.search()?;
        if vacuity.is_some() {
            (self.is_over, self.walk, self.unrolling) = (true, None, None);
        } else if let (Some(walk), Some(Unrolling { encoder, solver, .. })) =
            (&mut self.walk, &self.unrolling)
        {
            walk.follow(self.model, &encoder.trace(self.model, solver));
        }
        Ok(vacuity)
    }

    /// Tries all the steps so far, and if that fails bisects for the first that cannot be met.
    fn search(&mut self) -> Result<Option<Vacuity>, Error> {
        let (mut steps, mut too_many) = (self.steps, self.steps + 1);
        while self.met + 1 < too_many {
            match self.can_meet(steps)? {
                Some(true) => self.met = steps,
                Some(false) => too_many = steps,
                None => return Ok(Some(Vacuity::UndecidedFrom(self.met))),
            }
            steps = self.met.midpoint(too_many);
        }
        Ok((self.met < self.steps).then_some(Vacuity::From(self.met)))
    }

    fn can_meet(&mut self, steps: usize) -> Result<Option<bool>, Error> {
        let Unrolling { encoder, solver, .. } = self.unroll(steps)?;
        let Some(assumption) = encoder.query(0, solver)? else { return Ok(Some(false)) };
        Ok(Backend::solve(solver, &[assumption])?)
    }

    /// Constraints cannot be taken back, so fewer frames than before need a new solver.
    fn unroll(&mut self, frames: usize) -> Result<&mut Unrolling, Error> {
        self.unrolling.take_if(|unrolling| unrolling.frames > frames);
        let unrolling = self.unrolling.get_or_insert_with(|| {
            let options = Options::default().sweeping(Sweeping::Off);
            let encoder = encoder(constraints_of(self.model), InitialState::Reset, &options);
            let mut solver = Solver::new(&Default::default());
            solver.set_limits(self.limits);
            (self.prepare)(&mut solver);
            Unrolling { encoder, solver, frames: 0 }
        });
        while unrolling.frames < frames {
            unrolling.encoder.add_frame(&mut unrolling.solver)?;
            unrolling.frames += 1;
        }
        Ok(unrolling)
    }
}

/// What the constraints depend on, with a target that every trace hits.
fn constraints_of(model: &Model) -> TransitionSystem {
    TransitionSystem::new(model, &[Literal::TRUE], &[]).cone_of_influence()
}
