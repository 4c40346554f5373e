//! What can be read after a query.

use std::collections::BTreeMap;

use pyo3::prelude::*;

use super::Solver;
use crate::convert;

#[pymethods]
impl Solver {
    /// The answer to the last query.
    fn get_status(&self) -> PyResult<Option<bool>> {
        self.with(|state| Ok(state.status))
    }

    /// A literal of each variable from 1 up, from a satisfiable answer until the next clause. In
    /// a solver that PySAT has made by name, it lasts until the next query.
    fn get_model(&self) -> PyResult<Option<Vec<i32>>> {
        self.with(|state| state.model())
    }

    /// Gives the literal's variable its other value in the model, if the clauses, the assumptions
    /// and the constraint still hold then, and tells whether it has.
    fn flip(&self, literal: &Bound<PyAny>) -> PyResult<bool> {
        let lit = convert::literal(literal)?;
        self.with(|state| state.flip(lit))
    }

    /// The assumptions that the last refutation used, or None if it used none.
    fn get_core(&self, py: Python) -> PyResult<Option<Vec<i32>>> {
        self.with(|state| Ok(Some(state.core(py).assumptions.clone()).filter(|it| !it.is_empty())))
    }

    /// Whether the last refutation used the clause of `constrain`.
    fn constraint_failed(&self, py: Python) -> PyResult<bool> {
        self.with(|state| Ok(state.core(py).has_constraint))
    }

    /// True or False if the literal is known to have that value in all models of the clauses
    /// outside scopes, or else None.
    fn fixed(&self, literal: &Bound<PyAny>) -> PyResult<Option<bool>> {
        let lit = convert::literal(literal)?;
        self.with(|state| {
            state.catch_up(literal.py())?;
            Ok(state.solver.fixed(lit))
        })
    }

    /// Counters over all queries: restarts, conflicts, decisions, propagations and bisat's own.
    fn accum_stats(&self, py: Python) -> PyResult<BTreeMap<String, u64>> {
        self.with(|state| {
            state.catch_up(py)?;
            Ok(state.solver.statistics().counters().collect())
        })
    }

    /// The CPU seconds of the last query or propagation, or 0 without `use_timer`.
    fn time(&self) -> PyResult<f64> {
        self.with(|state| Ok(state.timer.last))
    }

    /// The same, for all of them together.
    fn time_accum(&self) -> PyResult<f64> {
        self.with(|state| Ok(state.timer.total))
    }
}
