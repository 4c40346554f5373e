//! What the checker asks of an encoding.

use super::backend::Backend;
use super::error::Error;
use super::witness::Trace;

/// Unrolls a [`Circuit`](super::circuit::Circuit) into a solver. Targets are named by position.
pub(super) trait Encoder: Send {
    /// Moves on to the next frame, the first being 0, and imposes the constraints in it.
    fn add_frame(&mut self, solver: &mut dyn Backend) -> Result<(), Error>;

    /// The assumption that a target is hit in the current frame, or `None` if it plainly is not.
    fn query(&mut self, target: usize, solver: &mut dyn Backend) -> Result<Option<i32>, Error>;

    /// Takes note that the last query was unsatisfiable.
    fn refute(&mut self, solver: &mut dyn Backend) -> Result<(), Error>;

    /// Fills in a blank trace from the model of the last query.
    fn read_trace(&self, solver: &dyn Backend, trace: &mut Trace);
}

/// Hands out the variables of a solver, from 1.
#[derive(Default)]
pub(super) struct Variables {
    last: i32,
}

impl Variables {
    pub fn fresh(&mut self) -> Result<i32, Error> {
        self.last = self.last.checked_add(1).ok_or(Error::TooLarge)?;
        Ok(self.last)
    }
}
