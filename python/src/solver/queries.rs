//! Queries, and the ways to end one early.

use bisat::Limits;
use pyo3::prelude::*;

use super::Solver;
use crate::convert::{self, literals};

impl Solver {
    fn budget(&self, budget: i64, set: fn(Limits, Option<u64>) -> Limits) -> PyResult<()> {
        let limit = (budget > 0).then_some(budget as u64);
        self.update(|state| state.budgets = set(state.budgets, limit))
    }
}

#[pymethods]
impl Solver {
    /// Whether there is a model in which the assumptions are true. Budgets do not apply.
    #[pyo3(signature = (assumptions=None))]
    fn solve(&self, py: Python, assumptions: Option<&Bound<PyAny>>) -> PyResult<bool> {
        let assumptions = literals(assumptions)?;
        self.with(|state| {
            let constraint = state.constraint.take();
            state.decide(py, &assumptions, constraint.as_deref())
        })
    }

    /// The same, or None if a budget runs out or `interrupt` is called. It uses up the budgets,
    /// except in a solver that PySAT has made by name.
    #[pyo3(signature = (assumptions=None, expect_interrupt=false))]
    #[expect(unused_variables, reason = "it can always be interrupted")]
    fn solve_limited(
        &self,
        py: Python,
        assumptions: Option<&Bound<PyAny>>,
        #[pyo3(from_py_with = convert::truth)] expect_interrupt: bool,
    ) -> PyResult<Option<bool>> {
        let assumptions = literals(assumptions)?;
        self.with(|state| {
            let (budgets, constraint) = (state.spend_budgets(), state.constraint.take());
            state.solve(py, &assumptions, constraint.as_deref(), budgets)
        })
    }

    /// Whether unit propagation of the assumptions meets no conflict, and the literals that it
    /// makes true, the assumptions among them. Fixed ones are left out, and the last answer stays.
    #[pyo3(signature = (assumptions=None, phase_saving=0))]
    #[expect(unused_variables, reason = "PySAT's programs pass it")]
    fn propagate(
        &self,
        py: Python,
        assumptions: Option<&Bound<PyAny>>,
        phase_saving: i32,
    ) -> PyResult<(bool, Vec<i32>)> {
        let assumptions = literals(assumptions)?;
        self.with(|state| state.propagate(py, &assumptions))
    }

    /// Limits the conflicts of the next `solve_limited`. 0 or -1 lifts the limit.
    #[pyo3(signature = (budget=-1))]
    fn conf_budget(&self, budget: i64) -> PyResult<()> {
        self.budget(budget, Limits::conflicts)
    }

    /// Limits the propagations of the next `solve_limited`. 0 or -1 lifts the limit.
    #[pyo3(signature = (budget=-1))]
    fn prop_budget(&self, budget: i64) -> PyResult<()> {
        self.budget(budget, Limits::propagations)
    }

    /// Limits the decisions of the next `solve_limited`. 0 or -1 lifts the limit.
    #[pyo3(signature = (budget=-1))]
    fn dec_budget(&self, budget: i64) -> PyResult<()> {
        self.budget(budget, Limits::decisions)
    }

    /// From any thread, stops the running query and all later ones until `clear_interrupt`.
    fn interrupt(&self) {
        self.interrupter.interrupt();
    }

    /// Lets queries run again.
    fn clear_interrupt(&self) {
        self.interrupter.clear();
    }
}
