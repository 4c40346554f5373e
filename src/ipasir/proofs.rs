//! The proofs of `include/bisat.h`.

use std::ffi::{c_char, c_int};
use std::path::Path;

use bisat_core::{ProofFormat, Solver};

use super::extensions::read;
use super::instance::{Fault, Handle};
use crate::proof_file::ProofFile;

const FORMATS: [(&str, ProofFormat); 5] = [
    ("drat", ProofFormat::Drat),
    ("binary-drat", ProofFormat::BinaryDrat),
    ("lrat", ProofFormat::Lrat),
    ("binary-lrat", ProofFormat::BinaryLrat),
    ("idrup", ProofFormat::Idrup),
];

#[unsafe(no_mangle)]
unsafe extern "C" fn bisat_set_proof(
    handle: Handle<'_>,
    path: *const c_char,
    format: *const c_char,
) -> c_int {
    // SAFETY: the client passes C strings.
    let (path, format) = unsafe { (read(path), read(format)) };
    let start = |solver: &mut Solver| start(solver, Path::new(path?), format?);
    handle.and_then(|instance| instance.try_visit("bisat_set_proof", start)).is_some().into()
}

#[unsafe(no_mangle)]
extern "C" fn bisat_flush_proof(handle: Handle<'_>) -> c_int {
    let flush = |solver: &mut Solver| Ok(solver.flush_proof()?);
    handle.and_then(|instance| instance.try_visit("bisat_flush_proof", flush)).is_some().into()
}

#[unsafe(no_mangle)]
extern "C" fn bisat_limit_variables(handle: Handle<'_>, largest: i32) {
    if let Some(instance) = handle {
        instance.visit(|solver| solver.limit_variables(largest));
    }
}

fn start(solver: &mut Solver, path: &Path, name: &str) -> Result<(), Fault> {
    let Some((_, format)) = FORMATS.into_iter().find(|format| format.0 == name) else {
        let names = FORMATS.map(|format| format.0).join(", ");
        return Err(format!("there is no format `{name}`; the formats are {names}").into());
    };
    // Tried without the file first, so that a call that is refused empties none.
    solver.set_proof(format, Box::new(std::io::sink()))?;
    Ok(solver.set_proof(format, Box::new(ProofFile::create(path)?))?)
}
