//! Enumerates and counts models.

use pyo3::IntoPyObjectExt;
use pyo3::prelude::*;

use super::Solver;
use crate::convert::literals;
use crate::counting::{self, ProjectedModels};

#[pymethods]
impl Solver {
    /// Yields every model under the assumptions and the constraint. Each is then forbidden by a
    /// clause: for good, or until the innermost scope is closed.
    ///
    /// With a `projection`, it yields each assignment to those variables that extends to a model.
    /// That is much faster, and adds no clause.
    #[pyo3(signature = (assumptions=None, projection=None))]
    fn enum_models(
        this: Py<Self>,
        py: Python,
        assumptions: Option<&Bound<PyAny>>,
        projection: Option<&Bound<PyAny>>,
    ) -> PyResult<Py<PyAny>> {
        if projection.is_some() {
            let query = counting::query(assumptions, projection)?;
            let models = this.get().with(|state| ProjectedModels::new(py, state, &query))?;
            return models.into_py_any(py);
        }
        let assumptions = literals(assumptions)?;
        let constraint = this.get().with(|state| Ok(state.constraint.take()))?;
        Models { solver: this, assumptions, constraint }.into_py_any(py)
    }

    /// The exact number of models under the assumptions and the constraint, over the variables of
    /// `projection`, or else over all from 1 up. The last answer is forgotten.
    #[pyo3(signature = (assumptions=None, projection=None))]
    fn count<'py>(
        &self,
        py: Python<'py>,
        assumptions: Option<&Bound<PyAny>>,
        projection: Option<&Bound<PyAny>>,
    ) -> PyResult<Bound<'py, PyAny>> {
        let query = counting::query(assumptions, projection)?;
        self.with(|state| counting::count(py, state, &query))
    }
}

#[pyclass(frozen, module = "bisat")]
struct Models {
    solver: Py<Solver>,
    assumptions: Vec<i32>,
    constraint: Option<Vec<i32>>,
}

#[pymethods]
impl Models {
    fn __iter__(this: Py<Self>) -> Py<Self> {
        this
    }

    fn __next__(&self, py: Python) -> PyResult<Option<Vec<i32>>> {
        py.check_signals()?;
        self.solver.get().with(|state| {
            state.decide(py, &self.assumptions, self.constraint.as_deref())?;
            state.block_model()
        })
    }
}
