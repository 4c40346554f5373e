//! Turns the words of a file into clauses and queries, and judges how the file ends.

use std::path::Path;

use super::census::Census;
use super::dialect::{Dialect, Keyword};
use super::lexer::{Lexer, Stop};
use super::{Diagnostic, Error, intelsat, skip};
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
    /// Warnings that wait for the end of the file, since a query would make the header a hint.
    header_warnings: Vec<Diagnostic>,
    /// The warnings that a file gets only once, and has got.
    warned: Vec<&'static str>,
    /// Whether this is a file of IntelSAT, if that is known.
    is_intelsat: Option<bool>,
    /// The last thing read was a clause or query, whose line may go on.
    is_after_item: bool,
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
            header_warnings: Vec::new(),
            warned: Vec::new(),
            is_intelsat: None,
            is_after_item: false,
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
        Ok(self.dialect.is_incremental() || self.census.has_queries())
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
        if std::mem::take(&mut self.is_after_item) && self.lexer.has_number_in_line()? {
            return self.line_tail();
        }
        match self.lexer.literals(&mut self.literals)? {
            Stop::Word if self.literals.is_empty() => self.keyword_statement(),
            Stop::End if self.literals.is_empty() => {
                self.phase = Phase::Ending;
                Ok(None)
            }
            stop => self.close(Kind::Clause, stop).map(Some),
        }
    }

    /// Reads the numbers after a 0 on its line: more clauses, unless the file is IntelSAT's.
    fn line_tail(&mut self) -> Result<Option<Kind>, Error> {
        let is_intelsat = !self.dialect.is_incremental()
            && *self.is_intelsat.get_or_insert_with(|| intelsat::shows_ahead(&mut self.lexer));
        if is_intelsat {
            if intelsat::skip_tail(&mut self.lexer)? {
                self.warn_once("literals after the first 0 of a line are ignored, as by IntelSAT");
            }
            return Ok(None);
        }
        let kind = self.list(Kind::Clause)?;
        if self.literals.is_empty() {
            self.warn_once("the second 0 of `0 0` is read as the empty clause");
        }
        Ok(Some(kind))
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
                self.is_intelsat = Some(true);
                self.warn_once("IntelSAT's settings and search hints are ignored");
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
        self.is_intelsat = Some(true);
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
        self.is_after_item = true;
        if kind == Kind::Query {
            self.census.query();
        } else if let Some(warning) = self.census.clause(&self.literals) {
            self.header_warnings.push(self.diagnostic(warning));
        }
        kind
    }

    fn finish(&mut self) -> Result<Option<Kind>, Error> {
        self.phase = Phase::Ended;
        if self.dialect == Dialect::Undeclared && self.census.is_empty() {
            return Err(self.lexer.malformed("the file is empty: it has no header and no clause"));
        }
        if !self.census.has_queries() {
            self.warnings.append(&mut self.header_warnings);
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

    fn warn_once(&mut self, message: &'static str) {
        if !self.warned.contains(&message) {
            self.warned.push(message);
            self.warn(message);
        }
    }

    fn warn(&mut self, message: impl Into<String>) {
        self.warnings.push(self.diagnostic(message));
    }
}
