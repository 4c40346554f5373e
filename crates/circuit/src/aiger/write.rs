//! Writes AIGER, in either form.

use std::io::{self, BufWriter, Write};

use super::literal::Literal;
use super::model::{Model, Section};

/// The sections of an AIGER file, numbered as a [`Model`] is.
#[derive(Clone, Copy, Debug, Default)]
pub struct Sections<'a> {
    /// The number of inputs.
    pub inputs: usize,
    /// The next literal and the reset of each latch. Its own literal is an arbitrary reset.
    pub latches: &'a [[Literal; 2]],
    /// The operands of each gate.
    pub gates: &'a [[Literal; 2]],
    /// The bad states.
    pub bad: &'a [Literal],
    /// The invariant constraints.
    pub constraints: &'a [Literal],
    /// The justice properties.
    pub justice: &'a [Vec<Literal>],
    /// The fairness constraints.
    pub fairness: &'a [Literal],
}

impl Sections<'_> {
    /// Writes all that comes before the symbols.
    pub fn write(&self, out: impl Write, is_ascii: bool) -> io::Result<()> {
        let mut out = BufWriter::new(out);
        let (inputs, latches, gates) = (self.inputs, self.latches.len(), self.gates.len());
        let (format, all) = (if is_ascii { "aag" } else { "aig" }, inputs + latches + gates);
        let (bad, constraints) = (self.bad.len(), self.constraints.len());
        write!(out, "{format} {all} {inputs} {latches} 0 {gates} {bad} {constraints}")?;
        match (self.justice.len(), self.fairness.len()) {
            (0, 0) => writeln!(out)?,
            (justice, fairness) => writeln!(out, " {justice} {fairness}")?,
        }
        for input in (1..=inputs).filter(|_| is_ascii) {
            writeln!(out, "{}", 2 * input)?;
        }
        for (node, [next, reset]) in (1 + inputs..).zip(self.latches) {
            if is_ascii {
                write!(out, "{} ", 2 * node)?;
            }
            writeln!(out, "{} {}", next.0, reset.0)?;
        }
        let safety = self.bad.iter().chain(self.constraints).map(|literal| literal.0);
        let sizes = self.justice.iter().map(|literals| literals.len() as u32);
        let liveness = self.justice.iter().flatten().chain(self.fairness).map(|literal| literal.0);
        safety.chain(sizes).chain(liveness).try_for_each(|number| writeln!(out, "{number}"))?;
        for (node, &[left, right]) in (1 + inputs + latches..).zip(self.gates) {
            let (gate, high, low) =
                (Literal::positive(node).0, left.max(right).0, left.min(right).0);
            if is_ascii {
                writeln!(out, "{gate} {high} {low}")?;
            } else {
                write_difference(&mut out, gate - high)?;
                write_difference(&mut out, high - low)?;
            }
        }
        out.flush()
    }
}

impl Model {
    /// Writes the model with the names of its properties. Outputs that are no properties are left out.
    pub fn write(&self, mut out: impl Write, is_ascii: bool) -> io::Result<()> {
        let latches = self.latches.iter().enumerate().map(|(index, latch)| {
            let reset = latch.reset.map(Literal::from).or(latch.reset_function);
            [latch.next, reset.unwrap_or(self.latch_literal(index))]
        });
        let Self { inputs, gates, constraints, justice, fairness, .. } = self;
        let (inputs, latches, bad) = (*inputs, &latches.collect::<Vec<_>>(), self.bad());
        Sections { inputs, latches, gates, bad, constraints, justice, fairness }
            .write(&mut out, is_ascii)?;
        let mut symbols = String::new();
        for (section, count) in [(Section::Bad, bad.len()), (Section::Justice, justice.len())] {
            let symbol =
                |at| Some(format!("{}{at} {}\n", section.letter(), self.name(section, at)?));
            symbols.extend((0..count).filter_map(symbol));
        }
        out.write_all(symbols.as_bytes())
    }
}

fn write_difference(out: &mut impl Write, mut number: u32) -> io::Result<()> {
    while number >= 0x80 {
        out.write_all(&[number as u8 | 0x80])?;
        number >>= 7;
    }
    out.write_all(&[number as u8])
}
