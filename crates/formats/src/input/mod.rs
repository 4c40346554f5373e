//! Opens files as people really have them.
//!
//! Every reader takes its bytes from an [`Input`], which undoes compression, known by content
//! and never by name. [`Input::into_text`] also undoes what editors do to text: byte-order marks,
//! UTF-16 and line endings. No layer waits for more bytes than it needs, so a line written to a
//! pipe can be read before the next one exists.

mod background;
mod compression;
mod lookahead;
mod text;
mod zstd;

use std::fs::File;
use std::io::{self, BufRead, Read};
use std::path::Path;

use lookahead::{Lookahead, Source};

/// A file that could not be opened, decompressed or decoded.
#[derive(Debug, thiserror::Error)]
#[error("{name}: {cause}")]
#[non_exhaustive]
pub struct Error {
    /// The name of the file.
    pub name: String,
    /// What went wrong.
    pub cause: io::Error,
}

impl Error {
    /// The failure `cause` of the file that messages call `name`.
    pub fn new(name: &str, cause: io::Error) -> Self {
        Self { name: name.to_owned(), cause }
    }

    /// Whether reading ended because the `stop` of [`Input::open_until`] asked for it.
    pub fn is_stop(&self) -> bool {
        self.cause.get_ref().is_some_and(|cause| cause.is::<background::Stopped>())
    }

    /// Whether a compressed stream ended before its end.
    pub fn is_truncation(&self) -> bool {
        self.cause.get_ref().is_some_and(|cause| cause.is::<compression::Truncated>())
    }
}

/// The decompressed bytes of a file, a pipe or any other reader.
///
/// ```
/// # use bisat_formats as bisat;
/// use bisat::input::Input;
///
/// let input = Input::new("memory", &b"\xEF\xBB\xBFone\r\ntwo\r"[..])?;
/// assert_eq!(input.into_string()?, "one\ntwo\n");
/// # Ok::<(), bisat::input::Error>(())
/// ```
pub struct Input {
    name: String,
    bytes: Lookahead,
}

impl Input {
    /// Opens a file, or standard input if the path is `-`.
    pub fn open(path: impl AsRef<Path>) -> Result<Self, Error> {
        let path = path.as_ref();
        Self::layer(name_of(path), open_decompressed(path))
    }

    /// Like [`open`](Self::open), but a read fails soon after `stop` returns true, even on a
    /// silent pipe; [`Error::is_stop`] tells that failure from others. A thread opens, reads and
    /// decompresses the file, so a failure to open it shows at the first read.
    pub fn open_until(
        path: impl AsRef<Path>,
        stop: impl Fn() -> bool + Send + 'static,
    ) -> Result<Self, Error> {
        let path = path.as_ref().to_owned();
        Self::layer(name_of(&path), background::spawn(move || open_decompressed(&path), stop))
    }

    /// Reads from `source`, which messages will call `name`.
    pub fn new(name: &str, source: impl Read + Send + 'static) -> Result<Self, Error> {
        Self::layer(name.to_owned(), compression::undo(Box::new(source)))
    }

    /// The name to use in messages.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// Whether the unread bytes start with `prefix`. Consumes nothing.
    pub fn starts_with(&mut self, prefix: &[u8]) -> Result<bool, Error> {
        self.bytes.starts_with(prefix).map_err(|cause| Error::new(&self.name, cause))
    }

    /// Reads the rest as text: without a byte-order mark, UTF-16 turned into UTF-8, and every
    /// line ending turned into `\n`. Other bytes pass, so a comment may be in any code page.
    pub fn into_text(self) -> Result<Self, Error> {
        Self::layer(self.name, text::decode(self.bytes))
    }

    /// Reads the rest as [text](Self::into_text) in which `#` starts a comment, as in TOML.
    /// Bytes that are not UTF-8 are replaced in a comment and refused anywhere else.
    pub fn into_string(self) -> Result<String, Error> {
        text::decode(self.bytes)
            .and_then(text::read_to_string)
            .map_err(|cause| Error::new(&self.name, cause))
    }

    /// Reads the rest into memory.
    pub fn into_bytes(mut self) -> Result<Vec<u8>, Error> {
        let mut bytes = Vec::new();
        self.read_to_end(&mut bytes).map_err(|cause| Error::new(&self.name, cause))?;
        Ok(bytes)
    }

    /// From here on the bytes are kept in memory, until [`rewind`](Self::rewind).
    pub(crate) fn mark(&mut self) {
        self.bytes.mark();
    }

    /// Reads again from the mark, up to and including the `failure` that has ended the first pass.
    pub(crate) fn rewind(&mut self, failure: Option<Error>) {
        self.bytes.rewind(failure.map(|failure| failure.cause));
    }

    fn layer(name: String, source: io::Result<Source>) -> Result<Self, Error> {
        match source {
            Ok(source) => Ok(Self { name, bytes: Lookahead::new(source) }),
            Err(cause) => Err(Error { name, cause }),
        }
    }
}

impl Read for Input {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.bytes.read(buffer)
    }
}

impl BufRead for Input {
    #[inline]
    fn fill_buf(&mut self) -> io::Result<&[u8]> {
        self.bytes.fill_buf()
    }

    #[inline]
    fn consume(&mut self, count: usize) {
        self.bytes.consume(count);
    }
}

/// Opens a TOML file and reads it with [`Input::into_string`].
pub fn read_to_string(path: impl AsRef<Path>) -> Result<String, Error> {
    Input::open(path)?.into_string()
}

fn is_stdin(path: &Path) -> bool {
    path == Path::new("-")
}

fn name_of(path: &Path) -> String {
    if is_stdin(path) { "<stdin>".to_owned() } else { path.display().to_string() }
}

fn open_decompressed(path: &Path) -> io::Result<Source> {
    let source: Source =
        if is_stdin(path) { Box::new(io::stdin()) } else { Box::new(File::open(path)?) };
    compression::undo(source)
}
