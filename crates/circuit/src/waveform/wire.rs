//! The named words that a waveform shows.

use crate::aiger::{Literal, Simulator};

/// Where the values of one bit come from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Bit {
    /// A literal of the model.
    Signal(Literal),
    /// A register whose first value the model keeps apart from its latch.
    Initialised {
        /// Its value in step 0.
        first: Literal,
        /// Its value in the other steps.
        later: Literal,
    },
    /// The clock of a model whose step is a cycle. It has this value in the first half of each step.
    Clock(bool),
    /// The model does not have it.
    Unknown,
}

/// A named word.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Wire {
    pub(super) scopes: Vec<String>,
    pub(super) name: String,
    /// The indices of the highest and the lowest bit.
    pub(super) range: Option<[i64; 2]>,
    /// The lowest first.
    pub(super) bits: Vec<Bit>,
}

impl Wire {
    /// A wire with the lowest of its `bits` first, numbered from 0. Dots in the `path` open scopes.
    pub fn new(path: &str, bits: Vec<Bit>) -> Self {
        // A `$` could start a keyword of the format.
        let is_unsafe =
            |letter: char| letter.is_control() || letter.is_whitespace() || letter == '$';
        let parts = path.split('.').filter(|part| !part.is_empty());
        let mut scopes: Vec<String> = parts.map(|part| part.replace(is_unsafe, "_")).collect();
        let name = scopes.pop().unwrap_or_else(|| "_".to_owned());
        Self { scopes, name, range: (bits.len() > 1).then(|| [bits.len() as i64 - 1, 0]), bits }
    }

    /// Numbers the bits as Verilog's `[left:right]` does.
    #[must_use]
    pub fn with_range(self, left: i64, right: i64) -> Self {
        Self { range: Some([left, right]), ..self }
    }

    /// The literals that it reads, for [`Builder::finish`](crate::aiger::Builder::finish).
    pub fn literals_mut(&mut self) -> impl Iterator<Item = &mut Literal> {
        let literals = self.bits.iter_mut().flat_map(|bit| match bit {
            Bit::Signal(literal) => [Some(literal), None],
            Bit::Initialised { first, later } => [Some(first), Some(later)],
            Bit::Clock(_) | Bit::Unknown => [None, None],
        });
        literals.flatten()
    }

    pub(super) fn has_clock(&self) -> bool {
        self.bits.iter().any(|bit| matches!(bit, Bit::Clock(_)))
    }

    /// The name, with the range.
    pub(super) fn reference(&self) -> String {
        match self.range {
            None => self.name.clone(),
            Some([left, right]) if left == right => format!("{} [{left}]", self.name),
            Some([left, right]) => format!("{} [{left}:{right}]", self.name),
        }
    }

    /// The value in binary, the highest bit first.
    pub(super) fn digits(&self, simulator: &Simulator, step: usize, is_late: bool) -> String {
        let digit = |value| if value { '1' } else { '0' };
        let digits = self.bits.iter().rev().map(|&bit| match bit {
            Bit::Initialised { first, .. } if step == 0 => digit(simulator.value(first)),
            Bit::Initialised { later, .. } | Bit::Signal(later) => digit(simulator.value(later)),
            Bit::Clock(early) => digit(early != is_late),
            Bit::Unknown => 'x',
        });
        digits.collect()
    }
}
