//! The loop over bounds and properties. At each bound there is one query for each property that is
//! still open; a property that fails is closed, and the others go on.

use super::backend::Backend;
use super::circuit::Circuit;
use super::encoder::Encoder;
use super::error::Error;
use super::mapped::Mapped;
use super::options::{Encoding, Options};
use super::plain::Plain;
use super::property::Property;
use super::witness::{Trace, Witness};
use crate::aiger::Model;

/// What one call of [`Checker::step`] found.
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

/// A bounded model checker for one model.
pub struct Checker<'a, B> {
    model: &'a Model,
    solver: B,
    encoder: Box<dyn Encoder>,
    /// The open properties, each with its target in the circuit.
    open: Vec<(Property, usize)>,
    bound: usize,
    /// How many open properties are safe at this bound, once its frame has been added.
    cleared: Option<usize>,
    /// The assumption of a query that has no answer yet.
    pending: Option<i32>,
}

impl<'a, B: Backend> Checker<'a, B> {
    /// Prepares the model for unrolling into `solver`, which must have no clauses yet.
    ///
    /// # Errors
    ///
    /// If the model has no property, or not the ones that `options` ask for.
    pub fn new(model: &'a Model, solver: B, options: &Options) -> Result<Self, Error> {
        let properties = Property::select(model, &options.properties)?;
        let circuit = Circuit::new(model, &properties);
        let encoder: Box<dyn Encoder> = match options.encoding {
            Encoding::Mapped => Box::new(Mapped::new(circuit, options)),
            Encoding::Plain => Box::new(Plain::new(circuit)),
        };
        let open = properties.into_iter().zip(0..).collect();
        Ok(Self { model, solver, encoder, open, bound: 0, cleared: None, pending: None })
    }

    /// Works on the current [bound](Self::bound) until a property fails or the bound is done.
    ///
    /// # Errors
    ///
    /// If the solver fails or its model is no counterexample. Do not go on after that.
    pub fn step(&mut self) -> Result<Step, Error> {
        if self.cleared.is_none() {
            self.encoder.add_frame(&mut self.solver)?;
        }
        for position in self.cleared.unwrap_or(0)..self.open.len() {
            self.cleared = Some(position);
            let (property, target) = self.open[position];
            match self.is_hit(target)? {
                None => return Ok(Step::Unknown),
                Some(false) => {}
                Some(true) => {
                    self.open.remove(position);
                    return self.witness(property).map(Step::Failed);
                }
            }
        }
        self.cleared = None;
        self.bound += 1;
        Ok(Step::Safe(self.bound - 1))
    }

    /// The bound that the next [`step`](Self::step) works on. All smaller ones are done.
    pub fn bound(&self) -> usize {
        self.bound
    }

    /// The properties that have not failed so far.
    pub fn open(&self) -> impl ExactSizeIterator<Item = Property> {
        self.open.iter().map(|&(property, _)| property)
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

    fn witness(&self, property: Property) -> Result<Witness, Error> {
        let mut trace = Trace::blank(self.model, self.bound + 1);
        self.encoder.read_trace(&self.solver, &mut trace);
        Witness::replay(self.model, property, trace)
            .ok_or_else(|| Error::Spurious { property: property.to_string(), step: self.bound })
    }
}
