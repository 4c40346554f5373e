//! The files that `bmc` writes. All are made before the check starts, so that a wrong path costs no
//! time and no waveform of an earlier run is taken for this one's.

use std::fs::File;
use std::io::{self, BufWriter, Write};
use std::path::Path;

use crate::bmc::{Property, Witness};
use crate::design::{Design, Finding};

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

fn name(path: &Path, cause: &io::Error) -> io::Error {
    io::Error::new(cause.kind(), format!("cannot write {}: {cause}", path.display()))
}

/// The files of `--witness` and `--vcd`.
pub struct WitnessFiles<'a> {
    witnesses: Option<Named<'a, File>>,
    waveform: Option<Named<'a, File>>,
}

impl<'a> WitnessFiles<'a> {
    pub fn create(witnesses: Option<&'a Path>, waveform: Option<&'a Path>) -> io::Result<Self> {
        Ok(Self {
            witnesses: Named::create(witnesses, Ok)?,
            waveform: Named::create(waveform, Ok)?,
        })
    }

    pub fn write(&mut self, design: &Design, witness: &Witness) -> io::Result<()> {
        if let Some(witnesses) = &mut self.witnesses {
            witnesses.with(|file| file.write_all(witness.answer(design).as_bytes()))?;
        }
        if let Some(mut waveform) = self.waveform.take() {
            waveform.with(|file| witness.draw(design, BufWriter::new(file)))?;
        }
        Ok(())
    }

    /// Says in the witness format that these properties have neither a witness nor a proof.
    pub fn write_unknown(
        &mut self,
        design: &Design,
        properties: impl Iterator<Item = Property>,
    ) -> io::Result<()> {
        let Some(witnesses) = &mut self.witnesses else { return Ok(()) };
        let text: String = properties
            .map(|property| design.answer(&property.to_string(), Finding::Open))
            .collect();
        witnesses.with(|file| file.write_all(text.as_bytes()))
    }
}
