//! Splits text into words and numbers, skips comments and counts lines.
//!
//! Nearly all of a file is plain numbers between spaces, which [`scan`] parses straight from the
//! buffer. Anything else, and a number that straddles two buffers, is copied out as a word first.
//! Nothing past the character that ends a word is looked at, so a pipe never blocks a query.

use std::io::BufRead;

use super::counting::Annotations;
use super::{Diagnostic, Error};
use crate::input::{self, Input};

/// No word of any dialect is longer, and binary junk must not fill the memory.
const MAX_WORD: usize = 256;
/// How much of a word a message shows.
const MAX_QUOTE: usize = 24;
/// Spaces outside ASCII: the no-break space of a web page, and the byte-order mark that `cat`
/// leaves in the middle of a file.
const WIDE_SPACES: [&[u8]; 2] = ["\u{A0}".as_bytes(), "\u{FEFF}".as_bytes()];

/// What ended a run of literals.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Stop {
    Zero,
    /// Not a number; [`Lexer::word`] has it.
    Word,
    End,
}

pub(super) struct Lexer {
    input: Input,
    line: u64,
    /// The line of the last word or number.
    word_line: u64,
    word: Vec<u8>,
    /// Present if comments are to be read, and not only skipped.
    pub(super) annotations: Option<Annotations>,
}

impl Lexer {
    pub(super) fn new(input: Input) -> Result<Self, Error> {
        let input = input.into_text()?;
        Ok(Self { input, line: 1, word_line: 1, word: Vec::new(), annotations: None })
    }

    /// Appends literals up to the next thing that is not one.
    #[inline]
    pub(super) fn literals(&mut self, literals: &mut Vec<i32>) -> Result<Stop, Error> {
        loop {
            let (length, lines, at_zero) = scan(fill(&mut self.input)?, literals);
            self.input.consume(length);
            self.line += lines;
            if length > 0 {
                self.word_line = self.line;
            }
            if at_zero {
                return Ok(Stop::Zero);
            }
            if !self.next_word()? {
                return Ok(Stop::End);
            }
            match self.word_as_literal()? {
                Some(0) => return Ok(Stop::Zero),
                Some(literal) => literals.push(literal),
                None => return Ok(Stop::Word),
            }
        }
    }

    /// Moves to the next word outside comments; false at the end of the file.
    pub(super) fn next_word(&mut self) -> Result<bool, Error> {
        loop {
            if self.next_word_in_line()? && !self.word_starts_comment() {
                self.word_line = self.line;
                return Ok(true);
            }
            self.read_annotation()?;
            if !self.skip_line()? {
                return Ok(false);
            }
        }
    }

    /// Moves to the next word, be it `c`; false at the end of the line.
    pub(super) fn next_word_in_line(&mut self) -> Result<bool, Error> {
        self.word.clear();
        while self.word.len() < MAX_WORD {
            match fill(&mut self.input)?.first().copied() {
                None | Some(b'\n') => break,
                Some(byte) if is_space(byte) && !self.word.is_empty() => break,
                Some(byte) if is_space(byte) => {}
                Some(byte) => self.word.push(byte),
            }
            self.input.consume(1);
            if let Some(space) = WIDE_SPACES.iter().find(|space| self.word.ends_with(space)) {
                self.word.truncate(self.word.len() - space.len());
                if !self.word.is_empty() {
                    break;
                }
            }
        }
        Ok(!self.word.is_empty())
    }

    /// Moves to the next word of the line; false if only a comment is left.
    pub(super) fn next_argument(&mut self) -> Result<bool, Error> {
        if self.next_word_in_line()? && self.word_starts_comment() {
            self.read_annotation()?;
            self.skip_line()?;
            return Ok(false);
        }
        Ok(!self.word.is_empty())
    }

    /// Whether the line goes on with a number. Consumes the spaces before it.
    #[inline]
    pub(super) fn has_number_in_line(&mut self) -> Result<bool, Error> {
        loop {
            let space = match fill(&mut self.input)?.first().copied() {
                None | Some(b'\n') => return Ok(false),
                Some(b'0'..=b'9' | b'-' | b'+') => return Ok(true),
                Some(byte) if is_space(byte) => 1,
                Some(_) => self.wide_space_length()?,
            };
            if space == 0 {
                return Ok(false);
            }
            self.input.consume(space);
        }
    }

    /// Reads the next word of the line, which must be a literal or 0.
    pub(super) fn number_in_line(&mut self) -> Result<i32, Error> {
        self.next_word_in_line()?;
        self.word_as_literal()?.ok_or_else(|| {
            self.malformed(format!("expected a literal, found {}", self.quoted_word()))
        })
    }

    /// The next word that is no number, if there is one. Consumes nothing, so all text up to that
    /// word is held in memory, and a fault in it shows when it is really read.
    pub(super) fn peek_keyword(&mut self) -> Option<Vec<u8>> {
        let place = (self.line, self.word_line, self.word.clone());
        self.input.mark();
        let mut literals = Vec::new();
        let stop = loop {
            match self.literals(&mut literals) {
                Ok(Stop::Zero) => literals.clear(),
                stop => break stop,
            }
        };
        let keyword = matches!(stop, Ok(Stop::Word)).then(|| self.word.clone());
        self.input.rewind(if let Err(Error::Input(failure)) = stop { Some(failure) } else { None });
        (self.line, self.word_line, self.word) = place;
        keyword
    }

