//! Output files whose errors say which file it was.

use std::fs::{self, File};
use std::io;
use std::path::Path;

/// A writer whose errors name its file.
pub struct Named<'a, W> {
    path: &'a Path,
    writer: W,
}

impl<'a, W> Named<'a, W> {
    /// Makes the file, if there is a path, and lets `start` wrap it.
    pub fn create(
        path: Option<&'a Path>,
        start: impl FnOnce(File) -> io::Result<W>,
    ) -> io::Result<Option<Self>> {
        let Some(path) = path else { return Ok(None) };
        let writer = File::create(path).and_then(start).map_err(|cause| name(path, &cause))?;
        Ok(Some(Self { path, writer }))
    }

    pub fn with(&mut self, write: impl FnOnce(&mut W) -> io::Result<()>) -> io::Result<()> {
        write(&mut self.writer).map_err(|cause| name(self.path, &cause))
    }
}

/// Writes a whole file.
pub fn write(path: &Path, text: &str) -> io::Result<()> {
    fs::write(path, text).map_err(|cause| name(path, &cause))
}

/// Whether a circuit that is written to this path is to be ASCII.
pub fn is_ascii_aiger(path: &Path) -> bool {
    path.extension().is_some_and(|end| end == "aag")
}

fn name(path: &Path, cause: &io::Error) -> io::Error {
    io::Error::new(cause.kind(), format!("cannot write {}: {cause}", path.display()))
}
