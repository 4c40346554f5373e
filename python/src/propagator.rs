//! Presents an object with the methods of PySAT's `Propagator` as a propagator of the library.
//!
//! The solver is busy during a query. So what a callback asks of it goes through a [`Link`], and is
//! passed on when the callback returns.

use std::collections::VecDeque;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use bisat::{Control, ExternalClause, Propagator};
use pyo3::intern;
use pyo3::prelude::*;

use crate::convert::{literal, literals};
use crate::signals::Signals;

/// What the solver's methods share with the [`Adapter`], which alone keeps it alive.
pub struct Link {
    pub object: Py<PyAny>,
    status: Mutex<Status>,
}

#[derive(Default)]
pub struct Status {
    /// For each level above 0, the observed variable that was decided there, or 0.
    pub decisions: Vec<i32>,
    /// It hears only of level 0, and otherwise just checks models and adds clauses.
    pub is_passive: bool,
    wants_passive: bool,
    /// `Some` while a callback runs.
    pub requests: Option<Requests>,
}

#[derive(Default)]
pub struct Requests {
    pub observed: Vec<i32>,
    pub backtracks: Vec<usize>,
}

impl Link {
    /// Must not be held while Python code runs.
    pub fn status(&self) -> MutexGuard<'_, Status> {
        self.status.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Status {
    pub fn set_passive(&mut self, passive: bool) {
        self.wants_passive = passive;
        self.switch_at_level_0();
    }

    /// Anywhere else, the propagator would have missed a part of the trail, or keep one.
    fn switch_at_level_0(&mut self) {
        if self.decisions.is_empty() {
            self.is_passive = self.wants_passive;
        }
    }

    fn is_listening(&self) -> bool {
        !self.is_passive || self.decisions.is_empty()
    }
}

pub struct Adapter {
    pub link: Arc<Link>,
    signals: Signals,
    /// Without `has_clause`, an empty list stands for no clause.
    announces_clauses: bool,
    /// What is left of the last list from `propagate`.
    implied: VecDeque<i32>,
    /// That list has changed nothing. PySAT allows a propagator to return it again and again.
    is_repeating: bool,
}

impl Adapter {
    pub fn new(object: &Bound<PyAny>, signals: Signals) -> PyResult<Self> {
        let announces_clauses =
            object.getattr_opt("has_clause")?.is_some_and(|it| it.is_callable());
        let link = Arc::new(Link { object: object.clone().unbind(), status: Mutex::default() });
        Ok(Self { link, signals, announces_clauses, implied: VecDeque::new(), is_repeating: false })
    }

    /// `None` after an exception, which the query then raises.
    fn call<T>(
        &self,
        control: &mut Control,
        code: impl FnOnce(Python, &Bound<PyAny>) -> PyResult<T>,
    ) -> Option<T> {
        self.link.status().requests = Some(Requests::default());
        let result = self.signals.call(|py| code(py, self.link.object.bind(py)));
        let requests = self.link.status().requests.take().unwrap_or_default();
        requests.observed.into_iter().for_each(|lit| control.observe(lit));
        requests.backtracks.into_iter().for_each(|level| control.backtrack(level));
        if result.is_none() {
            control.fail("an exception has cut it short");
        }
        result
    }
}

/// The methods of PySAT's base class return None where a subclass leaves them out.
fn optional_literals(result: Bound<PyAny>) -> PyResult<Vec<i32>> {
    literals(Some(&result).filter(|it| !it.is_none()))
}

impl Propagator for Adapter {
    fn on_assignments(&mut self, control: &mut Control, lits: &[i32]) {
        self.is_repeating = false;
        let mut status = self.link.status();
        // A decision comes first on its level.
        if let Some(decision) = status.decisions.last_mut().filter(|_| control.is_decision(lits[0]))
        {
            *decision = lits[0].abs();
        }
        let (is_listening, is_fixed) = (status.is_listening(), status.decisions.is_empty());
        drop(status);
        if is_listening {
            self.call(control, |py, object| {
                let tell =
                    |&lit| object.call_method1(intern!(py, "on_assignment"), (lit, is_fixed));
                lits.iter().try_for_each(|lit| tell(lit).map(drop))
            });
        }
    }

    fn on_new_level(&mut self, control: &mut Control) {
        self.link.status().decisions.push(0);
        if !self.link.status().is_passive {
            self.call(control, |py, it| it.call_method0(intern!(py, "on_new_level")).map(drop));
        }
    }

    fn on_backtrack(&mut self, control: &mut Control, level: usize) {
        self.implied.clear();
        self.is_repeating = false;
        let mut status = self.link.status();
        let was_passive = status.is_passive;
        status.decisions.truncate(level);
        status.switch_at_level_0();
        drop(status);
        if !was_passive {
            self.call(control, |py, object| {
                object.call_method1(intern!(py, "on_backtrack"), (level,)).map(drop)
            });
        }
    }

    fn propagate(&mut self, control: &mut Control) -> Option<i32> {
        if self.implied.is_empty() {
            if std::mem::take(&mut self.is_repeating) || !self.link.status().is_listening() {
                return None;
            }
            let implied = self.call(control, |py, object| {
                optional_literals(object.call_method0(intern!(py, "propagate"))?)
            })?;
            self.is_repeating = !implied.is_empty();
            self.implied = implied.into();
        }
        self.implied.pop_front()
    }

    fn reason(&mut self, control: &mut Control, lit: i32) -> Vec<i32> {
        let reason = self.call(control, |py, object| {
            optional_literals(object.call_method1(intern!(py, "provide_reason"), (lit,))?)
        });
        reason.unwrap_or_default()
    }

    fn next_clause(&mut self, control: &mut Control) -> Option<ExternalClause> {
        let lits = self.call(control, |py, object| {
            let add_clause = || object.call_method0(intern!(py, "add_clause"));
            if !self.announces_clauses {
                return Ok(Some(optional_literals(add_clause()?)?).filter(|it| !it.is_empty()));
            }
            let has_clause = object.call_method0(intern!(py, "has_clause"))?.is_truthy()?;
            // Here None must not pass for the empty clause.
            has_clause.then(|| literals(Some(&add_clause()?))).transpose()
        })??;
        Some(ExternalClause { lits, is_forgettable: false })
    }

    fn decide(&mut self, control: &mut Control) -> Option<i32> {
        let status = self.link.status();
        let (is_passive, wants_switch) =
            (status.is_passive, status.is_passive != status.wants_passive);
        drop(status);
        if wants_switch {
            // Under assumptions, the search might never go there by itself.
            control.backtrack(0);
        }
        if is_passive || wants_switch {
            return None;
        }
        self.call(control, |py, object| {
            let lit = object.call_method0(intern!(py, "decide"))?;
            lit.is_truthy()?.then(|| literal(&lit)).transpose()
        })?
    }

    fn check_model(&mut self, control: &mut Control, model: &[i32]) -> bool {
        let is_accepted = self.call(control, |py, object| {
            object.call_method1(intern!(py, "check_model"), (model,))?.is_truthy()
        });
        is_accepted.unwrap_or(false)
    }
}
