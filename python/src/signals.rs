//! Lets Ctrl-C, or an exception in a callback, stop a solver that runs without the interpreter lock.
//!
//! Python only notes a signal, and runs its handler when asked. So the solver asks now and then,
//! stops if the handler raises, and keeps the exception until it is back in Python.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use pyo3::prelude::*;

/// Taking the lock can mean a wait of 5 ms for a busy thread.
const PAUSE: Duration = Duration::from_millis(100);
const CALLS_BETWEEN_CLOCKS: u32 = 64;

/// The first exception that has not been raised to the caller yet. Clones share it.
#[derive(Clone, Default)]
pub struct Signals(Arc<Mutex<Option<PyErr>>>);

impl Signals {
    pub fn new() -> Self {
        Self::default()
    }

    pub fn watch(solver: &mut bisat::Solver) -> Self {
        let signals = Self::new();
        signals.watch_too(solver);
        signals
    }

    pub fn watch_too(&self, solver: &mut bisat::Solver) {
        solver.set_terminate(Some(self.callback()));
    }

    pub fn callback(&self) -> bisat::Terminate {
        let signals = self.clone();
        let (mut calls, mut last) = (0u32, Instant::now());
        Box::new(move || {
            calls = calls.wrapping_add(1);
            if calls % CALLS_BETWEEN_CLOCKS == 0 && last.elapsed() >= PAUSE {
                last = Instant::now();
                signals.call(|py| py.check_signals());
            }
            signals.raised().is_some()
        })
    }

    /// Runs Python code from within a query. Gives `None` if it raises, or if earlier code has.
    pub fn call<T>(&self, code: impl FnOnce(Python) -> PyResult<T>) -> Option<T> {
        if self.raised().is_some() {
            return None;
        }
        Python::try_attach(code)?.map_err(|exception| *self.raised() = Some(exception)).ok()
    }

    /// Raises what a handler or a callback has raised since the last call.
    pub fn check(&self) -> PyResult<()> {
        self.raised().take().map_or(Ok(()), Err)
    }

    fn raised(&self) -> MutexGuard<'_, Option<PyErr>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
