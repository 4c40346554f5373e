//! `bisat.bmc`: the model checker as one function.

use std::ffi::CString;
use std::path::PathBuf;
use std::sync::Arc;
use std::time::{Duration, Instant};

use bisat::Limits;
use bisat::aiger::{self, Model};
use bisat::bmc::{Checker, Encoding, Error, Options, Property, Step, Vacuity, VacuityCheck};
use bisat::design::{self, Design};
use bisat::input::Input;
use pyo3::exceptions::{PyRuntimeError, PyRuntimeWarning};
use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyMapping};

use crate::convert::{self, input_error, value_error};
use crate::signals::Signals;

/// A trace that breaks a property. `str` gives it in the witness format of its model: AIGER or BTOR2.
#[pyclass(frozen, module = "bisat")]
#[derive(Clone)]
pub struct Witness {
    witness: bisat::bmc::Witness,
    design: Arc<Design>,
    /// The property's name in the symbol table.
    #[pyo3(get)]
    name: Option<String>,
}

impl Witness {
    pub fn new(witness: bisat::bmc::Witness, design: &Arc<Design>) -> Self {
        let name = witness.property().name(design.model()).map(String::from);
        Self { witness, design: Arc::clone(design), name }
    }
}

#[pymethods]
impl Witness {
    /// The property, as in `b0` or `j1`.
    #[getter]
    fn label(&self) -> String {
        self.witness.property().to_string()
    }

    /// The number of the last step, from 0.
    #[getter]
    fn depth(&self) -> usize {
        self.witness.depth()
    }

    /// The value of each latch in step 0.
    #[getter]
    fn initial_state(&self) -> Vec<bool> {
        self.witness.initial_state().to_vec()
    }

    /// For each step, the value of each input.
    #[getter]
    fn inputs(&self) -> Vec<Vec<bool>> {
        self.witness.inputs().to_vec()
    }

    /// For a justice property, the step that comes again after the last one.
    #[getter]
    fn loop_start(&self) -> Option<usize> {
        self.witness.loop_start()
    }

    fn __str__(&self) -> String {
        self.witness.answer(&self.design)
    }

    fn __repr__(&self) -> String {
        format!("<Witness of {} at step {}>", self.label(), self.depth())
    }
}

/// What `bmc` found.
#[pyclass(frozen, get_all, module = "bisat")]
#[derive(Default)]
pub struct BmcResult {
    /// One for each property that fails, shortest first.
    witnesses: Vec<Witness>,
    /// The last step that was checked in full. No property without a witness fails by then.
    safe_through: Option<usize>,
    /// Whether the time limit ended the check.
    timed_out: bool,
    /// The step from which no trace meets the constraints, so that the check is empty.
    vacuous_from: Option<usize>,
}

#[pymethods]
impl BmcResult {
    fn __repr__(&self) -> String {
        let safe = self.safe_through.map_or("None".into(), |bound| bound.to_string());
        let stopped = if self.timed_out { "timed out, " } else { "" };
        let vacuous = self.vacuous_from.map(|step| format!(", vacuous_from={step}"));
        let (failed, vacuous) = (self.witnesses.len(), vacuous.unwrap_or_default());
        format!("<BmcResult: {stopped}{failed} failed, safe_through={safe}{vacuous}>")
    }
}

impl BmcResult {
    fn note_safe(&mut self, bound: usize, vacuity: Option<Vacuity>) -> PyResult<()> {
        self.safe_through = Some(bound);
        let Some(vacuity) = vacuity else { return Ok(()) };
        if let Vacuity::From(step) = vacuity {
            self.vacuous_from = Some(step);
        }
        let message = CString::new(vacuity.to_string())?;
        Python::attach(|py| PyErr::warn(py, &py.get_type::<PyRuntimeWarning>(), &message, 1))
    }
}

