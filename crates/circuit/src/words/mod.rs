//! Operations on words, as gates. A word is a slice of literals, the lowest bit first, and both
//! operands of an operation have the same width. The meanings are those of SMT-LIB's bit-vectors.
//!
//! The circuits are the small ones, such as the ripple-carry adder: depth costs a solver nothing.

mod arithmetic;
mod array;
mod shift;

use crate::aiger::{Builder, Literal};

/// The bits of a word, the lowest first.
pub type Word = Vec<Literal>;

/// The word with each bit negated.
pub fn not(word: &[Literal]) -> Word {
    word.iter().map(|&bit| !bit).collect()
}

/// The highest bit, or false if there is none.
pub fn sign(word: &[Literal]) -> Literal {
    word.last().copied().unwrap_or(Literal::FALSE)
}

/// The word cut or extended to `width` bits: with its sign if it `is_signed`, else with zeros.
pub fn resize(word: &[Literal], width: usize, is_signed: bool) -> Word {
    let mut resized = word.to_vec();
    resized.resize(width, if is_signed { sign(word) } else { Literal::FALSE });
    resized
}

impl Builder {
    /// A word of new inputs.
    pub fn inputs(&mut self, width: usize) -> Word {
        (0..width).map(|_| self.input()).collect()
    }

    /// Joins each pair of bits with a `gate`, such as [`Builder::and`].
    pub fn bitwise(
        &mut self,
        gate: fn(&mut Self, Literal, Literal) -> Literal,
        left: &[Literal],
        right: &[Literal],
    ) -> Word {
        left.iter().zip(right).map(|(&a, &b)| gate(self, a, b)).collect()
    }

    /// Whether all bits are set. The tree is balanced, so that decoders share their halves.
    pub fn all(&mut self, word: &[Literal]) -> Literal {
        match *word {
            [] => Literal::TRUE,
            [only] => only,
            _ => {
                let (low, high) = word.split_at(word.len() / 2);
                let (low, high) = (self.all(low), self.all(high));
                self.and(low, high)
            }
        }
    }

    /// Whether some bit is set.
    pub fn any(&mut self, word: &[Literal]) -> Literal {
        !self.all(&not(word))
    }

    /// Whether an odd number of bits is set.
    pub fn parity(&mut self, word: &[Literal]) -> Literal {
        word.iter().fold(Literal::FALSE, |so_far, &bit| self.xor(so_far, bit))
    }

    /// Whether two words are equal.
    pub fn equal(&mut self, left: &[Literal], right: &[Literal]) -> Literal {
        let differences = self.bitwise(Self::xor, left, right);
        !self.any(&differences)
    }

    /// `then` if the condition holds, else `otherwise`.
    pub fn choose(&mut self, condition: Literal, then: &[Literal], otherwise: &[Literal]) -> Word {
        then.iter().zip(otherwise).map(|(&a, &b)| self.mux(condition, a, b)).collect()
    }
}
