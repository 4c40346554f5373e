//! Numbers the lemmas, and writes the lines of LRAT.

use super::{Encoding, HiddenNumbers};

/// The number of a clause. Checkers read it as a signed 32-bit integer, negated in a RAT step.
pub type Id = i32;

#[derive(Default)]
pub struct Writer {
    pub bytes: Vec<u8>,
    pub hidden: HiddenNumbers,
    /// How many clauses have a number.
    pub numbered: usize,
    pub encoding: Encoding,
    /// They share a line, before the next lemma.
    deleted: Vec<Id>,
}

impl Writer {
    pub fn has_run_out_of_ids(&self) -> bool {
        self.numbered > Id::MAX as usize
    }

    pub fn add(&mut self, lits: impl IntoIterator<Item = i32>, cited: &[Id]) -> Id {
        if !self.deleted.is_empty() {
            self.write_deletions();
        }
        self.numbered += 1;
        let (id, encoding, bytes) = (self.numbered as Id, self.encoding, &mut self.bytes);
        if encoding == Encoding::Binary {
            bytes.push(b'a');
        }
        encoding.write([id], bytes);
        encoding.write(lits.into_iter().map(|lit| self.hidden.number(lit)), bytes);
        encoding.write([0], bytes);
        encoding.write(cited.iter().copied(), bytes);
        encoding.end_step(bytes);
        id
    }

    pub fn delete(&mut self, id: Id) {
        self.deleted.push(id);
    }

    fn write_deletions(&mut self) {
        let (encoding, bytes) = (self.encoding, &mut self.bytes);
        if encoding == Encoding::Text {
            encoding.write([self.numbered as Id], bytes);
            bytes.extend_from_slice(b"d ");
        } else {
            bytes.push(b'd');
        }
        encoding.write(self.deleted.drain(..), bytes);
        encoding.end_step(bytes);
    }
}
