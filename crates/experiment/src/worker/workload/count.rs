//! Counts the models of a formula, as `bisat count` does.

use std::path::Path;

use crate::bmc::{Backend, BackendError};
use crate::dimacs::Reader;
use crate::worker::session::Session;

pub fn run(path: &Path, mut session: &mut Session) -> Result<(), BackendError> {
    let shown = Reader::open(path)?.read_for_counting(|clause| session.add_clause(clause))?;
    session.count(&shown.variables)
}
