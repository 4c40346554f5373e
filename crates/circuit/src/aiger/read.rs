//! Takes a model from a file or a stream. Only the ASCII form is decoded as text, since that would
//! damage the gates of the binary form.

use std::path::Path;

use super::error::ParseError;
use super::model::Model;
use super::parse::parse;
use crate::input::{self, Input};

/// Why a file gave no model.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The file could not be opened, decompressed or decoded.
    #[error(transparent)]
    Input(#[from] input::Error),
    /// The file is not a well-formed model.
    #[error("{name}: {fault}")]
    #[non_exhaustive]
    Malformed {
        /// The name of the file.
        name: String,
        /// What is wrong, and where.
        fault: ParseError,
    },
}

/// Reads the model in a file, which may be compressed, or on standard input if the path is `-`.
pub fn open(path: impl AsRef<Path>) -> Result<Model, Error> {
    read(Input::open(path)?)
}

/// Reads a model from all that is left of an input.
pub fn read(input: Input) -> Result<Model, Error> {
    read_with(input, parse)
}

/// Gives all that is left of an input to a parser.
pub(crate) fn read_with<T>(
    mut input: Input,
    parse: impl FnOnce(&[u8]) -> Result<T, ParseError>,
) -> Result<T, Error> {
    if !input.starts_with(b"aig")? {
        input = input.into_text()?;
    }
    let name = input.name().to_owned();
    parse(&input.into_bytes()?).map_err(|fault| Error::Malformed { name, fault })
}
