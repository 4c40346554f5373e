//! Hints, which change no answer.

use pyo3::prelude::*;

use super::Solver;
use crate::convert;

impl Solver {
    fn hint(&self, lits: Option<&Bound<PyAny>>, give: fn(&mut bisat::Solver, i32)) -> PyResult<()> {
        let lits = convert::literals(lits)?;
        self.update(|state| lits.into_iter().for_each(|lit| give(&mut state.solver, lit)))
    }
}

#[pymethods]
impl Solver {
    /// Makes the search try these literals before their negations, and freezes them.
    #[pyo3(signature = (literals=None))]
    fn set_phases(&self, literals: Option<&Bound<PyAny>>) -> PyResult<()> {
        self.hint(literals, bisat::Solver::set_phase)
    }

    /// Leaves the phases of these variables to the search again.
    fn unset_phases(&self, literals: &Bound<PyAny>) -> PyResult<()> {
        self.hint(Some(literals), bisat::Solver::unset_phase)
    }

    /// Keeps these variables from being eliminated. That is never needed, but saves work if later
    /// clauses are sure to use them.
    fn freeze(&self, literals: &Bound<PyAny>) -> PyResult<()> {
        self.hint(Some(literals), bisat::Solver::freeze)
    }

    /// Undoes any number of calls to `freeze`.
    fn thaw(&self, literals: &Bound<PyAny>) -> PyResult<()> {
        self.hint(Some(literals), bisat::Solver::thaw)
    }

    /// Whether the literal's variable is frozen.
    fn is_frozen(&self, literal: &Bound<PyAny>) -> PyResult<bool> {
        let lit = convert::literal(literal)?;
        self.with(|state| Ok(state.solver.is_frozen(lit)))
    }

    /// Says that cores will be read. Otherwise the first read may have to solve its query again.
    fn expect_cores(&self) -> PyResult<()> {
        self.update(|state| state.solver.expect_cores())
    }
}
