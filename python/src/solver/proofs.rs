//! Proofs: kept in memory as PySAT has them, or written to a file.

use std::fs::File;
use std::io::{self, Write};
use std::path::PathBuf;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use bisat::ProofFormat;
use pyo3::prelude::*;

use super::Solver;
use crate::convert::{solver_error, value_error};
use crate::state::State;

#[derive(Clone, Default)]
pub struct KeptProof(Arc<Mutex<Vec<u8>>>);

impl KeptProof {
    fn bytes(&self) -> MutexGuard<'_, Vec<u8>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Write for KeptProof {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.bytes().try_reserve(bytes.len())?;
        self.bytes().write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

pub fn format(name: &str, is_binary: bool) -> PyResult<ProofFormat> {
    match (name, is_binary) {
        ("drat", false) => Ok(ProofFormat::Drat),
        ("drat", true) => Ok(ProofFormat::BinaryDrat),
        ("lrat", false) => Ok(ProofFormat::Lrat),
        ("lrat", true) => Ok(ProofFormat::BinaryLrat),
        ("idrup", false) => Ok(ProofFormat::Idrup),
        ("idrup", true) => Err(value_error("IDRUP has no binary form")),
        _ => Err(value_error(format_args!(
            "{name:?} is no proof format: expected drat, lrat or idrup"
        ))),
    }
}

/// Returns the proof if it is to be kept in memory.
pub fn start(
    solver: &mut bisat::Solver,
    format: ProofFormat,
    is_kept: bool,
    file: Option<PathBuf>,
) -> PyResult<Option<KeptProof>> {
    let (sink, kept): (Box<dyn Write + Send>, _) = match file {
        Some(_) if is_kept => return Err(value_error("give with_proof or proof_file, not both")),
        Some(path) => {
            let named = |error: io::Error| {
                io::Error::new(error.kind(), format!("{}: {error}", path.display()))
            };
            (Box::new(File::create(&path).map_err(named)?), None)
        }
        None if matches!(format, ProofFormat::BinaryDrat | ProofFormat::BinaryLrat) => {
            return Err(value_error("a binary proof needs a proof_file"));
        }
        None if is_kept => {
            let kept = KeptProof::default();
            (Box::new(kept.clone()), Some(kept))
        }
        None => return Ok(None),
    };
    solver.set_proof(format, sink).map_err(solver_error)?;
    Ok(kept)
}

pub fn finish(state: &mut State) -> PyResult<()> {
    state.solver.flush_proof().map_err(solver_error)
}

#[pymethods]
impl Solver {
    /// Promises that no later clause or assumption has a variable beyond `largest` and beyond those
    /// so far. Under DRAT and LRAT, techniques that define variables stand down without it.
    #[pyo3(signature = (largest=0))]
    fn limit_variables(&self, largest: i32) -> PyResult<()> {
        self.update(|state| {
            let largest = largest.max(state.max_variable());
            state.solver.limit_variables(largest);
        })
    }

    /// The lines of the proof so far, or None without `with_proof`.
    fn get_proof(&self, py: Python) -> PyResult<Option<Vec<String>>> {
        self.with(|state| {
            let Some(proof) = state.proof.clone() else { return Ok(None) };
            state.catch_up(py)?;
            finish(state)?;
            Ok(Some(String::from_utf8_lossy(&proof.bytes()).lines().map(String::from).collect()))
        })
    }
}
