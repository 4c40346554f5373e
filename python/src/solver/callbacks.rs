//! Python functions that a query calls. An exception in one stops the query, which then raises it.

use std::sync::Arc;

use pyo3::exceptions::PyTypeError;
use pyo3::prelude::*;

use super::Solver;

/// Shared with the library's closure, so that there is one reference for the collector to see.
type Function = Arc<Py<PyAny>>;

#[derive(Default)]
pub struct Callbacks {
    terminate: Option<Function>,
    learn: Option<Function>,
}

impl Callbacks {
    pub fn objects(&self) -> impl Iterator<Item = &Py<PyAny>> {
        self.terminate.iter().chain(&self.learn).map(Arc::as_ref)
    }
}

fn function(callback: Option<Bound<PyAny>>) -> PyResult<Option<Function>> {
    match callback {
        Some(it) if !it.is_callable() => {
            Err(PyTypeError::new_err(format!("{} is not callable", it.repr()?)))
        }
        _ => Ok(callback.map(|it| Arc::new(it.unbind()))),
    }
}

#[pymethods]
impl Solver {
    /// Has queries call `callback()` now and then, and stop as at an interrupt when it returns
    /// true. None removes it.
    fn set_terminate(&self, callback: Option<Bound<PyAny>>) -> PyResult<()> {
        let function = function(callback)?;
        self.update(|state| {
            state.callbacks.terminate.clone_from(&function);
            let (signals, mut has_raised) = (state.signals.clone(), state.signals.callback());
            state.solver.set_terminate(Some(Box::new(move || {
                let asks = |it: &Function| signals.call(|py| it.bind(py).call0()?.is_truthy());
                has_raised() || function.as_ref().is_some_and(|it| asks(it).unwrap_or(true))
            })));
        })
    }

    /// Has queries call `callback(clause)` with each learnt clause of at most `max_length`
    /// literals that depends on no scope or constraint. None removes it.
    fn set_learn(&self, max_length: usize, callback: Option<Bound<PyAny>>) -> PyResult<()> {
        let function = function(callback)?;
        self.update(|state| {
            state.callbacks.learn.clone_from(&function);
            let signals = state.signals.clone();
            let show = function.map(|it| -> bisat::LearnCallback {
                Box::new(move |clause| {
                    signals.call(|py| it.call1(py, (clause,)).map(drop));
                })
            });
            state.solver.set_learn(max_length, show);
        })
    }
}
