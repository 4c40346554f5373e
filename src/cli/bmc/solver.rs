//! The solver as the checker sees it here: under the limits of the session, and with a copy of all
//! it is told going to `--dump`.

use std::fs::File;
use std::io;
use std::path::Path;

use bisat_core::Solver;

use crate::bmc::{Backend, BackendError};
use crate::cli::named::Named;
use crate::cli::session::Session;
use crate::dimacs::Writer;

pub struct SessionSolver<'a> {
    solver: &'a mut Solver,
    session: &'a Session<'a>,
    dump: Option<Named<'a, Writer<File>>>,
}

impl<'a> SessionSolver<'a> {
    pub fn new(
        solver: &'a mut Solver,
        session: &'a Session<'a>,
        dump: Option<&'a Path>,
    ) -> io::Result<Self> {
        Ok(Self { solver, session, dump: Named::create(dump, Writer::new)? })
    }

    pub fn flush(&mut self) -> io::Result<()> {
        self.dump(Writer::flush)
    }

    fn dump(&mut self, write: impl FnOnce(&mut Writer<File>) -> io::Result<()>) -> io::Result<()> {
        self.dump.as_mut().map_or(Ok(()), |dump| dump.with(write))
    }
}

impl Backend for SessionSolver<'_> {
    fn add_clause(&mut self, clause: &[i32]) -> Result<(), BackendError> {
        self.dump(|dump| dump.clause(clause))?;
        Backend::add_clause(self.solver, clause)
    }

    fn solve(&mut self, assumptions: &[i32]) -> Result<Option<bool>, BackendError> {
        // Flushed first, so that the file has the query even if it never returns.
        self.dump(|dump| dump.query(assumptions).and_then(|()| dump.flush()))?;
        self.session.before_query(self.solver);
        Backend::solve(self.solver, assumptions)
    }

    fn value(&self, literal: i32) -> bool {
        Backend::value(self.solver, literal)
    }

    fn fixed(&self, literal: i32) -> Option<bool> {
        self.solver.fixed(literal)
    }

    fn ticks(&self) -> u64 {
        Backend::ticks(self.solver)
    }

    fn freeze(&mut self, literal: i32) {
        self.solver.freeze(literal);
    }

    fn thaw(&mut self, literal: i32) {
        self.solver.thaw(literal);
    }
}
