//! What the reader has to say about a file, and where.

/// A remark on one line of a file. It prints as `file:line: message`.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{name}:{line}: {message}")]
#[non_exhaustive]
pub struct Diagnostic {
    /// The name of the file.
    pub name: String,
    /// The line, counted from 1.
    pub line: u64,
    /// The cause, in words.
    pub message: String,
}

/// Why a file could not be read.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The bytes could not be had.
    #[error(transparent)]
    Input(#[from] crate::input::Error),
    /// The text is not DIMACS or one of its incremental dialects.
    #[error(transparent)]
    Malformed(Diagnostic),
    /// The file seems to lack its end. [`Reader::force`](super::Reader::force) accepts it.
    #[error(transparent)]
    CutShort(Diagnostic),
}
