//! The solver behind an IPASIR handle: all of the C interface that is safe Rust.
//!
//! IPASIR cannot report an error, and an answer about a formula that lost a clause would be wrong.
//! So the first error or panic is printed and disables the solver: every later query is unknown.

use std::env::{self, VarError};
use std::error::Error;
use std::ffi::CString;
use std::io::{self, Write};
use std::panic::{AssertUnwindSafe, catch_unwind};

use bisat_core::{Answer, Config, Solver};

use super::budgets::Budgets;
use crate::freezes::Freezes;
use crate::{load_config, registry};

pub type Fault = Box<dyn Error>;

pub type Handle<'a> = Option<&'a mut Instance>;

pub struct Instance {
    solver: Option<Solver>,
    pub budgets: Budgets,
    /// The digits of the last count, for the client to read.
    pub count: Option<CString>,
    /// The literals of the last propagation, for the client to read.
    pub implied: Vec<i32>,
    freezes: Freezes,
    clause: Vec<i32>,
    assumptions: Vec<i32>,
    /// The literals of a constraint that has not got its 0 yet.
    constraint: Vec<i32>,
}

impl Instance {
    pub fn from_environment() -> Self {
        Self::new(contain(|| {
            let name = match env::var("BISAT_CONFIG") {
                Ok(name) if !name.is_empty() => name,
                Ok(_) | Err(VarError::NotPresent) => "default".into(),
                Err(error) => return Err(format!("BISAT_CONFIG: {error}").into()),
            };
            let config = load_config(&registry(), &name);
            Ok(Solver::new(&config.map_err(|error| format!("BISAT_CONFIG: {error}"))?))
        }))
    }

    /// Unlike IPASIR, the extensions can hand an error back.
    pub fn configured(load: impl FnOnce() -> Result<Config, Fault>) -> Result<Self, Fault> {
        attempt(|| Ok(Self::new(Some(Solver::new(&load()?)))))
    }

    fn new(solver: Option<Solver>) -> Self {
        let (budgets, count, implied, freezes, clause, assumptions, constraint) =
            Default::default();
        Self { solver, budgets, count, implied, freezes, clause, assumptions, constraint }
    }

    #[inline]
    pub fn add(&mut self, lit_or_zero: i32) {
        if lit_or_zero == 0 {
            self.close_clause();
        } else {
            self.clause.push(lit_or_zero);
        }
    }

    /// Out of line, so that adding a literal needs no stack frame.
    #[inline(never)]
    fn close_clause(&mut self) {
        with(&mut self.solver, |solver| Ok(solver.add_clause(&self.clause)?));
        self.clause.clear();
    }

    pub fn assume(&mut self, lit: i32) {
        self.assumptions.push(lit);
    }

    pub fn constrain(&mut self, lit_or_zero: i32) {
        if lit_or_zero == 0 {
            with(&mut self.solver, |solver| Ok(solver.constrain(&self.constraint)?));
            self.constraint.clear();
        } else {
            self.constraint.push(lit_or_zero);
        }
    }

    /// Pushes or pops, and tells whether that worked. A failure disables the solver too: a client
    /// that overlooks it has other clauses in mind than the solver has.
    pub fn change_scope(
        &mut self,
        function: &str,
        change: fn(&mut Solver) -> Result<(), bisat_core::Error>,
    ) -> bool {
        let changed = with(&mut self.solver, |solver| {
            check_closed(&self.clause, "the last clause", function)?;
            Ok(change(solver).map_err(|error| format!("{function}: {error}"))?)
        });
        changed.is_some()
    }

    pub fn solve(&mut self) -> Answer {
        self.ask("ipasir_solve", Solver::solve).unwrap_or(Answer::Unknown)
    }

    /// Runs a query within the budgets, and uses up the assumptions.
    #[inline]
    pub fn ask<T>(
        &mut self,
        function: &str,
        query: impl FnOnce(&mut Solver, &[i32]) -> Result<T, bisat_core::Error>,
    ) -> Option<T> {
        let answer = with(&mut self.solver, |solver| {
            check_closed(&self.clause, "the last clause", function)?;
            check_closed(&self.constraint, "the constraint", function)?;
            solver.set_limits(self.budgets.starting_now());
            Ok(query(solver, &self.assumptions)?)
        });
        self.assumptions.clear();
        answer
    }

    /// Changes or reads the freezes and phases, unless the solver is disabled.
    pub fn hint<T>(&mut self, action: impl FnOnce(&mut Freezes, &mut Solver) -> T) -> Option<T> {
        with(&mut self.solver, |solver| Ok(action(&mut self.freezes, solver)))
    }

    /// Calls `action`, and disables the solver if that fails.
    pub fn try_visit<T>(
        &mut self,
        function: &str,
        action: impl FnOnce(&mut Solver) -> Result<T, Fault>,
    ) -> Option<T> {
        with(&mut self.solver, |it| Ok(action(it).map_err(|error| format!("{function}: {error}"))?))
    }

    /// Calls `action`, unless the solver is disabled.
    #[inline]
    pub fn visit<T>(&mut self, action: impl FnOnce(&mut Solver) -> T) -> Option<T> {
        with(&mut self.solver, |solver| Ok(action(solver)))
    }
}

#[inline]
fn check_closed(open: &[i32], what: &str, function: &str) -> Result<(), Fault> {
    if open.is_empty() {
        return Ok(());
    }
    Err(format!("{function} was called before {what} got its 0").into())
}

#[inline]
fn with<T>(
    slot: &mut Option<Solver>,
    action: impl FnOnce(&mut Solver) -> Result<T, Fault>,
) -> Option<T> {
    let solver = slot.as_mut()?;
    let result = contain(|| action(solver));
    if result.is_none() {
        discard(slot.take());
    }
    result
}

/// Drops `value` without letting a panic out.
#[cold]
pub fn discard<T>(value: T) {
    let _ = catch_unwind(AssertUnwindSafe(|| drop(value)));
}

#[inline]
fn contain<T>(action: impl FnOnce() -> Result<T, Fault>) -> Option<T> {
    attempt(action).map_err(report).ok()
}

#[inline]
fn attempt<T>(action: impl FnOnce() -> Result<T, Fault>) -> Result<T, Fault> {
    // Unwind safety: whatever `action` left half done is dropped unread.
    catch_unwind(AssertUnwindSafe(action)).unwrap_or_else(|_| Err("internal error".into()))
}

#[cold]
fn report(fault: Fault) {
    let _ = writeln!(io::stderr(), "bisat: error: {fault}; ipasir_solve returns 0 from now on");
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_panic_disables_the_solver_and_goes_no_further() {
        let mut instance = Instance::new(Some(Solver::new(&Config::default())));
        assert_eq!(instance.solve(), Answer::Satisfiable);
        assert_eq!(instance.visit::<()>(|_| panic!("a fault in the solver")), None);
        assert_eq!(instance.solve(), Answer::Unknown);
    }
}
