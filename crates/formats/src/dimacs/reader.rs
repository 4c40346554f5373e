//! Turns the words of a file into clauses and queries, and judges how the file ends.

use std::path::Path;

use super::census::Census;
use super::dialect::{Dialect, Keyword};
use super::lexer::{Lexer, Stop};
use super::{Command, Diagnostic, Error, Item, intelsat, skip};
use crate::input::Input;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Kind {
    Clause,
    Query,
    Push,
    Pop,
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
/// use bisat::dimacs::{Command, Reader};
/// use bisat::input::Input;
///
/// let mut reader = Reader::new(Input::new("example", &b"p cnf 2 1\n1 -2 0\n"[..])?)?;
/// assert_eq!(reader.next_command()?, Some(Command::Clause(&[1, -2])));
/// assert_eq!(reader.next_command()?, Some(Command::Query(&[])));
/// assert_eq!(reader.next_command()?, None);
/// # Ok::<(), bisat::dimacs::Error>(())
/// ```
pub struct Reader {
    pub(super) lexer: Lexer,
    dialect: Dialect,
    census: Census,
    phase: Phase,
    literals: Vec<i32>,
    open_scopes: u64,
    /// A command that was read ahead.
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
            open_scopes: 0,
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

    /// The next command; `None` at the end of the file, and after an error.
    #[inline]
    pub fn next_command(&mut self) -> Result<Option<Command<'_>>, Error> {
        Ok(self.next_kind()?.map(|kind| match kind {
            Kind::Clause => Command::Clause(&self.literals),
            Kind::Query => Command::Query(&self.literals),
            Kind::Push => Command::Push,
            Kind::Pop => Command::Pop,
        }))
    }

    /// Like [`next_command`](Self::next_command), for a program without scopes: a `push` is an error.
    #[inline]
    pub fn next_item(&mut self) -> Result<Option<Item<'_>>, Error> {
        match self.next_kind()? {
            None => Ok(None),
            Some(Kind::Clause) => Ok(Some(Item::Clause(&self.literals))),
            Some(Kind::Query) => Ok(Some(Item::Query(&self.literals))),
            Some(Kind::Push | Kind::Pop) => {
                self.phase = Phase::Ended;
                Err(self.lexer.malformed("this program does not support `push` and `pop`"))
            }
        }
    }

    /// The warnings since the last call. A file gets a handful at most.
    pub fn take_warnings(&mut self) -> Vec<Diagnostic> {
        std::mem::take(&mut self.warnings)
    }

    /// The number of variables in the `p cnf` header, once that is read.
    pub fn declared_variables(&self) -> Option<i32> {
        self.census.declared_variables()
    }

    /// Whether the file is known to be in an incremental dialect. It reads up to the first command if
    /// need be, which settles that for all but IntelSAT's: that one shows at its first query.
    pub fn is_incremental(&mut self) -> Result<bool, Error> {
        if self.census.is_empty() && self.pending.is_none() {
            self.pending = self.next_kind()?;
        }
        Ok(self.dialect.is_incremental() || self.census.has_queries())
    }

    /// Places `message` at the line on which the last command ended.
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

    /// Reads a command, or something that is none.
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
            Keyword::Push => return self.push().map(Some),
            Keyword::Pop => return self.pop().map(Some),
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

    fn push(&mut self) -> Result<Kind, Error> {
        skip::line_end(&mut self.lexer)?;
        self.open_scopes += 1;
        Ok(Kind::Push)
    }

    fn pop(&mut self) -> Result<Kind, Error> {
        skip::line_end(&mut self.lexer)?;
        self.open_scopes = (self.open_scopes.checked_sub(1))
            .ok_or_else(|| self.lexer.malformed("`pop` without a `push`: no scope is open"))?;
        Ok(Kind::Pop)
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
            (Stop::End, _) => self.cut_short("the last query does not end with 0")?,
        }
        Ok(kind)
    }

    fn count(&mut self, kind: Kind) -> Kind {
        match kind {
            Kind::Clause => {
                if let Some(warning) = self.census.clause(&self.literals) {
                    self.header_warnings.push(self.diagnostic(warning));
                }
            }
            Kind::Query => self.census.query(),
            Kind::Push | Kind::Pop => return kind,
        }
        self.is_after_item = true;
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
