//! Turns a [`TransitionSystem`] into clauses, one frame for each step.
//!
//! An engine that only asks whether a target is hit takes an [`encoder`], which may simplify a lot.
//! One that needs a literal for every node, or wants to guard the clauses, takes an [`Unroller`].
//! Both start from the [`InitialState`] that they are given.

mod mapped;
mod plain;
mod unroller;

pub(crate) use mapped::Cells;
pub use unroller::Unroller;

use crate::aiger::{Model, Trace};
use crate::backend::Backend;
use crate::error::Error;
use crate::options::{Encoding, Options};
use crate::transition::TransitionSystem;

/// The states that frame 0 may be in.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum InitialState {
    /// Those that the resets of the latches allow.
    Reset,
    /// All, as for the step case of an induction.
    Free,
}

/// Unrolls a system into one solver, which starts out empty and gets no other clauses.
///
/// The clauses may exclude traces that hit no target in the newest frame or later. So they answer
/// the queries, but may be unsatisfiable where some trace keeps the constraints.
pub trait Encoder: Send {
    /// Moves on to the next frame, the first being 0, and imposes the constraints in it.
    fn add_frame(&mut self, solver: &mut dyn Backend) -> Result<(), Error>;

    /// The assumption that the target at this position is hit in the newest frame, or `None` if it
    /// cannot be.
    fn query(&mut self, target: usize, solver: &mut dyn Backend) -> Result<Option<i32>, Error>;

    /// Takes note that the last query was unsatisfiable.
    fn refute(&mut self, solver: &mut dyn Backend) -> Result<(), Error>;

    /// After a satisfiable query, the solver's trace, lifted to the `model` of the system.
    fn trace(&self, model: &Model, solver: &dyn Backend) -> Trace;

    /// A repeatable measure of its own work so far, in the unit of [`Backend::ticks`].
    fn ticks(&self) -> u64 {
        0
    }
}

/// The encoder that the options choose. It does not read their list of properties.
pub fn encoder(
    system: TransitionSystem,
    initial: InitialState,
    options: &Options,
) -> Box<dyn Encoder> {
    match options.encoding {
        Encoding::Mapped => Box::new(mapped::Mapped::new(system, initial, options)),
        Encoding::Plain => Box::new(plain::Plain::new(system, initial)),
    }
}

/// Hands out the variables of a solver, from 1.
#[derive(Default)]
pub(crate) struct Variables {
    last: i32,
}

impl Variables {
    pub fn fresh(&mut self) -> Result<i32, Error> {
        self.last = self.last.checked_add(1).ok_or(Error::TooLarge)?;
        Ok(self.last)
    }
}
