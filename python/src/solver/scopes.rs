//! Clauses that hold for a while: scopes, and the constraint of one query.

use pyo3::exceptions::PyRuntimeError;
use pyo3::prelude::*;
use pyo3::types::PyTuple;

use super::Solver;
use crate::convert::literals;
use crate::state::State;

#[pymethods]
impl Solver {
    /// Opens a scope: the clauses added from now on hold until the matching `pop`. The last answer
    /// is forgotten.
    fn push(&self) -> PyResult<()> {
        self.with(State::push)
    }

    /// Closes the innermost scope, and forgets the last answer. Without a scope it raises
    /// `RuntimeError` and changes nothing.
    fn pop(&self) -> PyResult<()> {
        self.with(State::pop)
    }

    /// A context manager that opens a scope, and closes it with any that are left open inside.
    fn scope(this: Py<Self>) -> Scope {
        Scope { solver: this, depths: Vec::new() }
    }

    /// Sets a clause for the next `solve`, `solve_limited`, `count` or `enum_models` only. A second
    /// call replaces the first.
    fn constrain(&self, clause: &Bound<PyAny>) -> PyResult<()> {
        let lits = literals(Some(clause))?;
        self.update(|state| state.constraint = Some(lits))
    }
}

#[pyclass(module = "bisat")]
struct Scope {
    solver: Py<Solver>,
    /// For each `with` that it is in, the number of scopes outside.
    depths: Vec<usize>,
}

#[pymethods]
impl Scope {
    fn __enter__(&mut self) -> PyResult<()> {
        self.solver.get().with(|state| {
            state.push()?;
            self.depths.push(state.solver.scopes() - 1);
            Ok(())
        })
    }

    #[pyo3(signature = (*_exception))]
    fn __exit__(&mut self, _exception: &Bound<PyTuple>) -> PyResult<()> {
        let outside = self.depths.pop();
        self.solver.get().with(|state| {
            let open = state.solver.scopes();
            let outside = (outside.filter(|&outside| outside < open))
                .ok_or_else(|| PyRuntimeError::new_err("this scope has already been popped"))?;
            (outside..open).try_for_each(|_| state.pop())
        })
    }
}
