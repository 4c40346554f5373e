//! `bisat.Solver`, with the methods and conventions of PySAT's solvers.
//!
//! A query runs without the interpreter lock, so other threads may call the same object meanwhile.
//! `interrupt` needs no access to the solver; everything else finds it taken and raises.

use std::collections::BTreeMap;
use std::path::PathBuf;
use std::sync::{Mutex, TryLockError};

use bisat::{Interrupter, Limits};
use pyo3::IntoPyObjectExt;
use pyo3::exceptions::{PyNotImplementedError, PyRuntimeError};
use pyo3::prelude::*;
use pyo3::types::{PyMapping, PyTuple};

use crate::convert::{self, literals};
use crate::counting::{self, ProjectedModels};
use crate::state::State;

/// An incremental SAT solver. `config` is a preset or a TOML file, and `settings` changes it as
/// `--set` does on the command line.
#[pyclass(frozen, module = "bisat")]
pub struct Solver {
    /// `None` once it is deleted.
    state: Mutex<Option<State>>,
    interrupter: Interrupter,
}

impl Solver {
    fn with<T>(&self, action: impl FnOnce(&mut State) -> PyResult<T>) -> PyResult<T> {
        self.with_slot(|slot| {
            action(slot.as_mut().ok_or_else(|| PyRuntimeError::new_err("the solver is deleted"))?)
        })
    }

    fn with_slot<T>(&self, action: impl FnOnce(&mut Option<State>) -> PyResult<T>) -> PyResult<T> {
        match self.state.try_lock() {
            Ok(mut slot) => action(&mut slot),
            Err(TryLockError::WouldBlock) => Err(PyRuntimeError::new_err("the solver is busy")),
            Err(TryLockError::Poisoned(_)) => Err(PyRuntimeError::new_err("the solver has failed")),
        }
    }

    fn budget(&self, budget: i64, set: fn(Limits, Option<u64>) -> Limits) -> PyResult<()> {
        self.with(|state| {
            state.budgets = set(state.budgets, (budget > 0).then_some(budget as u64));
            Ok(())
        })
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
    #[new]
    #[pyo3(signature = (*, bootstrap_with=None, config=None, settings=None))]
    fn new(
        bootstrap_with: Option<&Bound<PyAny>>,
        config: Option<PathBuf>,
        settings: Option<&Bound<PyMapping>>,
    ) -> PyResult<Self> {
        let solver = bisat::Solver::new(&convert::config(config, settings)?);
        let interrupter = solver.interrupter();
        let new = Self { state: Mutex::new(Some(State::new(solver))), interrupter };
        if let Some(formula) = bootstrap_with {
            new.append_formula(formula, true)?;
        }
        Ok(new)
    }

    fn __enter__(this: Py<Self>) -> Py<Self> {
        this
    }

    #[pyo3(signature = (*_exception))]
    fn __exit__(&self, _exception: &Bound<PyTuple>) -> PyResult<()> {
        self.delete()
    }

    /// Frees the solver's memory.
    fn delete(&self) -> PyResult<()> {
        self.with_slot(|slot| Ok(slot.take())).map(drop)
    }

    /// Adds a clause. With `no_return=False`, tells whether propagation leaves the formula standing.
    #[pyo3(signature = (clause, no_return=true))]
    fn add_clause(&self, clause: &Bound<PyAny>, no_return: bool) -> PyResult<Option<bool>> {
        let lits = literals(Some(clause))?;
        self.with(|state| state.add_clause(&lits))?;
        self.consistency(clause.py(), no_return)
    }

    /// Adds each clause of an iterable, such as a `pysat.formula.CNF`.
    #[pyo3(signature = (formula, no_return=true))]
    fn append_formula(&self, formula: &Bound<PyAny>, no_return: bool) -> PyResult<Option<bool>> {
        if formula.getattr("atmosts").is_ok_and(|atmosts| atmosts.is_truthy().unwrap_or(true)) {
            return Err(PyNotImplementedError::new_err("at-most constraints are not supported"));
        }
        for clause in formula.try_iter()? {
            formula.py().check_signals()?;
            self.add_clause(&clause?, true)?;
        }
        self.consistency(formula.py(), no_return)
    }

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
        self.with(|state| Ok(state.constraint.replace(lits))).map(drop)
    }

    /// Whether there is a model in which the assumptions are true. Budgets do not apply.
    #[pyo3(signature = (assumptions=None))]
    fn solve(&self, py: Python, assumptions: Option<&Bound<PyAny>>) -> PyResult<bool> {
        let assumptions = literals(assumptions)?;
        self.with(|state| {
            let constraint = state.constraint.take();
            state.decide(py, &assumptions, constraint.as_deref())
        })
    }

    /// The same, or None if a budget runs out or `interrupt` is called. It uses up the budgets.
    #[pyo3(signature = (assumptions=None, expect_interrupt=false))]
    fn solve_limited(
        &self,
        py: Python,
        assumptions: Option<&Bound<PyAny>>,
        #[expect(unused_variables, reason = "it always can be")] expect_interrupt: bool,
    ) -> PyResult<Option<bool>> {
        let assumptions = literals(assumptions)?;
        self.with(|state| {
            let (budgets, constraint) =
                (std::mem::take(&mut state.budgets), state.constraint.take());
            state.solve(py, &assumptions, constraint.as_deref(), budgets)
        })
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

    /// Makes the search try these literals before their negations.
    #[pyo3(signature = (literals=None))]
    fn set_phases(&self, literals: Option<&Bound<PyAny>>) -> PyResult<()> {
        let lits = convert::literals(literals)?;
        self.with(|state| {
            lits.into_iter().for_each(|lit| state.solver.set_phase(lit));
            Ok(())
        })
    }

    /// The answer to the last query.
    fn get_status(&self) -> PyResult<Option<bool>> {
        self.with(|state| Ok(state.status))
    }

    /// A literal of each variable from 1 up, from a satisfiable answer until the next clause.
    fn get_model(&self) -> PyResult<Option<Vec<i32>>> {
        self.with(|state| state.model())
    }

    /// The assumptions that the last refutation used, or None if it used none.
    fn get_core(&self, py: Python) -> PyResult<Option<Vec<i32>>> {
        self.with(|state| Ok(Some(state.core(py).assumptions.clone()).filter(|it| !it.is_empty())))
    }

    /// Whether the last refutation used the clause of `constrain`.
    fn constraint_failed(&self, py: Python) -> PyResult<bool> {
        self.with(|state| Ok(state.core(py).has_constraint))
    }

    /// Says that cores will be read. Otherwise the first read may have to solve its query again.
    fn expect_cores(&self) -> PyResult<()> {
        self.with(|state| {
            state.solver.expect_cores();
            Ok(())
        })
    }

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

    /// Counters over all queries: restarts, conflicts, decisions, propagations and bisat's own.
    fn accum_stats(&self, py: Python) -> PyResult<BTreeMap<String, u64>> {
        self.with(|state| {
            state.catch_up(py)?;
            Ok(state.solver.statistics().counters().collect())
        })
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
            let model = state.model()?;
            if let Some(model) = &model {
                let blocking: Vec<i32> = model.iter().map(|lit| -lit).collect();
                state.add_clause(&blocking)?;
            }
            Ok(model)
        })
    }
}
