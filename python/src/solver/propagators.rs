//! The methods for user propagators, as PySAT's `Cadical195` has them.

use std::sync::{Arc, PoisonError};

use pyo3::exceptions::PyRuntimeError;
use pyo3::prelude::*;

use super::Solver;
use crate::convert::{literal, solver_error};
use crate::propagator::{Adapter, Link};

impl Solver {
    pub(super) fn connected(&self) -> Option<Arc<Link>> {
        self.link.lock().unwrap_or_else(PoisonError::into_inner).upgrade()
    }

    fn link(&self) -> PyResult<Arc<Link>> {
        self.connected().ok_or_else(|| solver_error(bisat::Error::NoPropagator))
    }
}

#[pymethods]
impl Solver {
    /// Has an object with the methods of `pysat.engines.Propagator` take part in all later queries,
    /// in the place of any other. The last answer is forgotten.
    fn connect_propagator(&self, propagator: &Bound<PyAny>) -> PyResult<()> {
        self.with(|state| {
            state.forget_answer()?;
            let adapter = Adapter::new(propagator, state.signals.clone())?;
            let link = Arc::downgrade(&adapter.link);
            state.solver.connect_propagator(adapter).map_err(solver_error)?;
            *self.link.lock().unwrap_or_else(PoisonError::into_inner) = link;
            Ok(())
        })
    }

    /// Takes the propagator away, with its observed variables. The clauses that it has given stay.
    fn disconnect_propagator(&self) -> PyResult<()> {
        self.with(|state| Ok(state.solver.disconnect_propagator())).map(drop)
    }

    /// Undoes `disable_propagator`, from the next time that the search is at level 0.
    fn enable_propagator(&self) -> PyResult<()> {
        self.link().map(|link| link.status().set_passive(false))
    }

    /// From the next time that the search is at level 0, the propagator hears of no other level,
    /// and there only checks models and adds clauses.
    fn disable_propagator(&self) -> PyResult<()> {
        self.link().map(|link| link.status().set_passive(true))
    }

    /// False while `disable_propagator` is in effect.
    fn propagator_active(&self) -> PyResult<bool> {
        self.link().map(|link| !link.status().is_passive)
    }

    /// Lets the propagator see and use a variable. A callback may call this too.
    fn observe(&self, var: &Bound<PyAny>) -> PyResult<()> {
        let lit = literal(var)?;
        if let Some(requests) = &mut self.link()?.status().requests {
            requests.observed.push(lit);
            return Ok(());
        }
        self.with(|state| state.solver.observe(lit).map_err(solver_error))
    }

    /// Undoes `observe`, between queries.
    fn ignore(&self, var: &Bound<PyAny>) -> PyResult<()> {
        let lit = literal(var)?;
        self.update(|state| state.solver.ignore(lit))
    }

    /// Ignores all variables.
    fn reset_observed(&self) -> PyResult<()> {
        self.update(|state| {
            state.solver.observed().into_iter().for_each(|var| state.solver.ignore(var));
        })
    }

    /// Whether an observed variable has its value by a decision or an assumption.
    fn is_decision(&self, lit: &Bound<PyAny>) -> PyResult<bool> {
        let var = literal(lit)?.abs();
        self.link().map(|link| link.status().decisions.contains(&var))
    }

    /// From within a callback: has the search go back to `level`, if it is above that. What
    /// `propagate`, `decide` or `check_model` then returns is dropped.
    fn force_backtrack(&self, level: usize) -> PyResult<()> {
        let link = self.link()?;
        let asked = link.status().requests.as_mut().map(|it| it.backtracks.push(level));
        asked.ok_or_else(|| PyRuntimeError::new_err("only a propagator's callback can backtrack"))
    }
}
