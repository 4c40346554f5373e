//! The `plain` encoding, which is the workload of the paper: every gate gets a variable and three
//! clauses in every frame, and every query an activation literal. Nothing is simplified, so all that
//! there is to gain is left to the solver.

use super::{Encoder, InitialState, Unroller};
use crate::aiger::{Model, Trace};
use crate::backend::Backend;
use crate::error::Error;
use crate::transition::TransitionSystem;

pub(super) struct Plain {
    unroller: Unroller,
    /// The assumption of the last query.
    activation: i32,
}

impl Plain {
    pub fn new(system: TransitionSystem, initial: InitialState) -> Self {
        Self { unroller: Unroller::new(system, initial), activation: 0 }
    }
}

impl Encoder for Plain {
    fn add_frame(&mut self, solver: &mut dyn Backend) -> Result<(), Error> {
        self.unroller.add_frame(|clause| solver.add_clause(clause))
    }

    fn query(&mut self, target: usize, solver: &mut dyn Backend) -> Result<Option<i32>, Error> {
        self.activation = self.unroller.fresh_variable()?;
        solver.add_clause(&[-self.activation, self.unroller.target(target)])?;
        Ok(Some(self.activation))
    }

    fn refute(&mut self, solver: &mut dyn Backend) -> Result<(), Error> {
        Ok(solver.add_clause(&[-self.activation])?)
    }

    fn trace(&self, model: &Model, solver: &dyn Backend) -> Trace {
        self.unroller.trace(model, |literal| solver.value(literal))
    }
}
