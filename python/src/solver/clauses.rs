//! The methods that add clauses.

use pyo3::exceptions::PyNotImplementedError;
use pyo3::prelude::*;

use super::Solver;
use crate::convert::{self, literals};

impl Solver {
    pub(super) fn add_clauses(&self, formula: &Bound<PyAny>) -> PyResult<()> {
        if formula.getattr("atmosts").is_ok_and(|atmosts| atmosts.is_truthy().unwrap_or(true)) {
            return Err(PyNotImplementedError::new_err("at-most constraints are not supported"));
        }
        for clause in formula.try_iter()? {
            formula.py().check_signals()?;
            self.add_clause(&clause?, true)?;
        }
        Ok(())
    }

    /// Whether propagation leaves the formula standing, if the caller wants to know.
    fn consistency(&self, py: Python, no_return: bool) -> PyResult<Option<bool>> {
        if no_return {
            return Ok(None);
        }
        self.with(|state| state.is_consistent(py)).map(Some)
    }
}

#[pymethods]
impl Solver {
    /// Adds a clause. With `no_return=False`, tells whether propagation leaves the formula standing.
    #[pyo3(signature = (clause, no_return=true))]
    fn add_clause(
        &self,
        clause: &Bound<PyAny>,
        #[pyo3(from_py_with = convert::truth)] no_return: bool,
    ) -> PyResult<Option<bool>> {
        let lits = literals(Some(clause))?;
        self.with(|state| state.add_clause(&lits))?;
        self.consistency(clause.py(), no_return)
    }

    /// Adds each clause of an iterable, such as a `pysat.formula.CNF`.
    #[pyo3(signature = (formula, no_return=true))]
    fn append_formula(
        &self,
        formula: &Bound<PyAny>,
        #[pyo3(from_py_with = convert::truth)] no_return: bool,
    ) -> PyResult<Option<bool>> {
        self.add_clauses(formula)?;
        self.consistency(formula.py(), no_return)
    }

    /// The largest variable so far.
    fn nof_vars(&self) -> PyResult<i32> {
        self.with(|state| Ok(state.max_variable()))
    }

    /// The number of clauses added, those of closed scopes included.
    fn nof_clauses(&self) -> PyResult<u64> {
        self.with(|state| Ok(state.clauses()))
    }

    /// Always False.
    fn supports_atmost(&self) -> bool {
        false
    }
}
