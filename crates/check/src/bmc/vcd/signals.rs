//! Groups the bits of a model into the named signals of a waveform.

use std::collections::BTreeMap;

use crate::aiger::{Literal, Model, Section, Simulator};

pub(super) struct Signal {
    pub scopes: Vec<String>,
    name: String,
    /// The index of the lowest bit, if it is part of a word.
    lowest: Option<u32>,
    /// The lowest bit first.
    bits: Vec<Literal>,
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
    pub fn digits(&self, simulator: &Simulator) -> String {
        self.bits.iter().rev().map(|&bit| if simulator.value(bit) { '1' } else { '0' }).collect()
    }
}

/// The signals, sorted by scope and name. Bits with consecutive indices share one.
pub(super) fn collect(model: &Model) -> Vec<Signal> {
    let mut bits = BTreeMap::new();
    for (label, symbol, literal) in entries(model) {
        for (alias, literal) in aliases(symbol.unwrap_or(&label), literal) {
            let (scopes, name, index) = split(&alias);
            let key = |name| (scopes.clone(), name, index);
            if *bits.entry(key(name.clone())).or_insert(literal) != literal {
                bits.insert(key(format!("{name}_{label}")), literal);
            }
        }
    }
    let mut signals: Vec<Signal> = Vec::new();
    for ((scopes, name, index), literal) in bits {
        let is_continued = |last: &&mut Signal| {
            let above = last.lowest.and_then(|low| low.checked_add(last.width() as u32));
            last.scopes == scopes && last.name == name && index.is_some() && index == above
        };
        match signals.last_mut().filter(is_continued) {
            Some(last) => last.bits.push(literal),
            None => signals.push(Signal { scopes, name, lowest: index, bits: vec![literal] }),
        }
    }
    signals
}

/// Each entry of the model with its label (as in `i0`), its symbol and its literal.
fn entries(model: &Model) -> impl Iterator<Item = (String, Option<&str>, Literal)> {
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
        literals.into_iter().enumerate().map(move |(index, literal)| {
            (format!("{}{index}", section.letter()), model.name(section, index), literal)
        })
    });
    let justice = model.justice().iter().enumerate().flat_map(|(index, literals)| {
        literals.iter().enumerate().map(move |(bit, &one)| (format!("j{index}[{bit}]"), None, one))
    });
    simple.chain(justice)
}

/// The names in a symbol. Yosys puts `!` before the name of a signal that is stored inverted.
fn aliases(symbol: &str, literal: Literal) -> impl Iterator<Item = (String, Literal)> {
    symbol.split_whitespace().map(move |alias| {
        let plain = alias.strip_prefix('!').filter(|rest| !rest.is_empty());
        // A `$` could start a keyword of the format.
        let safe = |letter: char| if letter.is_control() || letter == '$' { '_' } else { letter };
        (plain.unwrap_or(alias).chars().map(safe).collect(), literal ^ plain.is_some())
    })
}

/// Takes `a.b.c[3]` apart into the scopes `a` and `b`, the name `c` and the index 3.
fn split(alias: &str) -> (Vec<String>, String, Option<u32>) {
    let indexed = (alias.strip_suffix(']').and_then(|rest| rest.rsplit_once('[')))
        .and_then(|(path, index)| Some((path, Some(index.parse().ok()?))));
    let (path, index) = indexed.unwrap_or((alias, None));
    let mut scopes: Vec<String> =
        path.split('.').filter(|part| !part.is_empty()).map(str::to_owned).collect();
    let name = scopes.pop().unwrap_or_else(|| "_".to_owned());
    (scopes, name, index)
}
