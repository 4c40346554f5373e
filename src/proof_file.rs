//! The file that takes a proof, for the command and for C.

use std::fs::File;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

/// Puts its path in its errors, which reach the user through the solver.
pub struct ProofFile {
    file: File,
    path: PathBuf,
}

impl ProofFile {
    pub fn create(path: &Path) -> Result<Self, String> {
        let file = File::create(path)
            .map_err(|cause| format!("{}: cannot create the proof: {cause}", path.display()))?;
        Ok(Self { file, path: path.to_owned() })
    }
}

impl Write for ProofFile {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let path = self.path.display();
        self.file
            .write(bytes)
            .map_err(|cause| io::Error::new(cause.kind(), format!("{path}: {cause}")))
    }

    fn flush(&mut self) -> io::Result<()> {
        self.file.flush()
    }
}
