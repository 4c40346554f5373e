//! Word-level models in the BTOR2 format (Niemetz, Preiner, Wolf and Biere, 2018).
//!
//! A file is parsed and its sorts are checked. Then each word becomes its bits and each array a
//! bank of registers, which gives an ordinary [`Model`](crate::aiger::Model).
//!
//! ```
//! # use bisat_circuit as bisat;
//! let text = "1 sort bitvec 4\n2 state 1 count\n3 inc 1 2\n4 next 1 2 3\n\
//!             5 sort bitvec 1\n6 redand 5 2\n7 bad 6 full\n";
//! let design = bisat::btor2::parse(text.as_bytes())?;
//! assert_eq!(design.model().latches().len(), 4);
//! # Ok::<(), bisat::aiger::ParseError>(())
//! ```

mod blast;
mod constant;
mod operator;
mod parse;
mod syntax;
#[cfg(test)]
mod tests;
mod witness;

pub(crate) use witness::Variables;

use crate::aiger::ParseError;
use crate::design::Design;

/// The most bits that one word or array may have.
pub const MAX_BITS: usize = 1 << 20;
/// The most bits and gates that a model may need, by an estimate that errs on the high side.
pub const MAX_SIZE: u64 = 1 << 28;

/// Reads a model from the text of a file.
///
/// # Errors
///
/// If the text is not a well-formed model, or the model is beyond [`MAX_BITS`] or [`MAX_SIZE`].
pub fn parse(text: &[u8]) -> Result<Design, ParseError> {
    parse_within(text, MAX_SIZE)
}

/// Like [`parse()`], with a lower limit in place of [`MAX_SIZE`].
///
/// # Errors
///
/// As for [`parse()`].
pub fn parse_within(text: &[u8], max_size: u64) -> Result<Design, ParseError> {
    blast::run(&parse::program(text, max_size.min(MAX_SIZE))?)
}

/// Whether a text that starts like this is BTOR2: with a comment, or with a sort.
pub(crate) fn is_start(text: &[u8]) -> bool {
    let mut words = text.split(u8::is_ascii_whitespace).filter(|word| !word.is_empty());
    words.next().is_some_and(|first| {
        first[0] == b';' || first[0].is_ascii_digit() && words.next() == Some(b"sort")
    })
}
