//! `bisat.check`: model checking for all depths as one function.

use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::sync::Arc;
use std::sync::mpsc::{RecvTimeoutError, channel};
use std::time::Duration;

use bisat::Interrupter;
use bisat::check::{Checker, Engine, Method, Options, Verdict};
use bisat::design::Design;
use pyo3::prelude::*;
use pyo3::types::PyMapping;

use crate::bmc::{Witness, check_error, deadline, find, read};
use crate::convert::{self, value_error};

/// How often Python is asked whether there has been a signal.
const POLL: Duration = Duration::from_millis(50);

/// What is known of one property.
#[pyclass(frozen, get_all, module = "bisat")]
#[derive(Clone)]
pub struct Report {
    /// The property, as in `b0` or `j1`.
    label: String,
    /// Its name in the symbol table.
    name: Option<String>,
    /// `proved`, `failed` or `open`.
    verdict: &'static str,
    /// The last step of the witness, the depth of the proof, or the last step known to be safe.
    depth: Option<usize>,
    /// The engine that reached the verdict, or that depth.
    engine: Option<&'static str>,
    /// The time from the start of the check to the verdict.
    seconds: f64,
    /// The trace that breaks it.
    witness: Option<Witness>,
}

impl Report {
    fn new(report: bisat::check::Report, design: &Arc<Design>) -> Self {
        Self {
            label: report.property.to_string(),
            name: report.property.name(design.model()).map(String::from),
            verdict: report.verdict.word(),
            depth: report.depth,
            engine: report.engine.map(Method::name),
            seconds: report.time.as_secs_f64(),
            witness: match report.verdict {
                Verdict::Failed(witness) => Some(Witness::new(witness, design)),
                Verdict::Proved | Verdict::Open => None,
            },
        }
    }
}

#[pymethods]
impl Report {
    fn __repr__(&self) -> String {
        format!("<Report: {} {}>", self.label, self.verdict)
    }
}

/// What `check` found.
#[pyclass(frozen, get_all, module = "bisat")]
pub struct CheckResult {
    /// One for each property, the bad states first.
    reports: Vec<Report>,
    /// If it was asked for and a bad state is proved: a witness circuit, in binary AIGER.
    certificate: Option<Vec<u8>>,
}

#[pymethods]
impl CheckResult {
    /// `failed` if a property fails, `proved` if all are proved, and otherwise `open`.
    #[getter]
    fn verdict(&self) -> &'static str {
        let is_there = |word: &&str| self.reports.iter().any(|report| report.verdict == *word);
        ["failed", "open"].into_iter().find(is_there).unwrap_or("proved")
    }

    fn __repr__(&self) -> String {
        format!("<CheckResult: {}>", self.verdict())
    }
}

/// Proves the properties of an AIGER or BTOR2 model, given by its path or as bytes, or finds counterexamples.
#[pyfunction]
#[pyo3(signature = (
    model, *, properties=None, engine="auto", bound=None, threads=1, certificate=false,
    time_limit=None, config=None, settings=None,
))]
#[allow(clippy::too_many_arguments, reason = "they are Python's keyword arguments")]
pub fn check(
    model: &Bound<PyAny>,
    properties: Option<Vec<String>>,
    engine: &str,
    bound: Option<usize>,
    threads: usize,
    certificate: bool,
    time_limit: Option<f64>,
    config: Option<PathBuf>,
    settings: Option<&Bound<PyMapping>>,
) -> PyResult<CheckResult> {
    let (py, deadline) = (model.py(), deadline(time_limit)?);
    let engine = Engine::named(engine).ok_or_else(|| {
        let choices = Engine::ALL.map(Engine::name).join(", ");
        value_error(format_args!("`{engine}` is not an engine; the choices are {choices}"))
    })?;
    let threads = NonZeroUsize::new(threads).ok_or_else(|| value_error("threads starts at 1"))?;
    let (config, design) = (convert::config(config, settings)?, read(model)?);
    let interrupter = Interrupter::default();
    let options = Options::default()
        .properties(find(design.model(), &properties.unwrap_or_default())?)
        .engine(engine)
        .bound(bound)
        .threads(threads.get())
        .certificate(certificate)
        .deadline(deadline)
        .interrupter(interrupter.clone());
    let work = move || {
        let mut checker =
            Checker::new(design.model().clone(), &config, &options).map_err(check_error)?;
        let reports = checker.run().map_err(check_error)?.into_iter();
        let mut bytes = None;
        if let Some(circuit) = certificate.then(|| checker.certificate()).flatten() {
            circuit.write_binary(bytes.insert(Vec::new()))?;
        }
        let reports = reports.map(|report| Report::new(report, &design)).collect();
        Ok(CheckResult { reports, certificate: bytes })
    };
    py.detach(|| interruptibly(work, &interrupter))
}

/// Only the main thread runs Python's signal handlers, so the work gets a thread of its own.
fn interruptibly<T: Send>(
    work: impl FnOnce() -> PyResult<T> + Send,
    interrupter: &Interrupter,
) -> PyResult<T> {
    std::thread::scope(|scope| {
        let (running, ended) = channel::<()>();
        let worker = std::thread::Builder::new().spawn_scoped(scope, move || {
            let _running = running;
            work()
        })?;
        while ended.recv_timeout(POLL) == Err(RecvTimeoutError::Timeout) {
            Python::attach(|py| py.check_signals()).inspect_err(|_| interrupter.interrupt())?;
        }
        worker.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
    })
}
