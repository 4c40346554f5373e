//! Lets Ctrl-C stop a solver that runs without the interpreter lock.
//!
//! Python only notes a signal, and runs its handler when asked. So the solver asks now and then,
//! stops if the handler raises, and keeps the exception until it is back in Python.

use std::sync::mpsc::{Receiver, Sender, channel};
use std::time::{Duration, Instant};

use pyo3::prelude::*;

/// Taking the lock can mean a wait of 5 ms for a busy thread.
const PAUSE: Duration = Duration::from_millis(100);
const CALLS_BETWEEN_CLOCKS: u32 = 64;

pub struct Signals {
    sender: Sender<PyErr>,
    raised: Receiver<PyErr>,
}

impl Signals {
    pub fn new() -> Self {
        let (sender, raised) = channel();
        Self { sender, raised }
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
        let sender = self.sender.clone();
        let (mut calls, mut last) = (0u32, Instant::now());
        Box::new(move || {
            calls = calls.wrapping_add(1);
            if calls % CALLS_BETWEEN_CLOCKS != 0 || last.elapsed() < PAUSE {
                return false;
            }
            last = Instant::now();
            let exception = Python::try_attach(|py| py.check_signals().err()).flatten();
            exception.is_some_and(|exception| sender.send(exception).is_ok())
        })
    }

    /// Raises what a handler has raised since the last call.
    pub fn check(&self) -> PyResult<()> {
        self.raised.try_recv().map_or(Ok(()), Err)
    }
}
