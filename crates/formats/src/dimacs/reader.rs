//! Turns the words of a file into clauses and queries, and judges how the file ends.

use std::path::Path;

use super::census::Census;
use super::dialect::{Dialect, Keyword};
use super::lexer::{Lexer, Stop};
use super::{Diagnostic, Error, skip};
use crate::input::Input;

/// One step of a problem. Its literals are neither 0 nor `i32::MIN`.
///
/// It is exhaustive on purpose: to skip an unknown item would be to solve another problem.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Item<'a> {
    /// A clause to add.
    Clause(&'a [i32]),
    /// A query under these assumptions.
    Query(&'a [i32]),
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Kind {
    Clause,
    Query,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Phase {
    Reading,
    /// No text is left, but a file without queries still owes its one.
    Ending,
    Ended,
}

/// Reads a problem in any dialect. A file without queries ends with one that assumes nothing.
///
/// ```
/// # use bisat_formats as bisat;
/// use bisat::dimacs::{Item, Reader};
/// use bisat::input::Input;
///
/// let mut reader = Reader::new(Input::new("example", &b"p cnf 2 1\n1 -2 0\n"[..])?)?;
/// assert_eq!(reader.next_item()?, Some(Item::Clause(&[1, -2])));
/// assert_eq!(reader.next_item()?, Some(Item::Query(&[])));
/// assert_eq!(reader.next_item()?, None);
/// # Ok::<(), bisat::dimacs::Error>(())
/// ```
pub struct Reader {
    lexer: Lexer,
    dialect: Dialect,
    census: Census,
    phase: Phase,
    literals: Vec<i32>,
    /// An item that was read ahead.
    pending: Option<Kind>,
    warnings: Vec<Diagnostic>,
    warned_of_hints: bool,
    force: bool,
}

impl Reader {
    /// Opens a file, or standard input if the path is `-`.
    pub fn open(path: impl AsRef<Path>) -> Result<Self, Error> {
        Self::new(Input::open(path)?)
    }

    /// Reads from `input`, decoding it as text.
    pub fn new(input: Input) -> Result<Self, Error> {
        Ok(Self {
            lexer: Lexer::new(input)?,
            dialect: Dialect::Undeclared,
            census: Census::default(),
            phase: Phase::Reading,
            literals: Vec::new(),
            pending: None,
            warnings: Vec::new(),
            warned_of_hints: false,
            force: false,
        })
    }

    /// With `force`, a file that looks cut short gets a warning instead of [`Error::CutShort`].
    #[must_use]
    pub fn force(self, force: bool) -> Self {
        Self { force, ..self }
    }

    /// The next clause or query; `None` at the end of the file, and after an error.
    #[inline]
    pub fn next_item(&mut self) -> Result<Option<Item<'_>>, Error> {
        Ok(self.next_kind()?.map(|kind| match kind {
            Kind::Clause => Item::Clause(&self.literals),
            Kind::Query => Item::Query(&self.literals),
        }))
    }

    /// The warnings since the last call. A file gets a handful at most.
    pub fn take_warnings(&mut self) -> Vec<Diagnostic> {
        std::mem::take(&mut self.warnings)
    }

    /// The number of variables in the `p cnf` header, once that is read.
    pub fn declared_variables(&self) -> Option<i32> {
        self.census.declared_variables()
    }

    /// Whether the file is known to be in an incremental dialect. It reads up to the first item if
    /// need be, which settles that for all but IntelSAT's: that one shows at its first query.
    pub fn is_incremental(&mut self) -> Result<bool, Error> {
        if self.census.is_empty() {
            self.pending = self.next_kind()?;
        }
        let declared = matches!(self.dialect, Dialect::Inccnf | Dialect::Interactions);
        Ok(declared || self.census.has_queries())
    }

    /// Places `message` at the line on which the last item ended.
    pub fn diagnostic(&self, message: impl Into<String>) -> Diagnostic {
        self.lexer.diagnostic(message)
    }

    #[inline]
    fn next_kind(&mut self) -> Result<Option<Kind>, Error> {
        match self.pending.take() {
            None => self.advance().inspect_err(|_| self.phase = Phase::Ended),
            pending => Ok(pending),
        }
    }

    fn advance(&mut self) -> Result<Option<Kind>, Error> {
        while self.phase == Phase::Reading {
            self.literals.clear();
            match self.statement() {
                Ok(Some(kind)) => return Ok(Some(self.count(kind))),
                Ok(None) => {}
                // Whatever was being read is certainly incomplete, so it is dropped.
                Err(Error::Input(error)) if error.is_truncation() => {
                    self.phase = Phase::Ending;
                    self.cut_short(&error.cause.to_string())?;
                }
                Err(error) => return Err(error),
            }
        }
        if self.phase == Phase::Ended { Ok(None) } else { self.finish() }
    }

    /// Reads a clause, a query, or something that is neither.
    fn statement(&mut self) -> Result<Option<Kind>, Error> {
        match self.lexer.literals(&mut self.literals)? {
            Stop::Word if self.literals.is_empty() => self.keyword_statement(),
            Stop::End if self.literals.is_empty() => {
                self.phase = Phase::Ending;
                Ok(None)
            }
            stop => self.close(Kind::Clause, stop).map(Some),
        }
    }

    fn keyword_statement(&mut self) -> Result<Option<Kind>, Error> {
        match self.dialect.keyword(&self.lexer)? {
            Keyword::Clause => return self.list(Kind::Clause).map(Some),
            Keyword::Query => return self.list(Kind::Query).map(Some),
            Keyword::LineQuery => return self.line_query().map(Some),
            Keyword::Header => self.header()?,
            Keyword::Status => skip::status(&mut self.lexer)?,
            Keyword::Conclusion => {
                if skip::conclusion(&mut self.lexer)? == Stop::End {
                    self.cut_short("the last answer does not end with 0")?;
                }
            }
            Keyword::Hint(arguments) => {
                skip::hint(&mut self.lexer, arguments)?;
                if !std::mem::replace(&mut self.warned_of_hints, true) {
                    self.warn("IntelSAT's settings and search hints are ignored");
                }
            }
            Keyword::Trailer => skip::trailer(&mut self.lexer)?,
        }
        Ok(None)
    }

    fn header(&mut self) -> Result<(), Error> {
        let (dialect, declared) = Dialect::read_header(&mut self.lexer)?;
        if self.dialect != Dialect::Undeclared || !self.census.is_empty() {
            return Err(self.lexer.malformed("a file has one header, before its clauses"));
        }
        (self.dialect, self.census) = (dialect, Census::new(declared));
        Ok(())
    }

    fn list(&mut self, kind: Kind) -> Result<Kind, Error> {
        let stop = self.lexer.literals(&mut self.literals)?;
        self.close(kind, stop)
    }

    fn line_query(&mut self) -> Result<Kind, Error> {
        let line = self.lexer.word_line();
        let kind = self.list(Kind::Query)?;
        if self.lexer.word_line() > line {
            let diagnostic = self.diagnostic("the `s` line does not end with 0");
            return Err(Error::Malformed(Diagnostic { line, ..diagnostic }));
        }
        Ok(kind)
    }

    /// Accepts the literals read as a clause or query, if `stop` may end one.
    fn close(&mut self, kind: Kind, stop: Stop) -> Result<Kind, Error> {
        const OPEN_CLAUSE: &str = "the last clause does not end with 0";
        let stop = match (stop, self.lexer.word()) {
            (Stop::Word, b"%") => skip::trailer(&mut self.lexer).map(|()| Stop::End)?,
            _ => stop,
        };
        match (stop, kind) {
            (Stop::Zero, _) => {}
            (Stop::Word, _) => return Err(self.dialect.interruption(&self.lexer)),
            (Stop::End, Kind::Clause) if self.census.awaits_last_clause() => self.warn(OPEN_CLAUSE),
            (Stop::End, Kind::Clause) => self.cut_short(OPEN_CLAUSE)?,
            (Stop::End, Kind::Query) => self.cut_short("the last query does not end with 0")?,
        }
        Ok(kind)
    }

    fn count(&mut self, kind: Kind) -> Kind {
        if kind == Kind::Query {
            self.census.query();
        } else if let Some(warning) = self.census.clause(&self.literals) {
            self.warn(warning);
        }
        kind
    }

    fn finish(&mut self) -> Result<Option<Kind>, Error> {
        self.phase = Phase::Ended;
        if self.dialect == Dialect::Undeclared && self.census.is_empty() {
            return Err(self.lexer.malformed("the file is empty: it has no header and no clause"));
        }
        if let Some(shortfall) = self.census.shortfall() {
            self.cut_short(&shortfall)?;
        }
        self.census.oddities().for_each(|oddity| self.warn(oddity));
        self.literals.clear();
        Ok((!self.census.has_queries()).then_some(Kind::Query))
    }

    fn cut_short(&mut self, reason: &str) -> Result<(), Error> {
        let diagnostic = self.diagnostic(format!("the file looks cut short: {reason}"));
        if !self.force {
            return Err(Error::CutShort(diagnostic));
        }
        self.warnings.push(diagnostic);
        Ok(())
    }

    fn warn(&mut self, message: impl Into<String>) {
        self.warnings.push(self.diagnostic(message));
    }
}
