//! Passes over the lines that add nothing to the problem.
//!
//! Each is checked for its shape all the same, so that no clause or constraint is lost to a line
//! that merely starts with the same word.

use super::Error;
use super::lexer::{Lexer, Stop};

/// The rest of a recorded `s` line.
pub(super) fn status(lexer: &mut Lexer) -> Result<(), Error> {
    lexer.next_word_in_line()?;
    if matches!(lexer.word(), b"SATISFIABLE" | b"UNSATISFIABLE" | b"UNKNOWN") {
        return Ok(());
    }
    let found = lexer.quoted_word();
    Err(lexer.malformed(format!("expected SATISFIABLE, UNSATISFIABLE or UNKNOWN, found {found}")))
}

/// The rest of a recorded model or set of failed assumptions, which may repeat its letter on
/// each line. Returns what ended it.
pub(super) fn conclusion(lexer: &mut Lexer) -> Result<Stop, Error> {
    let letter = lexer.word().to_owned();
    loop {
        match lexer.literals(&mut Vec::new())? {
            Stop::Word if lexer.word() == letter => {}
            Stop::Word => {
                let found = lexer.quoted_word();
                return Err(
                    lexer.malformed(format!("expected the 0 that ends the answer, found {found}"))
                );
            }
            stop => return Ok(stop),
        }
    }
}

/// The rest of an IntelSAT setting or hint. Other formats use `b` and `r` for constraints and
/// quantifiers, which have more arguments.
pub(super) fn hint(lexer: &mut Lexer, max_arguments: usize) -> Result<(), Error> {
    let found = lexer.quoted_word();
    for _ in 0..=max_arguments {
        if !lexer.next_argument()? {
            return Ok(());
        }
    }
    Err(lexer.malformed(format!("expected a literal, found {found}")))
}

/// The rest of a `push` or `pop` line. A count, as SMT-LIB has, must not pass for a literal.
pub(super) fn line_end(lexer: &mut Lexer) -> Result<(), Error> {
    let keyword = lexer.quoted_word();
    if lexer.next_argument()? {
        let found = lexer.quoted_word();
        return Err(lexer.malformed(format!("{keyword} ends its line, but {found} follows it")));
    }
    Ok(())
}

/// All that follows the `%` of a SATLIB file, which is a stray 0.
pub(super) fn trailer(lexer: &mut Lexer) -> Result<(), Error> {
    while lexer.next_word()? {
        if lexer.word() != b"0" {
            let found = lexer.quoted_word();
            return Err(lexer.malformed(format!("`%` ends the formula, but {found} follows it")));
        }
    }
    Ok(())
}
