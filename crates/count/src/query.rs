//! What to count or enumerate.

use std::ops::ControlFlow;

use bisat_core::{Error, Solver};
use hashbrown::HashSet;

use crate::counter::{self, Options};
use crate::{BigUint, Ending, Models};

/// The most variables that are shown when no list is given.
const MOST_SHOWN: i32 = 1 << 24;

/// The assumptions and the shown variables of a count or an enumeration.
///
/// It covers the clauses of open scopes. The solver's limits, interrupter and callback for
/// termination apply to it as to one query.
#[derive(Clone, Debug)]
pub struct Query {
    assumptions: Vec<i32>,
    shown: Option<Vec<i32>>,
    options: Options,
    cubes: bool,
}

impl Default for Query {
    fn default() -> Self {
        let options =
            Options { cache_bytes: Self::CACHE_BYTES, table_variables: 12, first_attempt: None };
        Self { assumptions: Vec::new(), shown: None, options, cubes: false }
    }
}

impl Query {
    /// The default of [`cache_bytes`](Self::cache_bytes).
    pub const CACHE_BYTES: usize = 2000 << 20;

    /// No assumptions, and the variables from 1 to [`Solver::max_variable`] shown.
    pub fn new() -> Self {
        Self::default()
    }

    /// Only the models in which these literals are true.
    #[must_use]
    pub fn assuming(self, assumptions: &[i32]) -> Self {
        Self { assumptions: assumptions.to_vec(), ..self }
    }

    /// Projects on these variables. Signs and repeats do not matter, and one that no clause has is
    /// free. With none at all, the count is 1 or 0.
    #[must_use]
    pub fn showing(self, variables: &[i32]) -> Self {
        Self { shown: Some(variables.to_vec()), ..self }
    }

    /// Roughly the most memory for the counts of components. With less, more is counted twice.
    #[must_use]
    pub fn cache_bytes(self, cache_bytes: usize) -> Self {
        Self { options: Options { cache_bytes, ..self.options }, ..self }
    }

    /// Components of up to so many variables are counted by their truth tables. The default is 12,
    /// and more than 16 count as 16. It changes only the speed.
    #[must_use]
    pub fn table_variables(self, table_variables: usize) -> Self {
        Self { options: Options { table_variables, ..self.options }, ..self }
    }

    /// The ticks for which a count is tried before the formula is prepared thoroughly. The default
    /// grows with the formula. It changes only the speed.
    #[must_use]
    pub fn first_attempt(self, ticks: u64) -> Self {
        Self { options: Options { first_attempt: Some(ticks), ..self.options }, ..self }
    }

    /// Enumerates disjoint partial models. A shown variable that one leaves out takes both values.
    #[must_use]
    pub fn cubes(self, cubes: bool) -> Self {
        Self { cubes, ..self }
    }

    /// The number of models, or `None` if a limit or an interrupt came first.
    pub fn count(&self, solver: &mut Solver) -> Result<Option<BigUint>, Error> {
        let (mut steering, shown) = solver.steer(&self.assumptions, &self.shown(solver)?)?;
        let count = counter::count(&mut steering, &shown, self.options);
        solver.take_back(&mut steering);
        steering.check_health()?;
        Ok(count)
    }

    /// Shows `visit` each model once, as it is found: the shown variables in their order, each
    /// with its sign.
    pub fn for_each_model(
        &self,
        solver: &mut Solver,
        mut visit: impl FnMut(&[i32]) -> ControlFlow<()>,
    ) -> Result<Ending, Error> {
        let mut models = self.start(solver)?;
        let ending = loop {
            match models.next_model() {
                Ok(Some(model)) if visit(model).is_continue() => {}
                Ok(Some(_)) => break Ok(Ending::Abandoned),
                Ok(None) => break Ok(models.ending().unwrap_or(Ending::Stopped)),
                Err(error) => break Err(error),
            }
        };
        models.report_to(solver);
        ending
    }

    /// An iterator over the models that the solver has now. It has a copy of the clauses, so the
    /// solver is free to change. It keeps the limits and the interrupter, but not the callback.
    pub fn models(&self, solver: &mut Solver) -> Result<Models, Error> {
        let mut models = self.start(solver)?;
        models.report_to(solver);
        Ok(models)
    }

    fn start(&self, solver: &mut Solver) -> Result<Models, Error> {
        let shown = self.shown(solver)?;
        let (steering, names) = solver.steer(&self.assumptions, &shown)?;
        Ok(Models::new(steering, shown, &names, self.cubes))
    }

    fn shown(&self, solver: &Solver) -> Result<Vec<i32>, Error> {
        match &self.shown {
            None if solver.max_variable() > MOST_SHOWN => {
                Err(Error::Capacity("2^24 variables in a count without a projection"))
            }
            None => Ok((1..=solver.max_variable()).collect()),
            Some(listed) => {
                let mut seen = HashSet::new();
                // A number that is no literal is passed on, for the solver to refuse.
                let variables = listed.iter().map(|lit| lit.wrapping_abs());
                Ok(variables.filter(|&var| seen.insert(var)).collect())
            }
        }
    }
}
