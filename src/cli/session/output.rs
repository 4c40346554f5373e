//! Standard output of a run, and the words it ends with if it is cut short.

use std::io::{self, BufWriter, Stdout, Write};

/// Buffered standard output.
pub struct Output {
    writer: BufWriter<Stdout>,
    /// The text and the exit status; `None` once the command has returned.
    ending: Option<(String, u8)>,
}

impl Output {
    pub(super) fn new((text, status): (&str, u8)) -> Self {
        let writer = BufWriter::with_capacity(1 << 16, io::stdout());
        Self { writer, ending: Some((text.into(), status)) }
    }

    /// From now on, a run that is cut short prints `text` and exits with `status`.
    pub fn set_ending(&mut self, text: impl Into<String>, status: u8) {
        self.ending = Some((text.into(), status));
    }

    pub(super) fn print(
        &mut self,
        write: impl FnOnce(&mut Self) -> io::Result<()>,
    ) -> io::Result<()> {
        write(self)?;
        self.flush()
    }

    /// The command has returned, and needs no ending.
    pub(super) fn close(&mut self) {
        self.ending = None;
    }

    /// Prints the ending, if one is still needed, and gives its exit status. That holds even if
    /// nobody reads the ending.
    pub(super) fn end(&mut self) -> io::Result<Option<u8>> {
        let Some((text, status)) = self.ending.take() else { return Ok(None) };
        match self.print(|out| out.write_all(text.as_bytes())) {
            Err(cause) if cause.kind() != io::ErrorKind::BrokenPipe => Err(cause),
            _ => Ok(Some(status)),
        }
    }
}

impl Write for Output {
    #[inline]
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.writer.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.writer.flush()
    }
}
