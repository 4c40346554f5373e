//! `bisat.Solver`, with the methods and conventions of PySAT's solvers. This file makes and frees
//! one; the files beside it have its other methods.
//!
//! A query runs without the interpreter lock, so other threads may call the same object meanwhile.
//! `interrupt` needs no access to the solver, nor does what a propagator may call; everything else
//! finds it taken and raises.

mod answers;
mod callbacks;
mod clauses;
mod hints;
mod models;
mod proofs;
mod propagators;
mod queries;
mod scopes;

use std::path::PathBuf;
use std::sync::{Mutex, TryLockError, Weak};

use bisat::Interrupter;
use pyo3::exceptions::PyRuntimeError;
use pyo3::prelude::*;
use pyo3::types::{PyDict, PyMapping, PyTuple};
use pyo3::{PyTraverseError, PyVisit};

pub use self::callbacks::Callbacks;
pub use self::proofs::KeptProof;
use crate::convert;
use crate::propagator::Link;
use crate::state::State;
use crate::timer::Timer;

/// An incremental SAT solver.
///
/// `config` is a preset or a TOML file, and `settings` changes it as `--set` does on the command
/// line. `with_proof` keeps a proof for `get_proof`, and `proof_file` writes it to a file instead.
/// `name`, `incr` and `warm_start` are accepted for PySAT's sake, and change nothing.
#[pyclass(frozen, subclass, module = "bisat")]
#[derive(Default)]
pub struct Solver {
    /// `None` before `__init__`, and once it is deleted.
    state: Mutex<Option<State>>,
    interrupter: Interrupter,
    /// To the connected propagator, whose callbacks use it while the state is taken.
    link: Mutex<Weak<Link>>,
}

impl Solver {
    pub fn with<T>(&self, action: impl FnOnce(&mut State) -> PyResult<T>) -> PyResult<T> {
        let gone = || PyRuntimeError::new_err("the solver is deleted, or __init__ was not called");
        self.with_slot(|slot| action(slot.as_mut().ok_or_else(gone)?))
    }

    /// For a change that cannot fail.
    pub fn update(&self, change: impl FnOnce(&mut State)) -> PyResult<()> {
        self.with(|state| {
            change(state);
            Ok(())
        })
    }

    fn with_slot<T>(&self, action: impl FnOnce(&mut Option<State>) -> PyResult<T>) -> PyResult<T> {
        match self.state.try_lock() {
            Ok(mut slot) => action(&mut slot),
            Err(TryLockError::WouldBlock) => Err(PyRuntimeError::new_err("the solver is busy")),
            Err(TryLockError::Poisoned(_)) => Err(PyRuntimeError::new_err("the solver has failed")),
        }
    }
}

#[pymethods]
impl Solver {
    /// Takes anything, so that a subclass is free to choose the arguments of its `__init__`.
    #[new]
    #[pyo3(signature = (*_args, **_kwargs), text_signature = "(bootstrap_with=None, \
        use_timer=False, incr=False, with_proof=False, warm_start=False, *, name=None, config=None, \
        settings=None, proof_file=None, proof_format='drat', binary_proof=False)")]
    fn new(_args: &Bound<PyTuple>, _kwargs: Option<&Bound<PyDict>>) -> Self {
        Self::default()
    }

    #[pyo3(signature = (
        bootstrap_with=None, use_timer=false, incr=false, with_proof=false, warm_start=false, *,
        name=None, config=None, settings=None, proof_file=None, proof_format="drat", binary_proof=false
    ))]
    #[expect(clippy::too_many_arguments, unused_variables, reason = "PySAT's programs pass them")]
    fn __init__(
        &self,
        py: Python,
        bootstrap_with: Option<&Bound<PyAny>>,
        #[pyo3(from_py_with = convert::truth)] use_timer: bool,
        #[pyo3(from_py_with = convert::truth)] incr: bool,
        #[pyo3(from_py_with = convert::truth)] with_proof: bool,
        #[pyo3(from_py_with = convert::truth)] warm_start: bool,
        name: Option<&str>,
        config: Option<PathBuf>,
        settings: Option<&Bound<PyMapping>>,
        proof_file: Option<PathBuf>,
        proof_format: &str,
        binary_proof: bool,
    ) -> PyResult<()> {
        let mut state = State::new(bisat::Solver::new(&convert::config(config, settings)?));
        state.solver.set_interrupter(self.interrupter.clone());
        if use_timer {
            state.timer = Timer::running(py)?;
        }
        let format = proofs::format(proof_format, binary_proof)?;
        state.proof = proofs::start(&mut state.solver, format, with_proof, proof_file)?;
        self.with_slot(|slot| Ok(slot.replace(state)))?;
        bootstrap_with.map_or(Ok(()), |formula| self.add_clauses(formula))
    }

    /// From now on budgets hold until they are changed, and a model until the next query.
    fn _use_pysat_lifetimes(&self) -> PyResult<()> {
        self.update(|state| state.has_pysat_lifetimes = true)
    }

    fn __enter__(this: Py<Self>) -> Py<Self> {
        this
    }

    #[pyo3(signature = (*_exception))]
    fn __exit__(&self, _exception: &Bound<PyTuple>) -> PyResult<()> {
        self.delete()
    }

    /// Ends any proof, and frees the solver's memory.
    fn delete(&self) -> PyResult<()> {
        let state = self.with_slot(|slot| Ok(slot.take()))?;
        state.map_or(Ok(()), |mut state| proofs::finish(&mut state))
    }

    /// A callback or a propagator may refer to its solver. One that is busy is in use, and so is no garbage.
    fn __traverse__(&self, visit: PyVisit) -> Result<(), PyTraverseError> {
        let Ok(slot) = self.state.try_lock() else { return Ok(()) };
        self.connected().iter().try_for_each(|link| visit.call(&link.object))?;
        slot.iter().flat_map(|state| state.callbacks.objects()).try_for_each(|it| visit.call(it))
    }

    fn __clear__(&self) -> PyResult<()> {
        self.delete()
    }
}
