//! Gives an ASCII model the numbering of a binary one, and so finds undefined literals and cycles.
//!
//! Variables are first numbered in the order of their definitions. Then the gates are sorted.

use hashbrown::HashMap;

use super::error::{Parsed, fault};
use super::literal::Literal;
use super::model::Model;
use super::order::{Cycle, operands_first};

#[derive(Default)]
pub(super) struct Definitions {
    /// The place of each variable's definition, from 1.
    places: HashMap<usize, usize>,
    /// The literal and the line of each definition.
    sources: Vec<(Literal, usize)>,
    /// The line of each literal that the model reads, in the order of [`Model::literals_mut`].
    uses: Vec<usize>,
}

impl Definitions {
    pub fn define(&mut self, literal: Literal, line: usize) -> Parsed<()> {
        let code = literal.0;
        if literal.is_negated() || literal == Literal::FALSE {
            return fault(line, format!("cannot define literal {code}: it is odd or a constant"));
        }
        self.sources.push((literal, line));
        if let Some(place) = self.places.insert(literal.node(), self.sources.len()) {
            let (_, first) = self.sources[place - 1];
            return fault(line, format!("literal {code} is already defined on line {first}"));
        }
        Ok(())
    }

    pub fn note_use(&mut self, line: usize) {
        self.uses.push(line);
    }

    pub fn renumber(&self, model: &mut Model) -> Parsed<()> {
        for (literal, &line) in model.literals_mut().zip(&self.uses) {
            match self.places.get(&literal.node()) {
                Some(&place) => *literal = Literal::positive(place) ^ literal.is_negated(),
                None if literal.constant().is_some() => {}
                None => return fault(line, format!("literal {} is never defined", literal.0)),
            }
        }
        let first = model.first_gate();
        let order = self.sort_gates(model)?;
        let mut images: Vec<Literal> = (0..model.nodes()).map(Literal::positive).collect();
        for (position, &node) in order.iter().enumerate() {
            images[node] = Literal::positive(first + position);
        }
        model.gates = order.iter().map(|&node| model.gates[node - first]).collect();
        model.literals_mut().for_each(|literal| *literal = literal.through(&images));
        Ok(())
    }

    /// The nodes of the gates, each after its operands.
    fn sort_gates(&self, model: &Model) -> Parsed<Vec<usize>> {
        let first = model.first_gate();
        let operands = |node: usize| Some(model.gates[node.checked_sub(first)?]);
        operands_first(model.nodes(), first..model.nodes(), operands).or_else(|Cycle(gates)| {
            let (Literal(code), line) = self.sources[gates[gates.len() - 1] - 1];
            fault(line, format!("gate {code} is part of a cycle of gates"))
        })
    }
}
