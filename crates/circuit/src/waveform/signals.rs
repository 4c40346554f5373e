//! Groups the named bits of a model into the wires of a waveform.

use std::collections::BTreeMap;

use hashbrown::HashMap;

use super::names::{INIT_PREFIX, aliases, split};
use super::wire::{Bit, Wire};
use crate::aiger::{Literal, Model, Section};

/// A literal of the model, with what it is called.
struct Entry<'a> {
    section: Section,
    /// As in `i0`.
    label: String,
    symbol: Option<&'a str>,
    /// What follows each of its names: its place, as in `[1]`, if it is one of several literals.
    suffix: String,
    literal: Literal,
}

/// A bit with the path of its wire, and its index there unless it stands alone.
pub type Labelled = ((String, Option<i64>), Bit);

/// The inputs, latches, outputs, constraints and properties, by their names in the symbol table.
pub fn wires_of(model: &Model) -> Vec<Wire> {
    let mut bits = BTreeMap::new();
    // The inputs that hold the first value of a register, whose latch is 0 in that step.
    let mut first_values: HashMap<String, Literal> = HashMap::new();
    for Entry { section, label, symbol, suffix, literal } in entries(model) {
        for (alias, is_negated) in aliases(model, symbol.unwrap_or(&label)) {
            let (mut first, later) = (literal ^ is_negated, literal ^ is_negated);
            match (section, alias.strip_prefix(INIT_PREFIX)) {
                (Section::Input, Some(register)) => _ = first_values.insert(register.into(), later),
                (Section::Latch, _) => first = *first_values.get(&alias).unwrap_or(&later),
                _ => {}
            }
            let name = alias + &suffix;
            let (path, index) = split(&name);
            if bits.entry((path.to_owned(), index)).or_insert([first, later])[1] != later {
                bits.insert((format!("{path}_{label}"), index), [first, later]);
            }
        }
    }
    wires_of_bits(
        bits.into_iter().map(|(key, [first, later])| (key, Bit::Initialised { first, later })),
    )
}

/// Joins bits with one path and consecutive indices, which must follow each other, into wires.
pub fn wires_of_bits(bits: impl IntoIterator<Item = Labelled>) -> Vec<Wire> {
    let bits: Vec<Labelled> = bits.into_iter().collect();
    let continues = |((path, low), _): &Labelled, ((other, high), _): &Labelled| {
        path == other && low.is_some() && low.and_then(|low| low.checked_add(1)) == *high
    };
    let join = |word: &[Labelled]| {
        let ((path, lowest), _) = &word[0];
        let wire = Wire::new(path, word.iter().map(|&(_, bit)| bit).collect());
        match *lowest {
            Some(lowest) => wire.with_range(lowest + (word.len() as i64 - 1), lowest),
            None => wire,
        }
    };
    bits.chunk_by(continues).map(join).collect()
}

/// The inputs come first.
fn entries(model: &Model) -> impl Iterator<Item = Entry<'_>> {
    let entry = |section: Section, index, literal| {
        let (label, symbol) = (format!("{}{index}", section.letter()), model.name(section, index));
        Entry { section, label, symbol, suffix: String::new(), literal }
    };
    let inputs = (0..model.inputs()).map(|index| model.input_literal(index)).collect();
    let latches = (0..model.latches().len()).map(|index| model.latch_literal(index)).collect();
    let sections: [(Section, Vec<Literal>); 6] = [
        (Section::Input, inputs),
        (Section::Latch, latches),
        (Section::Output, model.outputs().into()),
        (Section::Bad, model.bad().into()),
        (Section::Constraint, model.constraints().into()),
        (Section::Fairness, model.fairness().into()),
    ];
    let simple = sections.into_iter().flat_map(move |(section, literals)| {
        literals.into_iter().enumerate().map(move |(index, literal)| entry(section, index, literal))
    });
    let justice = model.justice().iter().enumerate().flat_map(move |(index, literals)| {
        literals.iter().enumerate().map(move |(place, &literal)| {
            let entry = entry(Section::Justice, index, literal);
            let is_named_alone = entry.symbol.is_some() && literals.len() == 1;
            if is_named_alone { entry } else { Entry { suffix: format!("[{place}]"), ..entry } }
        })
    });
    simple.chain(justice)
}
