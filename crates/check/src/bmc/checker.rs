//! The loop over bounds and properties. At each bound there is one query for each property that is
//! still open; a property that fails is closed, and the others go on. A counterexample often breaks
//! many properties at once, and those need no query of their own.

use std::collections::VecDeque;

use crate::aiger::Model;
use crate::backend::Backend;
use crate::encoding::{Encoder, InitialState, encoder};
use crate::error::Error;
use crate::options::Options;
use crate::property::Property;
use crate::witness::{Replay, Witness};

/// What one call of [`Checker::step`] found. It is a step of the check, not one of a trace.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Step {
    /// No property that is still open fails in this many steps or fewer.
    Safe(usize),
    /// A property fails at the current bound, and is no longer open.
    Failed(Witness),
    /// The solver gave up. The next call asks it the same query again.
    Unknown,
}

/// A property that has not been reported to fail.
struct Open {
    property: Property,
    /// Its position among the targets of the transition system.
    target: usize,
    /// A counterexample at the current bound, if the query for another property has given one.
    witness: Option<Witness>,
}

/// A bounded model checker for one model.
pub struct Checker<'a, B> {
    model: &'a Model,
    solver: B,
    encoder: Box<dyn Encoder>,
    /// First those that are still to be checked at this bound, then those that are safe at it.
    open: VecDeque<Open>,
    bound: usize,
    /// How many open properties are still to be checked at this bound, once it has its frame.
    unchecked: Option<usize>,
    /// The assumption of a query that has no answer yet.
    pending: Option<i32>,
    /// Whether a trace is tried on all properties. Then the queries depend on the solver's traces.
    shares_traces: bool,
}

impl<'a, B: Backend> Checker<'a, B> {
    /// Prepares the model for unrolling into `solver`, which must have no clauses yet.
    ///
    /// # Errors
    ///
    /// If the model has no property, or not the ones that `options` ask for.
    pub fn new(model: &'a Model, solver: B, options: &Options) -> Result<Self, Error> {
        let properties = Property::select(model, &options.properties)?;
        let system = Property::system(model, &properties)?.cone_of_influence();
        let encoder = encoder(system, InitialState::Reset, options);
        let open = |(target, property)| Open { property, target, witness: None };
        let open = properties.into_iter().enumerate().map(open).collect();
        let (unchecked, pending, shares_traces) = (None, None, options.feedback);
        Ok(Self { model, solver, encoder, open, bound: 0, unchecked, pending, shares_traces })
    }

    /// Works on the current [bound](Self::bound) until a property fails or the bound is done.
    ///
    /// # Errors
    ///
    /// If the solver fails or its model is no counterexample. Do not go on after that.
    pub fn step(&mut self) -> Result<Step, Error> {
        if self.unchecked.is_none() {
            self.encoder.add_frame(&mut self.solver)?;
            self.unchecked = Some(self.open.len());
        }
        while let Some(count @ 1..) = self.unchecked {
            if self.open[0].witness.is_none() {
                match self.is_hit(self.open[0].target)? {
                    None => return Ok(Step::Unknown),
                    Some(false) => {}
                    Some(true) => {
                        self.collect_witnesses(if self.shares_traces { count } else { 1 })?
                    }
                }
            }
            self.unchecked = Some(count - 1);
            match self.open.pop_front() {
                Some(Open { witness: Some(witness), .. }) => return Ok(Step::Failed(witness)),
                safe => self.open.extend(safe),
            }
        }
        self.unchecked = None;
        self.bound += 1;
        Ok(Step::Safe(self.bound - 1))
    }

    /// The bound that the next [`step`](Self::step) works on. All smaller ones are done.
    pub fn bound(&self) -> usize {
        self.bound
    }

    /// The properties that have not failed so far.
    pub fn open(&self) -> impl ExactSizeIterator<Item = Property> {
        // Those that are safe at this bound came first in the order of the properties.
        let (count, unchecked) = (self.open.len(), self.unchecked.unwrap_or(0));
        (0..count).map(move |place| self.open[(unchecked + place) % count].property)
    }

    /// The solver, for its statistics.
    pub fn solver(&self) -> &B {
        &self.solver
    }

    /// The solver, to change its limits. Clauses added to it would change the answers.
    pub fn solver_mut(&mut self) -> &mut B {
        &mut self.solver
    }

    /// Ends the check and gives the solver back.
    pub fn into_solver(self) -> B {
        self.solver
    }

    fn is_hit(&mut self, target: usize) -> Result<Option<bool>, Error> {
        if self.pending.is_none() {
            self.pending = self.encoder.query(target, &mut self.solver)?;
        }
        let Some(assumption) = self.pending else { return Ok(Some(false)) };
        let answer = self.solver.solve(&[assumption])?;
        if answer.is_some() {
            self.pending = None;
        }
        if answer == Some(false) {
            self.encoder.refute(&mut self.solver)?;
        }
        Ok(answer)
    }

    /// Gives the solver's trace to the first open property, and to any other among the first `count`
    /// that it breaks too.
    fn collect_witnesses(&mut self, count: usize) -> Result<(), Error> {
        let (asked, step) = (self.open[0].property, self.bound);
        let replay = Replay::new(self.model, self.encoder.trace(self.model, &self.solver))
            .filter(|replay| replay.witness(asked).is_some())
            .ok_or_else(|| Error::Spurious { property: asked.to_string(), step })?;
        for open in self.open.range_mut(..count).filter(|open| open.witness.is_none()) {
            open.witness = replay.witness(open.property);
        }
        Ok(())
    }
}
