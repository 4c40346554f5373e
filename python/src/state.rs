//! The solver behind a `bisat.Solver`, and its last answer.
//!
//! The library forgets a core at the next clause, while PySAT's lasts until the next query. To copy
//! every core would make every caller a reader of cores, whose assumptions the library does not treat
//! as units. So while a core is unread, new clauses wait in a backlog instead. So they do while a model
//! has to last, which is also copied only when it must be.

use bisat::{Answer, Limits};
use pyo3::prelude::*;

use crate::backlog::Backlog;
use crate::convert::{interrupted, solver_error};
use crate::signals::Signals;
use crate::solver::{Callbacks, KeptProof};
use crate::timer::Timer;

#[derive(Default)]
pub struct Core {
    pub assumptions: Vec<i32>,
    pub has_constraint: bool,
}

enum Model {
    None,
    InSolver,
    Copied(Vec<i32>),
}

pub struct State {
    pub solver: bisat::Solver,
    pub signals: Signals,
    pub callbacks: Callbacks,
    pub timer: Timer,
    pub proof: Option<KeptProof>,
    /// Budgets hold until they are changed, and a model until the next query.
    pub has_pysat_lifetimes: bool,
    /// For the next `solve_limited`.
    pub budgets: Limits,
    /// For the user's next query. The library would spend it on a check of consistency.
    pub constraint: Option<Vec<i32>>,
    pub status: Option<bool>,
    /// `None` while it is unread.
    core: Option<Core>,
    model: Model,
    backlog: Backlog,
}

impl State {
    pub fn new(mut solver: bisat::Solver) -> Self {
        Self {
            signals: Signals::watch(&mut solver),
            solver,
            callbacks: Callbacks::default(),
            timer: Timer::default(),
            proof: None,
            has_pysat_lifetimes: false,
            budgets: Limits::default(),
            constraint: None,
            status: None,
            core: Some(Core::default()),
            model: Model::None,
            backlog: Backlog::default(),
        }
    }

    pub fn add_clause(&mut self, clause: &[i32]) -> PyResult<()> {
        if !self.has_pysat_lifetimes {
            self.model = Model::None;
        }
        if self.core.is_none() || matches!(self.model, Model::InSolver) {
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

    pub fn spend_budgets(&mut self) -> Limits {
        if self.has_pysat_lifetimes { self.budgets } else { std::mem::take(&mut self.budgets) }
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
        let answer = self.timer.measure(py, || py.detach(|| solver.solve(assumptions)))?;
        self.signals.check()?;
        let answer = answer.map_err(solver_error)?;
        self.status = (answer != Answer::Unknown).then_some(answer == Answer::Satisfiable);
        if answer == Answer::Satisfiable {
            self.model = Model::InSolver;
        }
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

    pub fn propagate(&mut self, py: Python, assumptions: &[i32]) -> PyResult<(bool, Vec<i32>)> {
        self.catch_up(py)?;
        let propagate = || {
            let found = self.solver.propagate(assumptions)?;
            Ok((!found.conflict, found.by_assumptions.to_vec()))
        };
        self.timer.measure(py, propagate)?.map_err(solver_error)
    }

    /// Whether propagation leaves the formula standing. As in PySAT, the status is false if not.
    pub fn is_consistent(&mut self, py: Python) -> PyResult<bool> {
        let (is_consistent, _) = self.propagate(py, &[])?;
        if !is_consistent {
            (self.status, self.model) = (Some(false), Model::None);
        }
        Ok(is_consistent)
    }

    pub fn model(&self) -> PyResult<Option<Vec<i32>>> {
        match &self.model {
            Model::None => Ok(None),
            Model::InSolver => self.read_model().map(Some),
            Model::Copied(model) => Ok(Some(model.clone())),
        }
    }

    /// Forbids the model by a clause, which it outlasts, and returns it.
    pub fn block_model(&mut self) -> PyResult<Option<Vec<i32>>> {
        let Some(model) = self.model()? else { return Ok(None) };
        self.model = Model::None;
        self.add_clause(&model.iter().map(|lit| -lit).collect::<Vec<_>>())?;
        self.model = Model::Copied(model.clone());
        Ok(Some(model))
    }

    /// False for a model that a clause has come after, since the flip could break that clause.
    pub fn flip(&mut self, lit: i32) -> PyResult<bool> {
        let is_current = matches!(self.model, Model::InSolver) && self.backlog.clauses() == 0;
        Ok(is_current && self.solver.flip(lit).map_err(solver_error)?)
    }

    fn read_model(&self) -> PyResult<Vec<i32>> {
        let (mut model, count) = (Vec::new(), self.solver.max_variable());
        model.try_reserve_exact(count as usize).map_err(|_| {
            solver_error(bisat::Error::Capacity("memory for a list of all variables"))
        })?;
        let signed = |var| if self.solver.value(var) == Some(true) { var } else { -var };
        model.extend((1..=count).map(signed));
        Ok(model)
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

    /// Lets the solver see all clauses, and keeps the answer.
    pub fn catch_up(&mut self, py: Python) -> PyResult<()> {
        if self.backlog.clauses() > 0 {
            self.core(py);
            if matches!(self.model, Model::InSolver) {
                self.model = Model::Copied(self.read_model()?);
            }
        }
        self.release_backlog()
    }

    pub fn forget_answer(&mut self) -> PyResult<()> {
        (self.status, self.core, self.model) = (None, Some(Core::default()), Model::None);
        self.release_backlog()
    }

    fn release_backlog(&mut self) -> PyResult<()> {
        self.backlog.release(&mut self.solver).map_err(solver_error)
    }
}
