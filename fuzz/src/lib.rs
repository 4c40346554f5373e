//! What the fuzz targets share.

use std::io::{self, Cursor, Read};

use bisat::input::{Error, Input};

/// A few compressed bytes can stand for gigabytes, and reading those is no fault.
pub const MAX_LENGTH: u64 = 1 << 16;

/// The start of what `bytes` decompress to, delivered at most `step` bytes at a time.
pub fn input(bytes: &[u8], step: u64) -> Result<Input, Error> {
    let source = Input::new("fuzz", Cursor::new(bytes.to_vec()))?.take(MAX_LENGTH);
    Input::new("fuzz", InSteps { source, step })
}

struct InSteps<R> {
    source: R,
    step: u64,
}

impl<R: Read> Read for InSteps<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.source.by_ref().take(self.step).read(buffer)
    }
}
