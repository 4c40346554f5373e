//! The files that `bmc` writes. All are made before the check starts, so that a wrong path costs no
//! time and no waveform of an earlier run is taken for this one's.

use std::fs::File;
use std::io::{self, BufWriter, Write};
use std::path::Path;

use crate::bmc::{Property, Witness};
use crate::cli::named::Named;
use crate::design::{Design, Finding};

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
