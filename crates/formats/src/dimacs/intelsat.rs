//! What sets the files of IntelSAT apart from DIMACS, which they look like until their first query
//! or hint.
//!
//! IntelSAT reads a line up to its first 0, and its dumps end a line in `0 0` if the caller closed
//! the clause with a 0 of its own. In DIMACS that second 0 is the empty clause. IntelSAT also takes
//! the counts of the header for hints. Where the two readings differ before the file has shown
//! which it is, the reader looks ahead. That delays no answer, since it stops at the first query.

use super::Error;
use super::lexer::Lexer;

/// The word that starts a query.
pub(super) const QUERY: &[u8] = b"s";

/// How many arguments follow `word`, if it starts a setting or a search hint.
pub(super) fn hint_arguments(word: &[u8]) -> Option<usize> {
    match word {
        b"r" | b"ot" | b"lb" | b"lf" => Some(2),
        b"oc" | b"ll" | b"lc" | b"b" | b"n" => Some(1),
        _ => None,
    }
}

/// Whether the next word that is no number is one of IntelSAT's.
pub(super) fn shows_ahead(lexer: &mut Lexer) -> bool {
    lexer.peek_keyword().is_some_and(|word| word == QUERY || hint_arguments(&word).is_some())
}

/// Passes over the numbers after the first 0 of a line, and tells whether a literal was among them.
pub(super) fn skip_tail(lexer: &mut Lexer) -> Result<bool, Error> {
    let mut has_literal = false;
    while lexer.has_number_in_line()? {
        has_literal |= lexer.number_in_line()? != 0;
    }
    Ok(has_literal)
}
