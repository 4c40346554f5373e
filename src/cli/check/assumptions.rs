//! Makes sure that some trace meets the assumptions. If none does, every property is proved.

use bisat_core::{Interrupter, Limits, Solver};

use crate::aiger::Model;
use crate::bmc::{Vacuity, VacuityCheck};
use crate::cli::console::Failure;

/// A proof may take no step at all, so the search goes at least this deep.
const LEAST_DEPTH: usize = 20;

type Prepare = Box<dyn FnMut(&mut Solver)>;

pub struct Assumptions<'a> {
    /// `None` if there is nothing more to find out.
    check: Option<VacuityCheck<'a, Prepare>>,
    interrupter: Interrupter,
    /// The deepest step that an engine has reached.
    reached: usize,
    /// How many steps the search has done.
    steps: usize,
    pub vacuity: Option<Vacuity>,
}

impl<'a> Assumptions<'a> {
    pub fn new(model: &'a Model, interrupter: &Interrupter) -> Self {
        let (interrupter, shared) = (interrupter.clone(), interrupter.clone());
        let prepare: Prepare = Box::new(move |solver| solver.set_interrupter(shared.clone()));
        let check = (!model.constraints().is_empty())
            .then(|| VacuityCheck::new(model, 0, Limits::default(), prepare));
        Self { check, interrupter, reached: LEAST_DEPTH, steps: 0, vacuity: None }
    }

    /// Notes that an engine has got this deep, and catches up if that is twice as deep as the search.
    pub fn follow(&mut self, depth: usize) -> Result<(), Failure> {
        self.reached = self.reached.max(depth);
        if depth / 2 >= self.steps.max(LEAST_DEPTH) {
            self.catch_up(depth).map(drop)
        } else {
            Ok(())
        }
    }

    /// Searches up to the deepest step reached, this one included. False if it was stopped before.
    pub fn catch_up(&mut self, depth: usize) -> Result<bool, Failure> {
        self.reached = self.reached.max(depth);
        while let Some(check) = self.check.as_mut().filter(|_| self.steps <= self.reached) {
            if self.interrupter.is_set() {
                return Ok(false);
            }
            check.set_last_bound(self.reached);
            match check.next_bound()? {
                Some(Vacuity::UndecidedFrom(_)) if self.interrupter.is_set() => return Ok(false),
                Some(vacuity) => (self.check, self.vacuity) = (None, Some(vacuity)),
                None => self.steps += 1,
            }
        }
        Ok(true)
    }
}