/// Checks steps 0 to `bound` of an AIGER or BTOR2 model, given by its path or as bytes.
#[pyfunction]
#[pyo3(signature = (
    model, bound=100, *, properties=None, encoding="mapped", time_limit=None, config=None,
    settings=None,
))]
pub fn bmc(
    model: &Bound<PyAny>,
    bound: usize,
    properties: Option<Vec<String>>,
    encoding: &str,
    time_limit: Option<f64>,
    config: Option<PathBuf>,
    settings: Option<&Bound<PyMapping>>,
) -> PyResult<BmcResult> {
    let (py, deadline) = (model.py(), deadline(time_limit)?);
    let (config, limits) =
        (convert::config(config, settings)?, Limits::default().deadline(deadline));
    let mut solver = bisat::Solver::new(&config);
    solver.set_limits(limits);
    let signals = Signals::watch(&mut solver);
    let design = read(model)?;
    let model = design.model();
    let options = options(model, &properties.unwrap_or_default(), encoding)?.audit(config.audit());
    let is_late = move || deadline.is_some_and(|deadline| Instant::now() >= deadline);
    py.detach(|| {
        let mut checker = Checker::new(model, solver, &options).map_err(check_error)?;
        let mut vacuity = VacuityCheck::new(model, bound, limits, |it| signals.watch_too(it));
        let mut result = BmcResult::default();
        while checker.bound() <= bound && checker.open().len() > 0 && !result.timed_out {
            // A bound may need no query, and then the solver looks at neither limit nor signal.
            Python::attach(|py| py.check_signals())?;
            if is_late() {
                result.timed_out = true;
                break;
            }
            let step = checker.step();
            signals.check()?;
            match step.map_err(check_error)? {
                Step::Safe(bound) => {
                    let found = vacuity.next_bound();
                    signals.check()?;
                    match found.map_err(check_error)? {
                        Some(Vacuity::UndecidedFrom(_)) if is_late() => result.timed_out = true,
                        found => result.note_safe(bound, found)?,
                    }
                }
                Step::Failed(witness) => result.witnesses.push(Witness::new(witness, &design)),
                _ => result.timed_out = true,
            }
        }
        Ok(result)
    })
}

pub fn deadline(seconds: Option<f64>) -> PyResult<Option<Instant>> {
    match seconds {
        None => Ok(None),
        Some(seconds) if seconds >= 0.0 => {
            let length = Duration::try_from_secs_f64(seconds).ok();
            Ok(length.and_then(|length| Instant::now().checked_add(length)))
        }
        Some(_) => Err(value_error("time_limit must be a number of seconds from 0")),
    }
}

pub fn read(model: &Bound<PyAny>) -> PyResult<Arc<Design>> {
    let input = match model.cast::<PyBytes>() {
        Ok(bytes) => Input::new("<bytes>", std::io::Cursor::new(bytes.as_bytes().to_vec())),
        Err(_) => Input::open(model.extract::<PathBuf>()?),
    };
    let input = input.map_err(|error| input_error(&error))?;
    model.py().detach(|| design::read(input)).map(Arc::new).map_err(|error| match error {
        aiger::Error::Input(error) => input_error(&error),
        error => value_error(error),
    })
}

fn options(model: &Model, properties: &[String], encoding: &str) -> PyResult<Options> {
    let encoding = match encoding {
        "mapped" => Encoding::Mapped,
        "plain" => Encoding::Plain,
        _ => return Err(value_error(format_args!("`{encoding}` is neither `mapped` nor `plain`"))),
    };
    Ok(Options::default().encoding(encoding).properties(find(model, properties)?))
}

pub fn find(model: &Model, properties: &[String]) -> PyResult<Vec<Property>> {
    let found: Result<Vec<_>, _> = properties.iter().map(|it| Property::find(model, it)).collect();
    Ok(found.map_err(check_error)?.concat())
}

pub fn check_error(error: Error) -> PyErr {
    match error {
        Error::NoProperty | Error::UnknownProperty { .. } => value_error(error),
        _ => PyRuntimeError::new_err(error.to_string()),
    }
}