    pub(super) fn word(&self) -> &[u8] {
        &self.word
    }

    /// The word for a message: short, and with nothing in it that a terminal would obey.
    pub(super) fn quoted_word(&self) -> String {
        let text = String::from_utf8_lossy(&self.word);
        let shown: String = text.chars().take(MAX_QUOTE).collect();
        let more = if shown.len() < text.len() { "..." } else { "" };
        format!("`{}{more}`", shown.escape_debug())
    }

    pub(super) fn word_line(&self) -> u64 {
        self.word_line
    }

    pub(super) fn diagnostic(&self, message: impl Into<String>) -> Diagnostic {
        Diagnostic {
            name: self.input.name().to_owned(),
            line: self.word_line,
            message: message.into(),
        }
    }

    pub(super) fn malformed(&self, message: impl Into<String>) -> Error {
        Error::Malformed(self.diagnostic(message))
    }

    /// The length of the wide space that comes next, or 0.
    fn wide_space_length(&mut self) -> Result<usize, Error> {
        for space in WIDE_SPACES {
            if self.input.starts_with(space)? {
                return Ok(space.len());
            }
        }
        Ok(0)
    }

    fn word_starts_comment(&self) -> bool {
        matches!(self.word[..], [b'c' | b'C', ..])
    }

    /// If the word is the `c` of a comment, and comments are read.
    fn read_annotation(&mut self) -> Result<(), Error> {
        if let Some(mut annotations) = self.annotations.take_if(|_| self.word.len() == 1) {
            let word_line = std::mem::replace(&mut self.word_line, self.line);
            let read = annotations.read(self);
            (self.annotations, self.word_line) = (Some(annotations), word_line);
            read?;
        }
        Ok(())
    }

    pub(super) fn word_as_literal(&self) -> Result<Option<i32>, Error> {
        let (sign, digits) = match &self.word[..] {
            [b'-', digits @ ..] => (-1, digits),
            [b'+', digits @ ..] | digits => (1, digits),
        };
        if digits.is_empty()
            || !digits.iter().all(u8::is_ascii_digit)
            || self.word.len() == MAX_WORD
        {
            return Ok(None);
        }
        let append =
            |value: i32, digit: &u8| value.checked_mul(10)?.checked_add(i32::from(digit - b'0'));
        match digits.iter().try_fold(0, append) {
            Some(0) if sign < 0 => Ok(None),
            Some(variable) => Ok(Some(sign * variable)),
            None => Err(self.malformed(format!(
                "the literal {} is too large; the largest variable is {}",
                self.quoted_word(),
                i32::MAX
            ))),
        }
    }

    /// Moves past the next line feed; false if there is none.
    fn skip_line(&mut self) -> Result<bool, Error> {
        loop {
            let bytes = fill(&mut self.input)?;
            let (length, feed) = (bytes.len(), bytes.iter().position(|&byte| byte == b'\n'));
            self.input.consume(feed.map_or(length, |index| index + 1));
            if feed.is_some() || length == 0 {
                self.line += u64::from(feed.is_some());
                return Ok(feed.is_some());
            }
        }
    }
}

#[inline]
fn fill(input: &mut Input) -> Result<&[u8], input::Error> {
    // The borrow of a successful `fill_buf` would hide the name from the failing branch.
    if let Err(cause) = input.fill_buf() {
        return Err(input::Error::new(input.name(), cause));
    }
    Ok(input.fill_buf().unwrap_or_default())
}

/// Also the Ctrl-Z with which DOS ends a file.
fn is_space(byte: u8) -> bool {
    matches!(byte, b' ' | b'\t' | 0x0B | 0x0C | 0x1A)
}

/// Parses the plain numbers at the start of `bytes`, up to a 0. Returns the length up to the end
/// of the last one, the line feeds in that length, and whether the last one was the 0.
#[inline]
fn scan(bytes: &[u8], literals: &mut Vec<i32>) -> (usize, u64, bool) {
    /// So few digits always fit an `i32`.
    const MAX_DIGITS: usize = 9;
    let (mut length, mut lines) = (0, 0);
    loop {
        let (mut at, mut feeds) = (length, 0);
        while let Some(&byte @ (b' ' | b'\n' | b'\t')) = bytes.get(at) {
            feeds += u64::from(byte == b'\n');
            at += 1;
        }
        let negative = bytes.get(at) == Some(&b'-');
        at += usize::from(negative);
        let (first, mut variable) = (at, 0_i32);
        while let Some(digit @ b'0'..=b'9') = bytes.get(at) {
            variable = variable.wrapping_mul(10).wrapping_add(i32::from(digit - b'0'));
            at += 1;
        }
        let is_whole = matches!(bytes.get(at), Some(b' ' | b'\n' | b'\t'));
        if !is_whole || !(1..=MAX_DIGITS).contains(&(at - first)) {
            return (length, lines, false);
        }
        if variable == 0 {
            return if negative { (length, lines, false) } else { (at, lines + feeds, true) };
        }
        literals.push(if negative { -variable } else { variable });
        (length, lines) = (at, lines + feeds);
    }
}
