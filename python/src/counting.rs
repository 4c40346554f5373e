//! Counts and projected enumerations, which leave the solver's models as they are.

use std::sync::Mutex;

use bisat::count::{Ending, Models, Query};
use bisat::{Error, Limits, Solver};
use pyo3::exceptions::PyRuntimeError;
use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyInt};

use crate::convert::{interrupted, literals, solver_error};
use crate::signals::Signals;
use crate::state::State;

pub fn query(
    assumptions: Option<&Bound<PyAny>>,
    projection: Option<&Bound<PyAny>>,
) -> PyResult<Query> {
    let query = Query::new().assuming(&literals(assumptions)?);
    Ok(if projection.is_some() { query.showing(&literals(projection)?) } else { query })
}

pub fn count<'py>(
    py: Python<'py>,
    state: &mut State,
    query: &Query,
) -> PyResult<Bound<'py, PyAny>> {
    let count = constrained(py, state, |solver| query.count(solver))?.ok_or_else(interrupted)?;
    let bytes = PyBytes::new(py, &count.to_bytes_le());
    py.get_type::<PyInt>().call_method1("from_bytes", (bytes, "little"))
}

/// Runs `work` without the interpreter lock, and with the constraint in a scope of its own.
fn constrained<T: Send>(
    py: Python,
    state: &mut State,
    work: impl FnOnce(&mut Solver) -> Result<T, Error> + Send,
) -> PyResult<T> {
    state.forget_answer()?;
    let (solver, constraint) = (&mut state.solver, state.constraint.take());
    solver.set_limits(Limits::default());
    let result = py.detach(|| {
        let Some(clause) = constraint else { return work(solver) };
        solver.push()?;
        let result = solver.add_clause(&clause).and_then(|()| work(solver));
        solver.pop().and(result)
    });
    state.signals.check()?;
    result.map_err(solver_error)
}

#[pyclass(frozen, module = "bisat")]
pub struct ProjectedModels(Mutex<(Models, Signals)>);

impl ProjectedModels {
    pub fn new(py: Python, state: &mut State, query: &Query) -> PyResult<Self> {
        let mut models = constrained(py, state, |solver| query.models(solver))?;
        let signals = Signals::new();
        models.set_terminate(Some(signals.callback()));
        Ok(Self(Mutex::new((models, signals))))
    }
}

#[pymethods]
impl ProjectedModels {
    fn __iter__(this: Py<Self>) -> Py<Self> {
        this
    }

    fn __next__(&self, py: Python) -> PyResult<Option<Vec<i32>>> {
        py.check_signals()?;
        let busy = |_| PyRuntimeError::new_err("the iterator is busy, or has failed");
        let (models, signals) = &mut *self.0.try_lock().map_err(busy)?;
        let model = py.detach(|| models.next()).transpose();
        signals.check()?;
        match model.map_err(solver_error)? {
            // An end that passes unremarked would look like that of all models.
            None if models.ending() != Some(Ending::Complete) => Err(interrupted()),
            model => Ok(model),
        }
    }
}
