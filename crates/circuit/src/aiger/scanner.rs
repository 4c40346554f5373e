//! Takes lines, numbers and binary deltas off the front of a file, and counts the lines.
//!
//! It forgives what editors do to ASCII files (other line ends, tabs, padding, blank lines), but
//! never reads across the end of a line, so a missing number is reported where it is missing.

use super::error::{Parsed, fault};

pub(super) struct Scanner<'a> {
    rest: &'a [u8],
    line: usize,
}

impl<'a> Scanner<'a> {
    pub fn new(bytes: &'a [u8]) -> Self {
        Self { rest: bytes.strip_prefix(b"\xef\xbb\xbf").unwrap_or(bytes), line: 0 }
    }

    /// The number of the line that was taken last.
    pub fn line(&self) -> usize {
        self.line
    }

    pub fn rest(&self) -> &'a [u8] {
        self.rest
    }

    pub fn fault<T>(&self, cause: impl Into<String>) -> Parsed<T> {
        fault(self.line.max(1), cause)
    }

    /// The next line that is not blank, trimmed. A carriage return ends a line too; it cannot be
    /// mistaken for a binary gate, since those follow a line feed.
    pub fn next_line(&mut self) -> Option<&'a [u8]> {
        while !self.rest.is_empty() {
            let end = self.rest.iter().position(|byte| b"\r\n".contains(byte));
            let (line, rest) = self.rest.split_at(end.unwrap_or(self.rest.len()));
            self.rest = rest.strip_prefix(b"\r\n").or(rest.get(1..)).unwrap_or_default();
            self.line += 1;
            if !line.trim_ascii().is_empty() {
                return Some(line.trim_ascii());
            }
        }
        None
    }

    /// A line of `least` to `N` numbers that describes `what`. Missing numbers are 0.
    pub fn numbers<const N: usize>(&mut self, least: usize, what: &str) -> Parsed<[u32; N]> {
        let Some(line) = self.next_line() else {
            return self.fault(format!("the file is truncated: it ends where {what} should be"));
        };
        self.split(line, least, what)
    }

    /// Like [`Self::numbers`], for text that has been taken already.
    pub fn split<const N: usize>(&self, text: &[u8], least: usize, what: &str) -> Parsed<[u32; N]> {
        let mut numbers = [0; N];
        let mut count = 0;
        for word in text.split(u8::is_ascii_whitespace).filter(|word| !word.is_empty()) {
            let number = self.number(word, what)?;
            if let Some(slot) = numbers.get_mut(count) {
                *slot = number;
            }
            count += 1;
        }
        if (least..=N).contains(&count) {
            return Ok(numbers);
        }
        let expected = match N {
            1 => "one number".to_owned(),
            _ if least == N => format!("{N} numbers"),
            _ => format!("{least} to {N} numbers"),
        };
        let hint = if count < least && self.rest.is_empty() { "; is it truncated?" } else { "" };
        self.fault(format!("{what} takes {expected}, but the file has {count}{hint}"))
    }

    fn number(&self, word: &[u8], what: &str) -> Parsed<u32> {
        if !word.iter().all(u8::is_ascii_digit) {
            return self.fault(format!("expected a number in {what}, found {}", quote(word)));
        }
        let append = |sum: u32, digit: &u8| sum.checked_mul(10)?.checked_add((digit - b'0').into());
        match word.iter().try_fold(0, append) {
            Some(number) => Ok(number),
            None => self.fault(format!("the number {} in {what} is too large", quote(word))),
        }
    }

    /// A binary number: seven bits a byte, the lowest first, the top bit set on all but the last.
    pub fn delta(&mut self) -> Result<u32, &'static str> {
        let mut value = 0u64;
        for shift in (0..32).step_by(7) {
            let byte = *self.rest.split_off_first().ok_or("the file is truncated")?;
            value |= u64::from(byte & 0x7f) << shift;
            if byte < 0x80 {
                return u32::try_from(value).or(Err("an operand is too large"));
            }
        }
        Err("an operand is too large")
    }
}

/// The start of some text from the file, safe to print.
pub(crate) fn quote(text: &[u8]) -> String {
    const SHOWN: usize = 32;
    let ellipsis = if text.len() > SHOWN { "..." } else { "" };
    format!("`{}{ellipsis}`", text[..text.len().min(SHOWN)].escape_ascii())
}
