//! Groups the bits of a model into the named signals of a waveform.

use std::collections::BTreeMap;

use hashbrown::HashMap;

use super::names::{INIT_PREFIX, aliases, split};
use crate::aiger::{Literal, Model, Section, Simulator};

/// Where the values of one bit come from.
#[derive(Clone, Copy)]
struct Bit {
    in_step_0: Literal,
    later: Literal,
}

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

pub(super) struct Signal {
    pub scopes: Vec<String>,
    name: String,
    /// The index of the lowest bit, if it is part of a word.
    lowest: Option<u32>,
    /// The lowest bit first.
    bits: Vec<Bit>,
}

impl Signal {
    pub fn width(&self) -> usize {
        self.bits.len()
    }

    /// The name, with the range of a word.
    pub fn reference(&self) -> String {
        match (self.lowest, self.width() as u32 - 1) {
            (None, _) => self.name.clone(),
            (Some(low), 0) => format!("{} [{low}]", self.name),
            (Some(low), more) => format!("{} [{}:{low}]", self.name, low + more),
        }
    }

    /// The value in binary, the highest bit first.
    pub fn digits(&self, simulator: &Simulator, step: usize) -> String {
        let literal = |bit: &Bit| if step == 0 { bit.in_step_0 } else { bit.later };
        let digit = |bit| if simulator.value(literal(bit)) { '1' } else { '0' };
        self.bits.iter().rev().map(digit).collect()
    }
}

/// The signals, sorted by scope and name. Bits with consecutive indices share one.
pub(super) fn collect(model: &Model) -> Vec<Signal> {
    let mut bits = BTreeMap::new();
    // The inputs that hold the first value of a register, whose latch is 0 in that step.
    let mut first_values: HashMap<String, Literal> = HashMap::new();
    for Entry { section, label, symbol, suffix, literal } in entries(model) {
        for (alias, is_negated) in aliases(model, symbol.unwrap_or(&label)) {
            let mut bit = Bit { in_step_0: literal ^ is_negated, later: literal ^ is_negated };
            match (section, alias.strip_prefix(INIT_PREFIX)) {
                (Section::Input, Some(register)) => {
                    _ = first_values.insert(register.into(), bit.later)
                }
                (Section::Latch, _) => {
                    bit.in_step_0 = *first_values.get(&alias).unwrap_or(&bit.later)
                }
                _ => {}
            }
            let (scopes, name, index) = split(&(alias + &suffix));
            let key = |name| (scopes.clone(), name, index);
            if bits.entry(key(name.clone())).or_insert(bit).later != bit.later {
                bits.insert(key(format!("{name}_{label}")), bit);
            }
        }
    }
    let mut signals: Vec<Signal> = Vec::new();
    for ((scopes, name, index), bit) in bits {
        let is_continued = |last: &&mut Signal| {
            let above = last.lowest.and_then(|low| low.checked_add(last.width() as u32));
            last.scopes == scopes && last.name == name && index.is_some() && index == above
        };
        match signals.last_mut().filter(is_continued) {
            Some(last) => last.bits.push(bit),
            None => signals.push(Signal { scopes, name, lowest: index, bits: vec![bit] }),
        }
    }
    signals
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
