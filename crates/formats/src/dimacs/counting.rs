//! Formulas to count: DIMACS, with comments that say which variables are shown.
//!
//! The Model Counting Competition writes `c p show 1 2 0`, and older files `c ind 1 2 0`. There may
//! be any number of both, anywhere. A file with weights is refused, since its count is another.

use super::lexer::Lexer;
use super::{Command, Error, Reader};

pub(super) const WEIGHTED: &str = "this is a weighted formula, which bisat does not count";

/// The most variables of a formula without a projection, used or not.
const MOST_VARIABLES: i32 = 1 << 24;

/// The variables that a formula's models are counted over.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Shown {
    /// In rising order.
    pub variables: Vec<i32>,
    /// The file has named them. Otherwise they are all from 1 to the largest, declared or used.
    pub is_projection: bool,
}

/// What the comments have said so far.
#[derive(Default)]
pub(super) struct Annotations {
    shown: Option<Vec<i32>>,
}

impl Annotations {
    /// Reads as much of a comment as has a meaning. The lexer is just past its `c`.
    pub(super) fn read(&mut self, lexer: &mut Lexer) -> Result<(), Error> {
        let mut next_word = || lexer.next_word_in_line().map(|_| lexer.word().to_ascii_lowercase());
        let (first, second) = (next_word()?, next_word()?);
        match (&first[..], &second[..]) {
            (b"p", b"weight") | (b"t", b"wmc" | b"pwmc" | b"wpmc") => {
                Err(lexer.malformed(WEIGHTED))
            }
            (b"p", b"show") => lexer.next_word_in_line().and_then(|_| self.read_variables(lexer)),
            // Prose may start with this word too.
            (b"ind", [b'0'..=b'9' | b'-' | b'+', ..]) => self.read_variables(lexer),
            _ => Ok(()),
        }
    }

    /// From the lexer's word to the end of the line.
    fn read_variables(&mut self, lexer: &mut Lexer) -> Result<(), Error> {
        let shown = self.shown.get_or_insert_default();
        while !lexer.word().is_empty() {
            match lexer.word_as_literal()? {
                Some(0) => {}
                Some(variable @ 1..) => shown.push(variable),
                _ => {
                    let found = lexer.quoted_word();
                    return Err(
                        lexer.malformed(format!("expected a variable to show, found {found}"))
                    );
                }
            }
            lexer.next_word_in_line()?;
        }
        Ok(())
    }
}

impl Reader {
    /// Reads a whole file as a formula to count, and hands each clause to `add`. Call it before
    /// anything else is read. A file with queries or scopes is an error.
    ///
    /// ```
    /// # use bisat_formats as bisat;
    /// use bisat::dimacs::{Error, Reader};
    /// use bisat::input::Input;
    ///
    /// let text = b"p cnf 3 1\nc p show 3 1 0\n1 -2 0\n";
    /// let mut reader = Reader::new(Input::new("example", &text[..])?)?;
    /// let shown = reader.read_for_counting(|_clause| Ok::<(), Error>(()))?;
    /// assert_eq!(shown.variables, [1, 3]);
    /// # Ok::<(), Error>(())
    /// ```
    pub fn read_for_counting<E: From<Error>>(
        &mut self,
        mut add: impl FnMut(&[i32]) -> Result<(), E>,
    ) -> Result<Shown, E> {
        self.lexer.annotations = Some(Annotations::default());
        let mut largest = 0;
        while let Some(command) = self.next_command()? {
            if let Command::Clause(clause) = command {
                largest = clause.iter().fold(largest, |largest, lit| lit.abs().max(largest));
                add(clause)?;
            } else if self.is_incremental()? {
                let cause = "this file has queries or scopes, and only one formula can be counted";
                return Err(self.lexer.malformed(cause).into());
            }
        }
        let largest = largest.max(self.declared_variables().unwrap_or(0));
        match self.lexer.annotations.take().and_then(|annotations| annotations.shown) {
            Some(mut variables) => {
                variables.sort_unstable();
                variables.dedup();
                Ok(Shown { variables, is_projection: true })
            }
            None if largest > MOST_VARIABLES => {
                let cause = format!(
                    "the formula has {largest} variables; without `c p show` lines the limit is \
                     {MOST_VARIABLES}"
                );
                Err(self.lexer.malformed(cause).into())
            }
            None => Ok(Shown { variables: (1..=largest).collect(), is_projection: false }),
        }
    }
}
