//! What is wrong with a malformed model, and where.

/// A fault in the text of a model.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("line {line}: {cause}")]
#[non_exhaustive]
pub struct ParseError {
    /// The line of the fault, from 1. The gates of a binary file count as part of one line.
    pub line: usize,
    /// The fault, in words.
    pub cause: String,
}

pub(super) type Parsed<T> = Result<T, ParseError>;

pub(super) fn fault<T>(line: usize, cause: impl Into<String>) -> Parsed<T> {
    Err(ParseError { line, cause: cause.into() })
}
