//! The CPU time of queries, by the clock that PySAT reads.

use pyo3::prelude::*;

#[derive(Default)]
pub struct Timer {
    /// Python's `time.process_time`, unless the timer is off.
    clock: Option<Py<PyAny>>,
    pub last: f64,
    pub total: f64,
}

impl Timer {
    pub fn running(py: Python) -> PyResult<Self> {
        let clock = py.import("time")?.getattr("process_time")?.unbind();
        Ok(Self { clock: Some(clock), ..Self::default() })
    }

    pub fn measure<T>(&mut self, py: Python, work: impl FnOnce() -> T) -> PyResult<T> {
        let Some(clock) = &self.clock else { return Ok(work()) };
        let now = || clock.call0(py)?.extract::<f64>(py);
        let start = now()?;
        let result = work();
        self.last = now()? - start;
        self.total += self.last;
        Ok(result)
    }
}
