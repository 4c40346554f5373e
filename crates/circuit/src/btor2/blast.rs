//! Turns the words and arrays of a model into bits.

use std::borrow::Cow;

use super::operator::Operator;
use super::syntax::{Kind, Node, Operand, Program, Role, Root, Sort};
use super::witness::{Chosen, Variable, Variables};
use crate::aiger::{Builder, CyclicResets, Literal, ParseError};
use crate::design::Design;
use crate::waveform::{Bit, Wire};
use crate::words::{Word, not};

struct Blaster<'a> {
    nodes: &'a [Node],
    /// The bits of each node so far.
    words: Vec<Word>,
}

pub fn run(program: &Program) -> Result<Design, ParseError> {
    let mut gates = Builder::default();
    let mut blaster = Blaster { nodes: &program.nodes, words: Vec::new() };
    for node in &program.nodes {
        let word = blaster.blast(node, &mut gates);
        blaster.words.push(word);
    }
    blaster.connect_states(&mut gates);
    program.roots.iter().for_each(|root| blaster.add_root(root, &mut gates));

    let (mut variables, mut wires) = (blaster.variables(), blaster.wires(&program.roots));
    let watched = variables.literals_mut().chain(wires.iter_mut().flat_map(Wire::literals_mut));
    let model = gates.finish(watched).map_err(|CyclicResets(latches)| {
        // A state is the first node that has its latches.
        let state = blaster.words.iter().position(|word| word.contains(&latches[0]));
        let line = state.map_or(0, |state| program.nodes[state].line);
        ParseError { line, cause: "the `init` of this state depends on the state".into() }
    })?;
    Ok(Design::of_words(model, wires, variables))
}

impl Blaster<'_> {
    fn blast(&self, node: &Node, gates: &mut Builder) -> Word {
        let width = node.sort.bits();
        match &node.kind {
            Kind::Input | Kind::State { init: None, next: None } => gates.inputs(width),
            Kind::State { .. } => (0..width).map(|_| gates.latch()).collect(),
            Kind::Constant { bits, fill } => {
                (0..width).map(|place| Literal::from(*bits.get(place).unwrap_or(fill))).collect()
            }
            Kind::Apply(operator, operands) => {
                if let Some((condition, write)) = self.as_enabled_write(*operator, operands) {
                    let [array, index, value] = [0, 1, 2].map(|place| self.word(write[place]));
                    return gates.write_if(condition, &array, &index, &value);
                }
                let words: Vec<_> = operands.iter().map(|&operand| self.word(operand)).collect();
                operator.apply(gates, &words.iter().map(|word| &**word).collect::<Vec<_>>())
            }
        }
    }

    /// A choice between an array and a write to it is a write with an enable, which has half the
    /// multiplexers. This gives the enable and the operands of the write.
    fn as_enabled_write(&self, outer: Operator, of: &[Operand]) -> Option<(Literal, &[Operand])> {
        let (Operator::Ite, &[condition, then, otherwise]) = (outer, of) else { return None };
        let enable = self.word(condition)[0];
        let cases = [(enable, then, otherwise), (!enable, otherwise, then)];
        cases.into_iter().find_map(|(enable, new, old)| match &self.nodes[new.node].kind {
            Kind::Apply(Operator::Write, write) if write[0] == old => Some((enable, &write[..])),
            _ => None,
        })
    }

    fn connect_states(&self, gates: &mut Builder) {
        for (node, latches) in self.nodes.iter().zip(&self.words) {
            let Kind::State { init, next } = node.kind else { continue };
            let next = match (init, next) {
                (None, None) => continue,
                (_, None) => gates.inputs(latches.len()).into(),
                (_, Some(next)) => self.word(next),
            };
            latches.iter().zip(&*next).for_each(|(&latch, &bit)| gates.set_next(latch, bit));
            if let Some(init) = init {
                // One element stands for all of an array.
                for (&latch, &bit) in latches.iter().zip(self.word(init).iter().cycle()) {
                    gates.set_reset(latch, bit);
                }
            }
        }
    }

    fn add_root(&self, root: &Root, gates: &mut Builder) {
        let bits: Word = root.operands.iter().map(|&operand| self.word(operand)[0]).collect();
        match root.role {
            Role::Bad => gates.add_bad(bits[0], root.symbol.as_deref()),
            Role::Justice => gates.add_justice(bits, root.symbol.as_deref()),
            Role::Constraint => gates.add_constraint(bits[0]),
            Role::Fair => gates.add_fairness(bits[0]),
            Role::Output => {}
        }
    }

    fn variables(&self) -> Variables {
        let mut variables = Variables::default();
        for (node, bits) in self.nodes.iter().zip(&self.words) {
            let (list, chosen) = match node.kind {
                Kind::Input => (&mut variables.inputs, Chosen { first: true, later: true }),
                Kind::State { init, next } => {
                    (&mut variables.states, Chosen { first: init.is_none(), later: next.is_none() })
                }
                _ => continue,
            };
            let (symbol, bits) = (node.symbol.clone(), bits.clone());
            list.push(Variable { symbol, sort: node.sort, bits, chosen });
        }
        variables
    }

    /// The inputs, the states, the bad states and all that has a name. Of the arrays, only inputs
    /// and states are shown.
    fn wires(&self, roots: &[Root]) -> Vec<Wire> {
        let mut wires = Vec::new();
        let (mut inputs, mut states, mut bad) = (0.., 0.., 0..);
        for (node, bits) in self.nodes.iter().zip(&self.words) {
            let label = match node.kind {
                Kind::Input => inputs.next().map(|place| format!("input{place}")),
                Kind::State { .. } => states.next().map(|place| format!("state{place}")),
                _ if node.sort.is_array() => continue,
                _ => None,
            };
            if let Some(name) = node.symbol.as_ref().or(label.as_ref()) {
                wires.extend(wires_of(name, node.sort, bits));
            }
        }
        for Root { role, operands, symbol } in roots {
            let label = (*role == Role::Bad).then(|| bad.next()).flatten();
            let name = label.map(|place| format!("b{place}")).or_else(|| symbol.clone());
            if let (Some(name), &[only]) = (name, &operands[..]) {
                wires.extend(wires_of(&name, self.nodes[only.node].sort, &self.word(only)));
            }
        }
        wires
    }

    fn word(&self, operand: Operand) -> Cow<'_, [Literal]> {
        let word = &self.words[operand.node];
        if operand.is_negated { not(word).into() } else { word.into() }
    }
}

/// One wire for a word, and one for each element of an array.
fn wires_of(name: &str, sort: Sort, bits: &[Literal]) -> impl Iterator<Item = Wire> {
    bits.chunks(sort.width).enumerate().map(move |(index, element)| {
        let name = if sort.is_array() { format!("{name}[{index}]") } else { name.to_owned() };
        Wire::new(&name, element.iter().copied().map(Bit::Signal).collect())
    })
}
