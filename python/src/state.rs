//! The solver behind a `bisat.Solver`, and its last answer.
//!
//! The library forgets a core at the next clause, while PySAT's lasts until the next query. To copy
//! every core would make every caller a reader of cores, whose assumptions the library does not treat
//! as units. So while a core is unread, new clauses wait in a backlog instead.

use bisat::{Answer, Limits};
use pyo3::prelude::*;

use crate::backlog::Backlog;
use crate::convert::{interrupted, solver_error};
use crate::signals::Signals;

#[derive(Default)]
pub struct Core {
    pub assumptions: Vec<i32>,
    pub has_constraint: bool,
}

pub struct State {
    pub solver: bisat::Solver,
    pub signals: Signals,
    /// For the next `solve_limited`.
    pub budgets: Limits,
    /// For the user's next query. The library would spend it on a check of consistency.
    pub constraint: Option<Vec<i32>>,
    pub status: Option<bool>,
    /// `None` while it is unread.
    core: Option<Core>,
    backlog: Backlog,
}

impl State {
    pub fn new(mut solver: bisat::Solver) -> Self {
        let signals = Signals::watch(&mut solver);
        let (budgets, constraint, status, backlog) = Default::default();
        Self { solver, signals, budgets, constraint, status, core: Some(Core::default()), backlog }
    }

    pub fn add_clause(&mut self, clause: &[i32]) -> PyResult<()> {
        if self.core.is_none() {
            return self.backlog.hold(clause).map_err(solver_error);
        }
        self.release_backlog()?;
        self.solver.add_clause(clause).map_err(solver_error)
    }

    pub fn push(&mut self) -> PyResult<()> {
        self.forget_answer()?;
        self.solver.push().map_err(solver_error)
    }

    pub fn pop(&mut self) -> PyResult<()> {
        if self.solver.scopes() > 0 {
            self.forget_answer()?;
        }
        self.solver.pop().map_err(solver_error)
    }

    pub fn solve(
        &mut self,
        py: Python,
        assumptions: &[i32],
        constraint: Option<&[i32]>,
        limits: Limits,
    ) -> PyResult<Option<bool>> {
        self.forget_answer()?;
        let solver = &mut self.solver;
        solver.set_limits(limits);
        constraint.map_or(Ok(()), |clause| solver.constrain(clause)).map_err(solver_error)?;
        let answer = py.detach(|| solver.solve(assumptions));
        self.signals.check()?;
        let answer = answer.map_err(solver_error)?;
        self.status = (answer != Answer::Unknown).then_some(answer == Answer::Satisfiable);
        if answer == Answer::Unsatisfiable && (!assumptions.is_empty() || constraint.is_some()) {
            self.core = None;
        }
        Ok(self.status)
    }

    /// `None` would pass for unsatisfiable, so an interrupt raises.
    pub fn decide(
        &mut self,
        py: Python,
        assumptions: &[i32],
        constraint: Option<&[i32]>,
    ) -> PyResult<bool> {
        self.solve(py, assumptions, constraint, Limits::default())?.ok_or_else(interrupted)
    }

    /// Whether propagation leaves the formula standing.
    pub fn is_consistent(&mut self, py: Python) -> PyResult<bool> {
        let status = self.solve(py, &[], None, Limits::default().decisions(0))?;
        // Propagation may happen on a model, but nobody has asked for one.
        self.status = status.filter(|&is_satisfiable| !is_satisfiable);
        Ok(status != Some(false))
    }

    pub fn model(&self) -> PyResult<Option<Vec<i32>>> {
        if self.status != Some(true) || self.solver.value(1).is_none() {
            return Ok(None);
        }
        let (mut model, count) = (Vec::new(), self.solver.max_variable());
        model.try_reserve_exact(count as usize).map_err(|_| {
            solver_error(bisat::Error::Capacity("memory for a list of all variables"))
        })?;
        let signed = |var| if self.solver.value(var) == Some(true) { var } else { -var };
        model.extend((1..=count).map(signed));
        Ok(Some(model))
    }

    /// Empty unless the answer is "unsatisfiable". Reading it may solve the query again.
    pub fn core(&mut self, py: Python) -> &Core {
        let solver = &mut self.solver;
        self.core.get_or_insert_with(|| {
            py.detach(move || Core {
                assumptions: solver.failed_assumptions().to_vec(),
                has_constraint: solver.constraint_failed(),
            })
        })
    }

    pub fn max_variable(&self) -> i32 {
        self.solver.max_variable().max(self.backlog.max_variable())
    }

    pub fn clauses(&self) -> u64 {
        self.solver.statistics().clauses + self.backlog.clauses()
    }

    /// Lets the solver see all clauses, and keeps the core.
    pub fn catch_up(&mut self, py: Python) -> PyResult<()> {
        if self.backlog.clauses() > 0 {
            self.core(py);
        }
        self.release_backlog()
    }

    pub fn forget_answer(&mut self) -> PyResult<()> {
        (self.status, self.core) = (None, Some(Core::default()));
        self.release_backlog()
    }

    fn release_backlog(&mut self) -> PyResult<()> {
        self.backlog.release(&mut self.solver).map_err(solver_error)
    }
}
